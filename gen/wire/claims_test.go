package wire_test

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/meterwire/meterwire/gen/wire"
)

// memory is not on a stack, which could move. Neither is what a decoder claims.
var memory = make([]uint16, 400)

func TestASliceIsGrantedOnlyIfNoByteOfItIsTaken(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		var claims wire.Claims
		taken := make([]bool, len(memory))
		for range 200 {
			start := random.IntN(len(memory) - 5)
			end := start + 1 + random.IntN(5)
			free := !slices.Contains(taken[start:end], true)
			if granted := wire.ClaimSlice(&claims, memory[start:start:end]) != nil; granted != free {
				t.Fatalf("%d to %d: granted %t, free %t", start, end, granted, free)
			}
			for i := start; free && i < end; i++ {
				taken[i] = true
			}
		}
		claims.Release()
	}
}

func TestAnExternalValueIsEmptiedIfItSharesMemory(t *testing.T) {
	type record struct{ data []byte }
	type external struct {
		records []record
		Zone    *time.Location
	}
	first := external{[]record{{[]byte{1}}}, time.UTC}
	own, shallow, deep := external{[]record{{[]byte{2}}}, time.UTC}, first, external{slices.Clone(first.records)[:0], nil}
	var claims wire.Claims
	for _, value := range []*external{&first, &own, &shallow, &deep} {
		wire.ClaimExternal(&claims, value)
	}
	if first.records == nil || own.records == nil || shallow.records != nil || deep.records != nil || shallow.Zone != time.UTC {
		t.Errorf("got %v, %v, %#v and %#v", first, own, shallow, deep)
	}
}
