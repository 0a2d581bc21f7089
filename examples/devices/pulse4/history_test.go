package pulse4_test

import (
	"slices"
	"testing"

	"github.com/meterwire/meterwire/examples/devices/pulse4"
)

func TestCountsStopAtZero(t *testing.T) {
	history := pulse4.History{Counter: 10, Differences: []uint16{4, 6}}
	if got, err := history.Counts(); !slices.Equal(got, []uint32{10, 6, 0}) || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	history.Differences[1]++
	if got, err := history.Counts(); err == nil {
		t.Errorf("below zero: got %v", got)
	}
}
