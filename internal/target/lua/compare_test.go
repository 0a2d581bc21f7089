package lua_test

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
)

func bigOf(n uint32) *big.Int { return big.NewInt(int64(n)) }

// shown is what a dissector put in the tree.
type shown struct {
	codec    *engine.Codec
	protocol string
	message  string
	// fields has an item for each path. Its Label is only the part after the name.
	fields map[string]item
	// marks has each expert mark as "kind: message".
	marks []string
}

// textOnly is the name of an item with no value to filter on.
const textOnly = "_ws.lua.text"

var fieldLabel = regexp.MustCompile(`^(?:[.01 ]+= )?(\w+)(\[\d+\])?(?:: (.*))?$`)

func (s *shown) collect(items []item, parent string) {
	for _, it := range items {
		own, _ := strings.CutPrefix(it.Name, s.protocol+".")
		kind, isMark := strings.CutPrefix(own, "error.")
		match := fieldLabel.FindStringSubmatch(it.Label)
		switch {
		case own == "_ws.expert":
			s.collect(it.Children, parent)
		case isMark:
			s.marks = append(s.marks, kind+": "+it.Label)
		case own == "message":
			s.message = it.Show
		case match != nil && (own == textOnly || own[0] >= 'A' && own[0] <= 'Z'):
			path := engine.Join(parent, match[1])
			if match[2] != "" {
				path = parent + match[2]
			}
			it.Label = match[3]
			s.fields[path] = it
			s.collect(it.Children, path)
		}
	}
}

func compare(tr trial, protocols []item) error {
	got := shown{codec: tr.codec, protocol: tr.codec.Spec.Package, fields: map[string]item{}}
	for _, p := range protocols {
		if p.Name == got.protocol {
			got.collect(p.Children, "")
		} else if strings.Contains(fmt.Sprint(p), "Lua Error") {
			return fmt.Errorf("%v", p)
		}
	}
	message, entries, fault := tr.reference()
	if message != nil && got.message != message.Name {
		return fmt.Errorf("message %q, want %s", got.message, message.Name)
	}
	if err := compareMarks(got.marks, fault); err != nil {
		return err
	}
	start := len(tr.header())
	for _, e := range entries {
		it, ok := got.fields[e.Path]
		if !ok || it.Size != e.Size || e.Size > 0 && it.Pos-start != e.Offset {
			return fmt.Errorf("%s is %+v, want %d bytes at %d", e.Path, it, e.Size, start+e.Offset)
		}
		if !got.sameValue(it, e, tr.data[e.Offset:e.Offset+e.Size]) {
			return fmt.Errorf("%s is %+v, want %s %s", e.Path, it, e.Value, e.Unit)
		}
	}
	if len(got.marks) > 0 {
		return nil // the packet has no value to compare the shape with
	}
	codec := tr.codec
	if tr.message == nil {
		_, codec, _ = codec.Select(tr.direction, tr.port, tr.data)
	}
	record, _ := codec.Decode(message, tr.data)
	return got.compareShape(record, "")
}

func compareMarks(marks []string, err error) error {
	var fault *meterwire.Error
	if !errors.As(err, &fault) {
		if len(marks) > 0 {
			return fmt.Errorf("marks %q on a good packet", marks)
		}
		return nil
	}
	_, place, _ := strings.Cut(fault.Message, ".")
	if fault.Field != "" {
		place += "." + fault.Field
	}
	want := fmt.Sprintf("%s: %s at byte %d: ", engine.Kind(err), place, fault.Offset)
	if fault.Offset < 0 {
		want = fmt.Sprintf("%s: %s: ", engine.Kind(err), place)
	}
	found := slices.ContainsFunc(marks, func(mark string) bool { return strings.HasPrefix(mark, want) || sameLabel(mark, want) })
	// Only after a wrong checksum does a dissector read on, and perhaps find more.
	if !found || len(marks) > 1 && engine.Kind(err) != model.ChecksumError {
		return fmt.Errorf("marks %q, want %q", marks, want+fault.Reason)
	}
	return nil
}

