package features

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// percents returns a TagList of n items whose values count up from first.
func percents(first, n int) []byte {
	var packet []byte
	for i := range n {
		packet = append(packet, 0x01, 0x75, byte(first+i))
	}
	return packet
}

func TestDecodingAfterItemsWereMoved(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, edit := range map[string]func([]Item) []Item{
		"drop the first": func(items []Item) []Item { return append(items[:0], items[1:]...) },
		"repeat all":     func(items []Item) []Item { return append(items, items...) },
		"copy at random": func(items []Item) []Item {
			for i := range items {
				items[i] = items[random.IntN(len(items))]
			}
			return items
		},
		"reverse and repeat one": func(items []Item) []Item {
			slices.Reverse(items)
			items[0] = items[len(items)-1]
			return items
		},
	} {
		for _, n := range []int{2, 9, 17, 200, 20_000} {
			var m TagList
			if err := m.UnmarshalBinary(percents(10, n)); err != nil {
				t.Fatal(err)
			}
			m.Items = edit(m.Items)
			want := percents(30, 2*n)
			if err := m.UnmarshalBinary(want); err != nil {
				t.Fatal(err)
			}
			if got, _ := m.MarshalBinary(); !bytes.Equal(got, want) {
				t.Errorf("%s, of %d items: got %.20x, want %.20x", name, n, got, want)
			}
		}
	}
}

func TestALongListIsReusedWithoutAllocating(t *testing.T) {
	var m TagList
	packet := percents(0, 1000)
	if n := testenv.FewestAllocations(func() { _ = m.UnmarshalBinary(packet) }); n > 0 || len(m.Items) != 1000 {
		t.Errorf("%v allocations for %d items", n, len(m.Items))
	}
}

func TestDecodingAPacketThatAFieldPointsInto(t *testing.T) {
	packet := []byte{0x01, 0x02, 0x03, 0x80, 0x04}
	m := Wrapped{Tail: Tail{Data: packet[2:]}}
	if err := m.UnmarshalBinary(packet); err != nil || m.End != 0x8004 || packet[3] != 0x80 {
		t.Errorf("got %+v, %v, and the packet is now %x", m, err, packet)
	}
}

func TestAMessageThatContainsItselfIsUntied(t *testing.T) {
	m := Tree{Root: Branch{Children: make([]Branch, 2)}}
	m.Root.Children[0].Children = m.Root.Children
	want := []byte{0x01, 0x02, 2, 2, 0, 1, 0, 0}
	if err := m.UnmarshalBinary(want); err != nil {
		t.Fatal(err)
	}
	if got, err := m.MarshalBinary(); !bytes.Equal(got, want) {
		t.Errorf("got %x, %v", got, err)
	}
}
