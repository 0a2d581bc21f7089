package lua_test

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
)

// showsNoNumber reports whether an item shows bits that stand for no number, which the engine words otherwise.
func showsNoNumber(it item, e engine.Span, wire []byte) bool {
	if e.Field == nil || it.Name != textOnly {
		return false
	}
	t, ok := e.Field.Type.(*model.Int)
	if !ok {
		return false
	}
	reversed := slices.Clone(wire)
	slices.Reverse(reversed)
	asBytes := e.Value == hex.EncodeToString(wire) && (it.Label == "0x"+e.Value || it.Label == fmt.Sprintf("0x%x", reversed))
	return asBytes || t.MinusZero() != nil && it.Label == "-0"
}

// sameComputed checks a computed field, or one item of it.
func sameComputed(it item, e engine.Span) bool {
	c := e.Computed
	filterIs := func(suffix string) bool { return strings.HasSuffix(it.Name, "."+c.Name+suffix) }
	withUnit := strings.TrimSpace(e.Value + " " + emit.OneLine(c.Unit))
	switch {
	case e.Value == "null":
		return it.Label == "absent" && filterIs(".absent")
	case e.Value == "[]":
		return it.Show == "0" && filterIs(".count")
	case !filterIs(""):
		return false
	case c.Sort == model.TimeSort:
		return sameTime(it, e.Value)
	case c.Sort == model.BoolSort:
		return sameTruth(it, e.Value)
	case c.Sort == model.TextSort:
		return sameLabel(it.Label, inXML.Replace(e.Value))
	case c.Sort == model.IntSort:
		return it.Label == withUnit && it.Show == e.Value
	}
	return it.Label == withUnit && sameDouble(it.Show, e.Value)
}

// inXML escapes two characters that JSON has as they are, but PDML, being XML, cannot.
var inXML = strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`)

func sameTruth(it item, want string) bool {
	truth, err := strconv.ParseBool(it.Show)
	return it.Label == want && err == nil && strconv.FormatBool(truth) == want
}

// sameLabel allows for a label that was too long for Wireshark.
func sameLabel(got, want string) bool {
	start, cut := strings.CutSuffix(got, "...")
	return got == want || cut && len(start) > 100 && strings.HasPrefix(want, start)
}

// sameValue checks both the label and the value that filters see.
func (s *shown) sameValue(it item, e engine.Span, wire []byte) bool {
	withUnit := strings.TrimSpace(e.Value + " " + emit.OneLine(e.Unit))
	if e.Field == nil {
		return it.Label == e.Value // a terminator
	}
	switch t := e.Field.Type.(type) {
	case *model.Int:
		return s.sameInt(it, e, t, withUnit)
	case *model.Float:
		value := e.Value
		if value == "NegativeZero" {
			value = describe.Number(t.Scale.Apply(new(big.Int)))
		}
		return sameLabel(it.Label, withUnit) && sameDouble(it.Show, value)
	case *model.Text:
		for t.Padded && len(wire) > 0 && wire[len(wire)-1] == t.Pad {
			wire = wire[:len(wire)-1]
		}
		if !utf8.Valid(wire) {
			return strings.Contains(it.Show, `\x`)
		}
		want := inXML.Replace(e.Value)
		return sameLabel(it.Label, want) && (strings.Contains(want, `\u`) || it.Show == string(wire))
	case *model.Bytes, *model.External, *model.Group, *model.Struct, *model.Union:
	}
	if len(wire) == 0 {
		return it.Label == "(empty)"
	}
	return sameLabel(it.Label, e.Value) && strings.ReplaceAll(it.Show, ":", "") == hex.EncodeToString(wire)
}

func (s *shown) sameInt(it item, e engine.Span, t *model.Int, withUnit string) bool {
	filterIs := func(suffix string) bool { return strings.HasSuffix(it.Name, "."+e.Field.Name+suffix) }
	got, _ := new(big.Int).SetString(it.Show, 0)
	want, isNumber := new(big.Int).SetString(e.Value, 0)
	switch {
	case strings.HasPrefix(e.Value, "0x"):
		label, _, _ := strings.Cut(it.Label, " [")
		return label == e.Value && (t.Coding != model.Unsigned || got.Cmp(want) == 0)
	case e.Value == "null":
		return it.Label == "absent ("+rawText(t, t.Sentinel)+")" && filterIs(".absent")
	case slices.ContainsFunc(t.Specials, func(v model.EnumValue) bool { return v.Name == e.Value }):
		return strings.HasPrefix(it.Label, e.Value+" (") && it.Show == e.Value && filterIs(".absent")
	case t.Bool && isNumber:
		return it.Label == e.Value && it.Name == textOnly
	case t.Bool, t.Flag:
		return filterIs("") && sameTruth(it, e.Value)
	case t.Clock != nil && isNumber:
		return it.Label == e.Value+" (not a time)" && filterIs(".raw") && got != nil && got.Cmp(want) == 0
	case t.Clock != nil:
		return filterIs("") && sameTime(it, e.Value)
	case t.Scale != nil:
		if !filterIs("") {
			return false
		}
		raw, _ := new(big.Int).SetString(it.Children[0].Show, 10)
		again := string(s.codec.AppendItemJSON(nil, e.Field, model.Number{Int: raw}))
		return it.Label == withUnit && filterIs("") && sameDouble(it.Show, e.Value) && strings.Trim(again, `"`) == e.Value
	case isNumber:
		return it.Label == withUnit && filterIs("") && got != nil && got.Cmp(want) == 0
	}
	if t.Enum == nil || got == nil || t.Enum.HasSeveral && (len(it.Children) == 0 || it.Children[0].Show != e.Value) {
		return false
	}
	return model.NameOf(t.Enum.Values, got) == e.Value && filterIs("") && it.Label == e.Value+" ("+got.String()+")"
}

func rawText(t *model.Int, raw *big.Int) string {
	if zero := t.MinusZero(); zero != nil && zero.Cmp(raw) == 0 {
		return "-0"
	}
	return raw.String()
}

// sameDouble allows for tshark, which prints 15 digits.
func sameDouble(show, want string) bool {
	if strings.HasPrefix(want, "NaN") {
		return strings.Contains(show, "nan")
	}
	value, err := strconv.ParseFloat(want, 64)
	digits := func(n int) string { return strings.ToLower(strings.TrimPrefix(fmt.Sprintf("%.*g", n, value), "+")) }
	return !errors.Is(err, strconv.ErrSyntax) && (show == digits(15) || show == digits(17))
}

func sameTime(it item, want string) bool {
	var seconds, nanos int64
	_, err := fmt.Sscan(it.Show, &seconds, &nanos)
	got := time.Unix(seconds, nanos)
	if err != nil {
		got, err = parseWiresharkTime(it.Show)
	}
	return err == nil && it.Label == want && got.UTC().Format(time.RFC3339Nano) == want
}

var shortYear = regexp.MustCompile(`, (\d{1,3}) `)

func parseWiresharkTime(show string) (time.Time, error) {
	show = shortYear.ReplaceAllStringFunc(show, func(s string) string { return fmt.Sprintf(", %05s", s[2:]) })
	if moment, err := time.Parse("2006-01-02T15:04:05.999999999Z0700", show); err == nil {
		return moment, nil
	}
	return time.Parse("Jan _2, 2006 15:04:05.999999999 MST", show)
}
