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
		for range 64 {
			node = tree{Kids: []tree{node, {}}}
		}
		return node
	}
	m := &Message[NoParams]{Externals: []any{new(word)}}
	for _, test := range []struct {
		want, got tree
		diff      string
	}{
		{tree{Ratio: nan, Body: "A"}, tree{Ratio: nan, Body: "a", Kids: []tree{}}, ""},
		{tree{Ratio: nan}, tree{Ratio: math.Float32frombits(0x7fc00001)}, "Tree.Ratio: want NaN (0x7f800001), got NaN (0x7fc00001)"},
		{tree{Body: "a"}, tree{Body: "b"}, "Tree.Body: want the bytes 61, got the bytes 62"},
		{tree{Kids: []tree{{}}}, tree{}, "Tree.Kids: want length 1, got length 0"},
		{tree{Case: &tree{}}, tree{}, "Tree.Case: want *wiretest.tree, got <nil>"},
		{tree{Case: &tree{}}, tree{Case: &tree{Label: "\n"}}, `Tree.Case.Label: want "", got "\n"`},
		{tree{Count: meterwire.Some[uint8](0)}, tree{}, "Tree.Count.Present: want true, got false"},
		{deep("a"), deep("b"), "Tree" + strings.Repeat(".Kids[0]", 64) + `.Label: want "a", got "b"`},
	} {
		if diff := m.diff(&test.want, &test.got); diff != test.diff {
			t.Errorf("\n got %s\nwant %s", diff, test.diff)
		}
	}
}