// compareShape checks what a trace lacks: absent fields, the lengths of lists, cases and calendar times.
func (s *shown) compareShape(record *model.Record, parent string) error {
	for _, f := range record.Struct.Kept() {
		path, value := engine.Join(parent, f.Name), record.Fields[f]
		it, present := s.fields[path]
		if present != (value != nil) {
			return fmt.Errorf("%s is %+v, want %v", path, it, value)
		}
		items, isList := value.(model.Items)
		if !isList {
			items = model.Items{value}
		} else if !strings.HasSuffix(it.Name, "."+f.Name+".count") || it.Show != strconv.Itoa(len(items)) {
			return fmt.Errorf("%s is %s = %s, want %d items", path, it.Name, it.Show, len(items))
		}
		for i, value := range items {
			at := path
			if isList {
				at = engine.Index(path, i)
			}
			if inner, ok := value.(*model.Record); ok {
				if err := s.compareRecord(f, inner, at); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (s *shown) compareRecord(f *model.Field, record *model.Record, path string) error {
	it := s.fields[path]
	if _, isUnion := f.Type.(*model.Union); isUnion && it.Show != record.Struct.Name {
		return fmt.Errorf("%s is case %q, want %s", path, it.Show, record.Struct.Name)
	}
	if record.Struct.Calendar != nil {
		var want string
		isTime := json.Unmarshal(s.codec.AppendItemJSON(nil, f, record), &want) == nil
		if isTime && !sameTime(it, want) || !isTime && !strings.HasSuffix(it.Name, "."+f.Name+".raw") {
			return fmt.Errorf("%s is %s %q, want %q", path, it.Name, it.Label, want)
		}
	}
	return s.compareShape(record, path)
}

// sameLabel allows for a label that was too long for Wireshark.
func sameLabel(got, want string) bool {
	start, cut := strings.CutSuffix(got, "...")
	return got == want || cut && len(start) > 100 && strings.HasPrefix(want, start)
}

// sameValue checks both the label and the value that filters see.
func (s *shown) sameValue(it item, e engine.Span, wire []byte) bool {
	withUnit := strings.TrimSpace(e.Value + " " + emit.OneLine(e.Unit))
	switch t := e.Field.Type.(type) {
	case *model.Int:
		return s.sameInt(it, e, t, withUnit)
	case *model.Float:
		digits, _, _ := strings.Cut(it.Label, " ")
		// Next to a power of two, Go may find one digit fewer that gives the same float.
		got, err := strconv.ParseFloat(digits, t.Bits)
		want, _ := strconv.ParseFloat(e.Value, t.Bits)
		fraction, _ := math.Frexp(math.Abs(want))
		return (it.Label == withUnit || err == nil && got == want && fraction == 0.5) && sameDouble(it.Show, digits)
	case *model.Text:
		for t.Padded && len(wire) > 0 && wire[len(wire)-1] == t.Pad {
			wire = wire[:len(wire)-1]
		}
		if !utf8.Valid(wire) {
			return strings.Contains(it.Show, `\x`)
		}
		// JSON has these two as they are, but PDML, being XML, cannot.
		want := strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`).Replace(e.Value)
		return sameLabel(it.Label, want) && (strings.Contains(want, `\u`) || it.Show == string(wire))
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
		return label == e.Value && (t.IsBCD() || t.Signed() || got.Cmp(want) == 0)
	case e.Value == "null":
		return it.Label == "absent ("+t.Sentinel.String()+")" && filterIs(".absent")
	case t.Bool && isNumber:
		return it.Label == e.Value && it.Name == textOnly
	case t.Bool:
		truth, err := strconv.ParseBool(it.Show)
		return it.Label == e.Value && filterIs("") && err == nil && strconv.FormatBool(truth) == e.Value
	case t.Clock != nil && isNumber:
		return it.Label == e.Value+" (not a time)" && filterIs(".raw") && got.Cmp(want) == 0
	case t.Clock != nil:
		return filterIs("") && sameTime(it, e.Value)
	case t.Scale != nil:
		raw, _ := new(big.Int).SetString(it.Children[0].Show, 10)
		again := string(s.codec.AppendItemJSON(nil, e.Field, model.Number{Int: raw}))
		return it.Label == withUnit && filterIs("") && sameDouble(it.Show, e.Value) && strings.Trim(again, `"`) == e.Value
	case isNumber:
		return it.Label == withUnit && filterIs("") && got.Cmp(want) == 0
	}
	named := slices.ContainsFunc(t.Enum.Values, func(v model.EnumValue) bool { return v.Name == e.Value && v.Value.Cmp(got) == 0 })
	return named && filterIs("") && it.Label == e.Value+" ("+got.String()+")"
}

// sameDouble allows for tshark, which prints 15 digits.
func sameDouble(show, want string) bool {
	if strings.HasPrefix(want, "NaN") {
		return strings.Contains(show, "nan")
	}
	value, err := strconv.ParseFloat(want, 64)
	digits := func(n int) string { return strings.ToLower(strings.TrimPrefix(fmt.Sprintf("%.*g", n, value), "+")) }
	return err == nil && (show == digits(15) || show == digits(17))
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
