package input

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/text/webhookjson"
)

// describeRecords gives "LINE text", "LINE json TEXT" or "LINE error" for each record.
func describeRecords(t *testing.T, r io.Reader) []string {
	t.Helper()
	var got []string
	err := splitRecords(r, func(r Record) error {
		switch text := strings.Join(strings.Fields(string(r.Text)), ""); {
		case r.err != nil:
			got = append(got, fmt.Sprint(r.line, " ", r.err))
		case r.IsJSON && !json.Valid(webhookjson.BlankLeadingZeros(r.Text)):
			t.Errorf("line %d is not JSON", r.line)
		default:
			got = append(got, fmt.Sprint(r.line, " ", text))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return got
}

var streams = []struct {
	name, input string
	want        []string
}{
	{"lines", "01\n\n  \n 02", []string{"1 01", "4 02"}},
	{"mixed", "01\n{\"a\":1}\n02\n{\n  \"b\": [\n    {},\n    12\n  ]\n}\n[0x03]\n",
		[]string{"1 01", `2 {"a":1}`, "3 02", `4 {"b":[{},12]}`, "10 [0x03]"}},
	{"brackets in strings", `{"a":"}\"{\\"}`, []string{`1 {"a":"}\"{\\"}`}},
	{"joined", "{\"a\":1}{\"b\":2}, {\n  \"c\":3\n}{\n  \"d\":4\n}", []string{`1 {"a":1}`, `1 {"b":2}`, `1 {"c":3}`, `3 {"d":4}`}},
	{"joined files with marks", "{}\n\ufeff{\n \"a\":1\n}", []string{"1 {}", `2 {"a":1}`}},
	{"not indented", "{\n\"a\": [\n{\n\"b\": [\n12,\n\"ab\"\n]\n},\n{}\n]\n}\n01", []string{`1 {"a":[{"b":[12,"ab"]},{}]}`, "12 01"}},
	{"wrapped by hand", "{\"a\":\n   12, \"b\":\n   {\"c\": 1},\n \"d\": 2}", []string{`1 {"a":12,"b":{"c":1},"d":2}`}},
	{"cut after a key", "{\"a\":\n{\"b\":2}\n01", []string{"1 invalid JSON: it breaks off in line 1", `2 {"b":2}`, "3 01"}},
	{"cut before a payload of digits", "{\"a\":[\n1234\n", []string{"1 invalid JSON: it breaks off in line 1", "2 1234"}},
	{"cut in a string", "{\"a\":\"x\n{\"b\":2}\n", []string{"1 invalid JSON: a string does not end in line 1", `2 {"b":2}`}},
	{"cut before an indented payload", "{\"a\":\"x\n  01ab\n", []string{"1 invalid JSON: a string does not end in line 1", "2 01ab"}},
	{"pretty and cut", "{\n  \"a\": [\n{\n  \"b\": 2\n}\n", []string{"1 invalid JSON: it breaks off in line 2", `3 {"b":2}`}},
	{"pretty and cut at the end", "01\n{\n  \"a\": 1", []string{"1 01", "2 invalid JSON: it breaks off in line 3"}},
	{"the rest of a broken body is no payload", "{\n  \"a\": \"x,\n  \"b\": [\n    12,\n    \"abcd\"\n  ]\n}\n  01",
		[]string{"1 invalid JSON: a string does not end in line 2", "8 01"}},
	{"closed too early", "{\n  \"a\":\n    \"b\": 1\n  },\n  \"c\": [\n    12\n  ]\n}\n01",
		[]string{"1 invalid JSON: its brackets close too early, in line 4", "9 01"}},
	{"bad syntax", "{\n\n  a: 1\n}\n01", []string{"1 invalid JSON in line 3: invalid character 'a' looking for beginning of object key string", "5 01"}},
	{"text after", "{} 01\n02", []string{"1 {}", "1 text follows the end of the JSON", "2 02"}},
	{"array", "[\n  {},\n  {}\n]\n01", []string{"1 a JSON array is not read: give its objects one after the other, as jq '.[]' does", "5 01"}},
}

func TestSplitRecords(t *testing.T) {
	for _, c := range streams {
		t.Run(c.name, func(t *testing.T) {
			if diff := cmp.Diff(c.want, describeRecords(t, strings.NewReader(c.input))); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestLengthLimits(t *testing.T) {
	full := strings.Repeat("0", MaxSize)
	const line, body = "1 the line is longer than the limit of 1 MiB", "1 the body is longer than the limit of 1 MiB"
	for name, c := range map[string]struct {
		input string
		want  []string
	}{
		"at the limit": {full + "\n01", []string{"1 " + full, "2 01"}},
		"one more":     {full + "0\n01", []string{line, "2 01"}},
		"far more":     {full + full + full + "\n01", []string{line, "2 01"}},
		"spaces first": {strings.Repeat(" ", 2*MaxSize) + "01\n02", []string{line, "2 02"}},
		"body":         {`{"a":"` + full + "\"}\n01", []string{body, "2 01"}},
		"pretty body":  {"{\n \"a\": [\n" + strings.Repeat("  1234567890,\n", 100_000) + "  12\n ]\n}\n01", []string{body, "100006 01"}},
	} {
		if got := describeRecords(t, strings.NewReader(c.input)); !cmp.Equal(got, c.want) {
			t.Errorf("%s: got %.80q", name, got[:min(len(got), 4)])
		}
	}
}

func TestLineCutByReadErrorIsNotVisited(t *testing.T) {
	broken := errors.New("broken")
	var got []string
	err := splitRecords(io.MultiReader(strings.NewReader("01\n02"), iotest.ErrReader(broken)), func(r Record) error {
		got = append(got, string(r.Text))
		return nil
	})
	if !errors.Is(err, broken) || !cmp.Equal(got, []string{"01"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func FuzzRecords(f *testing.F) {
	for _, c := range streams {
		f.Add(c.input)
	}
	f.Fuzz(func(t *testing.T, before string) {
		// Whatever came before, a payload and the body after it are found.
		got := describeRecords(t, strings.NewReader(before+"\n01ab\n{\"a\":1}\n"))
		line := strings.Count(before, "\n") + 2
		want := []string{fmt.Sprint(line, " 01ab"), fmt.Sprint(line+1, ` {"a":1}`)}
		if len(got) < 2 || !cmp.Equal(got[len(got)-2:], want) {
			t.Errorf("got %q, want it to end in %q", got, want)
		}
	})
}
