package jsonscan_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/big"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

var texts = []string{
	`null`, ` true `, `false`, `-0`, `1.5e+3`, `""`, `[]`, `{ }`, `[[],{},[[1]],2]`, "\t{\"a\" :\r\n[1 , 2] , \"b\":{\"\":null}}",
	`{"a":1,"a":2}`, `"a long string with no escape"`, `{"k\u0065y":"\"\\\/\b\f\n\r\t\u00e9\ud83d\uDE00 and é😀\ufffd"}`,
	`"\ud800"`, `"\ud800\u0041"`, `"\udc00\ud800\udc00"`, `"\ud800\u12"`, "\"12345678\xff\"", "\"\x7f\xe2\x82\"", "\"1234567\x1f\"",
	``, `[1,]`, `{"a":1,}`, `[1}`, `{"a"}`, `{1:2}`, `01`, `-`, `1.`, `1e`, `.5`, `+1`, `tru`, `nulll`, `1 2`, `"\x"`, `"\`, "[\x00]", "\ufeff1",
}

// tree turns a value into what encoding/json makes of it, and checks its links on the way.
func tree(t *testing.T, text []byte, v jsonscan.Value) any {
	if raw := v.Raw(); !json.Valid(raw) || !bytes.HasPrefix(text[v.Offset():], raw) || len(bytes.TrimSpace(raw)) != len(raw) {
		t.Fatalf("raw text %q at %d", raw, v.Offset())
	}
	items, members := []any{}, map[string]any{}
	for i, m := range v.Members() {
		if m.Parent() != v || m.Index() != i {
			t.Fatalf("member %d has the wrong parent or index", i)
		}
		if _, again := members[string(m.Key())]; v.Kind() == jsonscan.Object && (v.Get(string(m.Key())) == m) == again {
			t.Fatalf("Get(%q) is not the first such member", m.Key())
		}
		items = append(items, tree(t, text, m))
		members[string(m.Key())] = items[i]
	}
	if v.Len() != len(items) {
		t.Fatalf("Len is %d, want %d", v.Len(), len(items))
	}
	return map[jsonscan.Kind]any{
		jsonscan.Bool: v.IsTrue(), jsonscan.Number: json.Number(v.Text()), jsonscan.String: string(v.Text()),
		jsonscan.Array: items, jsonscan.Object: members,
	}[v.Kind()]
}

func FuzzParse(f *testing.F) {
	for _, text := range texts {
		f.Add([]byte(text))
	}
	var strict jsonscan.Parser
	mending := jsonscan.Parser{MendText: true}
	f.Fuzz(func(t *testing.T, text []byte) {
		if len(text) > jsonscan.MaxDepth {
			t.Skip("encoding/json nests deeper")
		}
		v, err := mending.Parse(text)
		if (err == nil) != json.Valid(text) {
			t.Fatalf("error %v, but json.Valid says %t", err, json.Valid(text))
		}
		strictValue, strictErr := strict.Parse(text)
		if err != nil {
			var ours *jsonscan.SyntaxError
			var theirs *json.SyntaxError
			if !errors.As(err, &ours) || !errors.As(json.Unmarshal(text, new(any)), &theirs) || strictErr == nil {
				t.Fatalf("errors %v and %v", err, strictErr)
			}
			if min(ours.Offset+1, len(text)) != int(theirs.Offset) {
				t.Fatalf("%v, but encoding/json stops after %d bytes", ours, theirs.Offset)
			}
			return
		}
		var want any
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.UseNumber()
		if err := decoder.Decode(&want); err != nil {
			t.Fatal(err)
		}
		if got := tree(t, text, v); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %#v, want %#v", got, want)
		}
		switch {
		case strictErr == nil && (!utf8.Valid(text) || !reflect.DeepEqual(tree(t, text, strictValue), want)):
			t.Fatal("the strict parser misreads it")
		case strictErr != nil && utf8.Valid(text) && !bytes.Contains(bytes.ToLower(text), []byte(`\ud`)):
			t.Fatalf("the strict parser refuses it: %v", strictErr)
		}
	})
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		`{"a":1,}`:                "byte 7: want a key in double quotes",
		`{"a":[1}`:                "byte 7: want a comma or ]",
		`{"a":"secret`:            "byte 12: the text ends too early",
		`["\ud800"]`:              "byte 2: an escape is half of a surrogate pair",
		`["\udc00\ud800"]`:        "byte 2: an escape is half of a surrogate pair",
		"[\"a\xff\"]":             "byte 3: the text is not UTF-8",
		`{"id":007,"other":01}`:   "byte 19: a number has a leading zero",
		`{"id":[007]}`:            "byte 8: a number has a leading zero",
		strings.Repeat("[", 1001): "byte 1000: nested more than 1000 deep",
	} {
		p := jsonscan.Parser{PaddedKeys: []string{"id"}}
		if _, err := p.Parse([]byte(text)); err == nil || err.Error() != "invalid JSON at "+want {
			t.Errorf("%.20q: %v, want %s", text, err, want)
		}
	}
	if _, err := new(jsonscan.Parser).Parse([]byte(strings.Repeat("[", 1000) + strings.Repeat("]", 1000))); err != nil {
		t.Error(err)
	}
}

func TestReadingAllocatesNothing(t *testing.T) {
	text := []byte(`{"a":[1,2.50,{"b\n":"\u00e9"}],"id":007}`)
	p := jsonscan.Parser{PaddedKeys: []string{"id"}}
	if n := testing.AllocsPerRun(10, func() {
		v, _ := p.Parse(text)
		d, _ := jsonscan.ParseDecimal(v.Get("a").First().Next().Text())
		if d != (jsonscan.Decimal{Units: 25, Places: 1}) || string(v.Get("id").Text()) != "007" || v.Get("a").Len() != 3 || v.Get("x").Get("y").Exists() {
			t.Error("misread")
		}
		p.Release()
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func FuzzNumber(f *testing.F) {
	for text := range strings.FieldsSeq(`0 -0 -0.0 0e999999999999999999999 10 1.50 -36116.24609375 1e2 100e-2 120.0e-1 1E+19 2e19 1e-18 1e-19
		18446744073709551615 18446744073709551616 18446744073709551615.000 -9223372036854775808 -9223372036854775809 9223372036854775808
		0.00000000000000000000000001e26 1e400 1e401 1e-401 1e-99999999999999999999 0.00000000000000000000 01 1. x`) {
		f.Add(text)
	}
	f.Add("1." + strings.Repeat("0", jsonscan.MaxDigits))
	f.Fuzz(func(t *testing.T, text string) {
		isNumber := json.Valid([]byte(text)) && strings.Trim(text, "0123456789+-.eE") == ""
		if jsonscan.IsNumber([]byte(text)) != isNumber {
			t.Fatalf("IsNumber is not %t", isNumber)
		}
		if !isNumber {
			return
		}
		d, fits := jsonscan.ParseDecimal([]byte(text))
		rat, ok := jsonscan.ParseRat([]byte(text))
		mantissa, exponent, hasExponent := strings.Cut(strings.ToLower(text), "e")
		if hasExponent && strings.Trim(mantissa, "-0.") == "" {
			text = "0"
		} else if e, _ := new(big.Int).SetString(exponent, 10); len(text) > 400 || hasExponent && e.CmpAbs(big.NewInt(400)) > 0 {
			if fits || ok {
				t.Fatal("a number beyond the limits is read")
			}
			return
		}
		want, _ := new(big.Rat).SetString(text)
		if !ok || rat.Cmp(want) != 0 {
			t.Fatalf("ParseRat gives %v", rat)
		}
		units, places := new(big.Rat).Abs(want), 0
		for ; !units.IsInt(); places++ {
			units.Mul(units, big.NewRat(10, 1))
		}
		if fits != (units.Num().IsUint64() && places <= jsonscan.MaxPlaces) ||
			fits && d != (jsonscan.Decimal{Negative: want.Sign() < 0, Units: units.Num().Uint64(), Places: places}) {
			t.Fatalf("ParseDecimal gives %+v, %t", d, fits)
		}
		if n, ok := d.Int64(); fits && (ok != (want.IsInt() && want.Num().IsInt64()) || ok && n != want.Num().Int64()) {
			t.Fatalf("Int64 gives %d, %t", n, ok)
		}
		if _, ok := d.Uint64(); fits && ok != (want.IsInt() && want.Num().IsUint64()) {
			t.Fatalf("Uint64 reports %t", ok)
		}
	})
}
