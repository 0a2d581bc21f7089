package records

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strconv"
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
	for r, err := range Split(r) {
		if err != nil {
			return append(got, err.Error())
		}
		if _, err := webhookjson.NewParser().Parse(r.Text); r.IsJSON && err != nil {
			t.Errorf("line %d is not JSON", r.Line)
		}
		if r.Err != nil {
			got = append(got, fmt.Sprint(r.Line, " ", r.Err))
		} else {
			got = append(got, fmt.Sprint(r.Line, " ", strings.Join(strings.Fields(string(r.Text)), "")))
		}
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
	{"bad syntax", "{\n\n  a: 1\n}\n01", []string{"1 invalid JSON in line 3: want a key in double quotes", "5 01"}},
	{"text after", "{} 01\n02", []string{"1 {}", "1 text follows the end of the JSON", "2 02"}},
	{"array", "[\n  {},\n  {}\n]\n01", []string{"2 {}", "3 {}", "5 01"}},
	{"arrays joined, and an empty one", "[{\"a\":1},{}][{}]\n[]\n01", []string{`1 {"a":1}`, "1 {}", "1 {}", "3 01"}},
	{"array with shared lines", "[{\n  \"a\": 1\n}, {\n  \"b\": 2\n  }, {\"c\":3,\n \"d\":4}]", []string{`1 {"a":1}`, `3 {"b":2}`, `5 {"c":3,"d":4}`}},
	{"bad item", `[{"a":x},{"b":2}]`, []string{"1 invalid JSON: want a value, at byte 6 of the body", `1 {"b":2}`}},
	{"item with an open string", "[{\n  \"a\": \"x\n}, {\n  \"b\": 2\n}]\n01", []string{"1 invalid JSON: a string does not end in line 2", `3 {"b":2}`, "6 01"}},
	{"item without its end", "[\n  {\n    \"a\": 1,\n  {\n    \"b\": 2\n  }\n]", []string{"2 invalid JSON: it breaks off in line 3", `4 {"b":2}`}},
	{"array cut after an item", "[\n  {},\n01ab", []string{"2 {}", "1 invalid JSON: the array breaks off in line 2", "3 01ab"}},
	{"array cut in an item", `[{},{"a"`, []string{"1 {}", "1 invalid JSON: it breaks off in line 1"}},
	{"array cut before another", "[{}\n[{}]", []string{"1 {}", "1 invalid JSON: the array breaks off in line 1", "2 {}"}},
	{"items are no payloads", "[\n12,\n\"34\",\n{},\n56\n]", []string{"2 an item of the JSON array is not an object", "4 {}", "5 an item of the JSON array is not an object"}},
	{"SenML is one body", "[{\"bn\":\"x\"},\n{\"n\":\"y\"}]\n[{\"n\":\"z\"}]", []string{`1 [{"bn":"x"},{"n":"y"}]`, `3 [{"n":"z"}]`}},
	{"bad SenML", "[\n  {\"bn\":\"x\"},\n  {\"n\":y}\n]", []string{"1 invalid JSON in line 3: want a value"}},
	{"topics", "v3/a@b/up {\"a\":1}\n08:00 my topic [{}]\nup {\n  \"b\": 2\n}\napp/1/command/down {}\n{}\n01 {}\nab: {0x01}",
		[]string{`1 {"a":1}`, "2 {}", `3 {"b":2}`, "7 {}", "8 01{}", "9 ab:{0x01}"}},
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
		"item":         {`[{"a":"` + full + full + `"},{}]`, []string{body, "1 {}"}},
		"pretty body":  {"{\n \"a\": [\n" + strings.Repeat("  1234567890,\n", 100_000) + "  12\n ]\n}\n01", []string{body, "100006 01"}},
	} {
		if got := describeRecords(t, strings.NewReader(c.input)); !cmp.Equal(got, c.want) {
			t.Errorf("%s: got %.80q", name, got[:min(len(got), 4)])
		}
	}
}

func TestLineCutByReadErrorIsNotVisited(t *testing.T) {
	got := describeRecords(t, io.MultiReader(strings.NewReader("01\n02"), iotest.ErrReader(errors.New("broken"))))
	if !cmp.Equal(got, []string{"1 01", "broken"}) {
		t.Errorf("got %q", got)
	}
}

// Each item has its own number, and the pieces of the long line end at every place in an item.
func TestLongArraysTakeConstantMemory(t *testing.T) {
	const count = 200_000
	for name, gap := range map[string]string{"one line": ",", "a line each": ",\n  "} {
		text := []byte("[")
		for i := range count {
			text = fmt.Appendf(text, `{"a":"\\\"]}","i":%d}%s`, i, gap)
		}
		text = append(text, "{}]"...)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		n, want := 0, []byte(nil)
		for r, err := range Split(bytes.NewReader(text)) {
			want = append(strconv.AppendInt(want[:0], int64(n), 10), '}')
			if n++; err != nil || r.Err != nil || n <= count && !bytes.HasSuffix(r.Text, want) {
				t.Fatalf("%s: item %d is %q, %v, %v", name, n, r.Text, r.Err, err)
			}
			if n == count {
				runtime.GC()
				runtime.ReadMemStats(&after)
			}
		}
		if n != count+1 || after.HeapAlloc > before.HeapAlloc+2*MaxSize {
			t.Errorf("%s: %d items; the heap grew from %d to %d", name, n, before.HeapAlloc, after.HeapAlloc)
		}
	}
}

// However an array is laid out, its items come out whole.
func TestArrayLayouts(t *testing.T) {
	items := []string{`{"a":[{"b":[1,"x"]},{}],"c":{}}`, `[{"bn":"x"},{"n":"y"}]`, `{}`}
	for whole, want := range map[string][]string{"[" + strings.Join(items, ",") + "]": items, items[1]: items[1:2]} {
		for _, layout := range [][2]string{{"", ""}, {"", "\t"}, {"", "    "}, {"  ", " "}} {
			var text bytes.Buffer
			if err := json.Indent(&text, []byte(whole), layout[0], layout[1]); err != nil {
				t.Fatal(err)
			}
			got := describeRecords(t, &text)
			for i := range got {
				_, got[i], _ = strings.Cut(got[i], " ")
			}
			if !cmp.Equal(got, want) {
				t.Errorf("layout %q: got %q", layout, got)
			}
		}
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
