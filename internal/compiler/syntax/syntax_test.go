package syntax

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"
)

const header = "meterwire: 1\npackage: p\n"

// parseField returns the one field of a spec. Its text starts at line 4, column 1.
func parseField(t *testing.T, field string) (*Field, []string) {
	t.Helper()
	f, faults := parse(header+"messages: {M: {fields: [\n"+field+"]}}", nil)
	return f.Structs[0].Fields[0], faults
}

func parse(text string, files map[string]string) (*File, []string) {
	f, diags := Parse("dir/p.yaml", []byte(text), func(name string) ([]byte, error) {
		if text, ok := files[name]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	})
	var faults []string
	for _, d := range diags {
		faults = append(faults, fmt.Sprintf("%s: %s", d.Pos, d.Message))
	}
	return f, faults
}

func wantFaults(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

// prefixForm writes an expression with all its grouping shown.
func prefixForm(e *Expr) string {
	if e.Number != nil {
		return e.Number.String()
	}
	if e.Path != nil {
		return strings.Join(e.Path, "/")
	}
	text := "(" + e.Op
	for _, arg := range e.Args {
		text += " " + prefixForm(arg)
	}
	return text + ")"
}

func TestExpressionsGroupByPrecedence(t *testing.T) {
	for text, want := range map[string]string{
		"a - b - c":                   "(- (- a b) c)",
		"a + b * c":                   "(+ a (* b c))",
		"2 * (n - 1)":                 "(* 2 (- n 1))",
		"a & 0x0f == 3":               "(== (& a 15) 3)",
		"-a * b":                      "(* (neg a) b)",
		"not a == 1 and b or c":       "(or (and (not (== a 1)) b) c)",
		"1 if a else 2 if b else 3":   "(if a 1 (if b 2 3))",
		"ones(head.mask) * 010 + 0b1": "(+ (* (ones head/mask) 10) 1)",
	} {
		field, faults := parseField(t, `{name: x, type: bytes, size: "`+text+`"}`)
		if faults != nil {
			t.Errorf("%s: %q", text, faults)
		} else if got := prefixForm(field.Size); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestAFaultInAnExpressionIsAtItsToken(t *testing.T) {
	// The expression starts at column 8.
	for text, want := range map[string]string{
		"a && b":                      `4:10: there is no operator "&&"; write "and"`,
		"a < b < c":                   `4:14: comparisons do not chain; join them with "and"`,
		"a +":                         `4:11: expected a name or an integer, found the end of the expression`,
		"a b":                         `4:10: expected an operator, found "b"`,
		strings.Repeat("(", 40) + "a": `4:41: the expression is nested deeper than the limit of 32 levels`,
		strings.Repeat("a+", 200):     `4:8: the expression is longer than the limit of 256 names, numbers and operators`,
	} {
		field, faults := parseField(t, `{size: `+text+`, name: x, type: bytes}`)
		if wantFaults(t, faults, "dir/p.yaml:"+want); field.Size != nil || !field.Broken || !field.Has("size") {
			t.Errorf("%s: the field is %+v", text, field)
		}
	}
}

func TestNumbersAreReadFromTheirText(t *testing.T) {
	for text, want := range map[string]string{
		"010": "10", "-0x10": "-16", "0b101": "5", "18446744073709551616": "18446744073709551616",
		"0.1": "1/10", ".5": "1/2", "1e-3": "1/1000", "1/256": "1/256", "3.3 / 0x10": "33/160",
		"": "", "0o17": "", "1_000": "", "1,5": "", "1/0": "", "1e999": "", "NaN": "", strings.Repeat("9", 81): "",
	} {
		got := ""
		if value, ok := parseFraction(text); ok {
			got = value.RatString()
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestHex(t *testing.T) {
	for text, want := range map[string]string{
		"0a 1B\n\tff": "0a1bff", "": "",
		"0x0a": "write hex bytes without 0x", "0g": "'g' is not a hex digit", "0a1": "the hex has an odd number of digits (3)",
	} {
		data, err := ParseHex(text)
		got := fmt.Sprintf("%x", data)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestAFaultBreaksOnlyItsOwnPart(t *testing.T) {
	f, faults := parse(header+"messages:\n  M:\n    fields:\n      - {name: a, tpye: u8}\n      - {name: b, type: u8}\n      - {name: c, type: u8, scale: big}\n", nil)
	wantFaults(t, faults,
		`dir/p.yaml:6:19: unknown key "tpye" in a field; did you mean "type"?`,
		`dir/p.yaml:8:36: expected a number such as 0.25, 1/256 or -20, found "big"`)
	for i, want := range []bool{true, false, true} {
		if field := f.Structs[0].Fields[i]; field.Broken != want {
			t.Errorf("field %s: Broken is %v", field.Name.Text, field.Broken)
		}
	}
}

func TestAnotherVersionIsTheOnlyFault(t *testing.T) {
	_, faults := parse("novelty: true\nmeterwire: 2\n", nil)
	wantFaults(t, faults, `dir/p.yaml:2:12: expected format version 1, found "2"`)
}

func TestImportsBringOnlyWhatIsUsed(t *testing.T) {
	f, faults := parse(header+"import: lib/a.yaml\nmessages: {M: {fields: [{name: x, type: Outer}]}}", map[string]string{
		"dir/lib/a.yaml": "meterwire: 1\nimport: ../b.yaml\nstructs: {Outer: {fields: [{name: y, type: Inner}]}, Unused: {fields: []}}",
		"dir/b.yaml":     "meterwire: 1\nstructs: {Inner: {fields: []}}",
	})
	wantFaults(t, faults)
	var names []string
	for _, s := range f.Structs {
		names = append(names, s.Name.Text)
	}
	if want := []string{"M", "Outer", "Inner"}; !slices.Equal(names, want) {
		t.Errorf("got %v, want %v", names, want)
	}
}

func TestACycleOfImportsIsNamed(t *testing.T) {
	_, faults := parse(header+"import: a.yaml\nmessages: {M: {fields: []}}", map[string]string{"dir/a.yaml": "meterwire: 1\nimport: p.yaml"})
	wantFaults(t, faults, "dir/a.yaml:2:9: the imports form a cycle: dir/p.yaml imports dir/a.yaml imports dir/p.yaml")
}
