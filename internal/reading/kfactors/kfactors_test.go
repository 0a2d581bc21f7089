package kfactors

import (
	"testing"

	"github.com/meterwire/meterwire/hayen"
)

func TestMemoryHoldsABoundedNumberOfModems(t *testing.T) {
	var m Memory
	fallback := hayen.KFactors{K1: 1, K2: 1}
	n := &hayen.Notification{Payload: &hayen.DeviceInfo{MeterType: 0x12}}
	for n.ModemID = range uint32(maxModems + 1) {
		m.For(n, fallback)
	}
	for id, want := range map[uint32]hayen.KFactors{0: {K1: 10, K2: 100}, maxModems: {}} {
		if got := m.For(&hayen.Notification{ModemID: id, Payload: new(hayen.PR7Data)}, fallback); got != want {
			t.Errorf("modem %d: got %v, want %v", id, got, want)
		}
	}
}
