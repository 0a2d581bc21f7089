package c1219_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
)

func noise(seed byte, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data)
	return data
}

// addAll returns the messages that the fragments complete.
func addAll(t *testing.T, r *c1219.Reassembler, fragments ...c1219.Fragment) (messages [][]byte) {
	t.Helper()
	for _, f := range fragments {
		packet, err := r.Add(f)
		if err != nil {
			t.Fatal(err)
		}
		if packet != nil {
			messages = append(messages, packet)
		}
	}
	return messages
}

func wantMessages(t *testing.T, got [][]byte, want ...[]byte) {
	t.Helper()
	if !slices.EqualFunc(got, want, bytes.Equal) {
		t.Errorf("got messages %.4x, want %.4x", got, want)
	}
}

func TestSplit(t *testing.T) {
	for size, want := range map[int][]int{0: nil, 1: {1}, 458: {458}, 459: {458, 1}, 916: {458, 458}} {
		var sizes []int
		for i, f := range c1219.Split(7, make([]byte, size)) {
			if sizes = append(sizes, len(f.Data)); f.Transfer != 7 || f.Offset != 458*i || f.Last != (i == len(want)-1) {
				t.Errorf("%d bytes: fragment %d is %+v", size, i, f)
			}
		}
		if !slices.Equal(sizes, want) {
			t.Errorf("%d bytes: got %v, want %v", size, sizes, want)
		}
	}
}

func TestReassemblyWithDisorderDuplicatesAndARestart(t *testing.T) {
	random, r := rand.New(rand.NewPCG(1, 2)), new(c1219.Reassembler)
	for transfer := range uint32(40) {
		packet := noise(byte(transfer), c1219.MaxMessageSize>>(transfer%16))
		fragments := slices.Repeat(c1219.Split(transfer+1, packet), 2)
		random.Shuffle(len(fragments), func(i, j int) { fragments[i], fragments[j] = fragments[j], fragments[i] })
		cut := random.IntN(len(fragments))
		got := addAll(t, r, fragments[:cut]...)

		held, ended := r.State()
		r = new(c1219.Reassembler)
		for _, transfer := range ended {
			r.Flush(transfer)
		}
		wantMessages(t, append(got, addAll(t, r, append(held, fragments[cut:]...)...)...), packet)
	}
}

func TestTransfersNeverMix(t *testing.T) {
	old, next := c1219.Split(1, noise(1, 900)), c1219.Split(2, noise(2, 900))
	wantMessages(t, addAll(t, new(c1219.Reassembler), old[0], next[1], old[1], old[0], next[0]), noise(2, 900))

	var r c1219.Reassembler
	addAll(t, &r, old[0])
	r.Flush(1)
	wantMessages(t, addAll(t, &r, old[1], old[0], next[0]))
	r.Flush(9) // some other transfer
	wantMessages(t, addAll(t, &r, next[1]), noise(2, 900))
}

func TestUnnumberedTransfers(t *testing.T) {
	var r c1219.Reassembler
	first, second := c1219.Split(0, noise(1, 900)), c1219.Split(0, noise(2, 500))
	wantMessages(t, addAll(t, &r, first[1], first[0], second[0]), noise(1, 900))
	r.Flush(0)
	wantMessages(t, addAll(t, &r, first...), noise(1, 900))
}

func TestBadFragmentsChangeNothing(t *testing.T) {
	var r c1219.Reassembler
	good := c1219.Split(1, noise(1, 1000))
	addAll(t, &r, good[0], good[2])
	for _, tc := range []struct {
		fragment c1219.Fragment
		want     string
	}{
		{c1219.Fragment{Transfer: 2}, "0 bytes"},
		{c1219.Fragment{Transfer: 2, Offset: -1, Data: []byte{1}}, "does not fit"},
		{c1219.Fragment{Transfer: 2, Offset: 51200, Data: []byte{1}}, "does not fit"},
		{c1219.Fragment{Transfer: 2, Offset: math.MaxInt, Data: []byte{1}}, "does not fit"},
		{c1219.Fragment{Transfer: 1, Offset: 1000, Data: []byte{1}}, "ends at byte 1000"},
		{c1219.Fragment{Transfer: 1, Offset: 500, Data: []byte{1}, Last: true}, "ends at byte 501"},
		{c1219.Fragment{Transfer: 1, Offset: 457, Data: []byte{^good[0].Data[457], 0}}, "another value for byte 457"},
	} {
		_, err := r.Add(tc.fragment)
		wantError(t, err, meterwire.ErrRange, tc.want)
	}
	wantMessages(t, addAll(t, &r, good[1]), noise(1, 1000))
}
