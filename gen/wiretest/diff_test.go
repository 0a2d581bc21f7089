package wiretest

import (
	"math"
	"strings"
	"testing"

	"github.com/meterwire/meterwire"
)

type tree struct {
	meterwire.Message
	Kids  []tree
	Case  any
	Ratio float32
	Label string
	Count meterwire.Optional[uint8]
	Body  word
}

func (*tree) MessageName() string { return "Tree" }

// word is an external type whose bytes are in lower case.
type word string

func (w *word) AppendBinary(dst []byte) ([]byte, error) {
	return append(dst, strings.ToLower(string(*w))...), nil
}

func TestDiff(t *testing.T) {
	nan := math.Float32frombits(0x7f800001)
	// A comparison that visited each level twice would never finish this.
	deep := func(label string) tree {
		node := tree{Label: label}
		for range 32 {
			node = tree{Kids: []tree{node, {}}}
		}
		return node
	}
	m := &Message[NoParams]{Externals: []any{new(word)}}
	for _, test := range []struct {
		want, got tree
		field     string
	}{
		{tree{Ratio: nan, Body: "A"}, tree{Ratio: nan, Body: "a", Kids: []tree{}}, ""},
		{tree{Ratio: nan}, tree{Ratio: math.Float32frombits(0x7fc00001)}, "Ratio"},
		{tree{Body: "a"}, tree{Body: "b"}, "Body"},
		{tree{Kids: []tree{{}}}, tree{}, "Kids"},
		{tree{Case: &tree{}}, tree{}, "Case"},
		{tree{Case: &tree{}}, tree{Case: &tree{Label: "\n"}}, "Label"},
		{tree{Count: meterwire.Some[uint8](0)}, tree{}, "Present"},
		{deep("a"), deep("a"), ""},
		{deep("a"), deep("b"), "Label"},
	} {
		diff := m.diff(&test.want, &test.got)
		if (diff == "") != (test.field == "") || !strings.Contains(diff, test.field) {
			t.Errorf("want a difference in %q, got:\n%s", test.field, diff)
		}
	}
}
