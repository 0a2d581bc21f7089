package yamltree

import (
	"fmt"
	"strings"
	"testing"
)

const testSize = 1 << 20

// outline writes a tree on one line, with quoted scalars in quotes.
func outline(n *Node) string {
	var parts []string
	for i, item := range n.Items {
		if parts = append(parts, outline(item)); n.Kind == Mapping {
			parts[i] = outline(n.Keys[i]) + "=" + parts[i]
		}
	}
	switch {
	case n.Kind == Mapping:
		return "{" + strings.Join(parts, " ") + "}"
	case n.Kind == Sequence:
		return "[" + strings.Join(parts, " ") + "]"
	case n.Quoted:
		return fmt.Sprintf("%q", n.Text)
	}
	return n.Text
}

func mustRead(t testing.TB, src string) *Node {
	t.Helper()
	root, diags := Read("f", []byte(src), testSize)
	if root == nil || diags != nil {
		t.Fatalf("%.80q: %v", src, diags)
	}
	return root
}

func TestTrees(t *testing.T) {
	for src, want := range map[string]string{
		"[010, 1e10, 0x1F, no, ~, 2024-01-01]": "[010 1e10 0x1F no ~ 2024-01-01]",
		"b: 1\na:\nc: ''":                      `{b=1 a= c=""}`,
		"a: |\n  x\nb: >-\n  y\n  z":           `{a="x\n" b="y z"}`,
		"a: &x {b: [1]}\nc: *x":                "{a={b=[1]} c={b=[1]}}",
		"{1: a, 01: b, '<<': c}":               `{1=a 01=b "<<"=c}`,
		"{a: 1, b: }":                          "{a=1 b=}",
		"\ufeffa: 1\r\nb: 2\r\n":               "{a=1 b=2}",
		"\xff\xfea\x00:\x00 \x001\x00":         "{a=1}",
		"---\na: 1\n...\n":                     "{a=1}",
	} {
		if got := outline(mustRead(t, src)); got != want {
			t.Errorf("%q: got %s, want %s", src, got, want)
		}
	}
}

func TestPositionsCountCharacters(t *testing.T) {
	root := mustRead(t, "# note\n°C: é + x\nb: 'é + x'\nc: |\n  é + x\n")
	x := strings.Index(root.Items[0].Text, "x")
	for i, want := range []string{"f:2:9", "f:3:9", "f:4:4"} {
		if got := root.Items[i].PosAt(x).String(); got != want {
			t.Errorf("value %d: x is at %s, want %s", i, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	bomb := "a0: &a0 [x, x]\n"
	for i := 1; i < 40; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	for _, c := range []struct{ src, at, want string }{
		{"", "1:1", "the file is empty"},
		{"# only a comment\n", "1:1", "the file is empty"},
		{strings.Repeat("a", testSize+1), "1:1", "larger than the limit"},
		{"a: 1\nb: \xb0C", "2:1", "not UTF-8"},
		{"a: 1\n---\nb: 2", "2:1", "a second YAML document"},
		{"a: 1\nb: 2\na: 3", "3:1", `duplicate key "a", first on line 1`},
		{"a: !x 1", "1:4", "tags are not supported"},
		{"a: &x {b: 1}\nc: {<<: *x}", "2:5", "merge keys"},
		{"[a]: 1", "1:1", "a key must be a name or a number"},
		{"{doc: one, twö}", "1:12", `"twö" has no value: inside { } a comma ends the value of "doc"`},
		{strings.Repeat("[", 300) + strings.Repeat("]", 300), "1:258", "nested deeper than the limit"},
		{bomb, "", "aliases expand to more than the limit"},
		{"a: &x [*x]", "1:", "limit"},
		{"a:\n\tb: 1", "2:", "indented with a tab"},
		{"```yaml\na: 1\n```", "1:", "Markdown fence"},
		{"doc: note: this", "1:10", "put text that holds"},
		{"unit: %", "1:7", "put a value in quotes"},
		{"a: \x1b", "1:4", "invalid YAML"},
	} {
		_, diags := Read("f", []byte(c.src), testSize)
		if got := diags.String(); len(diags) != 1 || !strings.HasPrefix(got, "f:"+c.at) || !strings.Contains(got, c.want) {
			t.Errorf("%.40q: got %s, want %s at %s", c.src, got, c.want, c.at)
		}
	}
}

// BenchmarkRead shows that the cost of a byte does not grow with the size of a collection.
func BenchmarkRead(b *testing.B) {
	for _, shape := range []struct{ name, start, item, end string }{
		{"block-mapping", "", "%d: v\n", ""},
		{"flow-mapping", "a: {", "%d: v, ", "}"},
		{"flow-list", "- {a: [", "%d,", "]}"},
	} {
		for _, count := range []int{3000, 30_000} {
			var items strings.Builder
			for i := range count {
				fmt.Fprintf(&items, shape.item, i)
			}
			src := shape.start + items.String() + shape.end
			b.Run(fmt.Sprint(shape.name, "/", count), func(b *testing.B) {
				b.SetBytes(int64(len(src)))
				for b.Loop() {
					mustRead(b, src)
				}
			})
		}
	}
}
