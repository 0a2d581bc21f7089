package hayen_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen"
)

func TestKFactors(t *testing.T) {
	for meterType, want := range map[uint8]hayen.KFactors{
		// The first five are the vendor's examples.
		0x00: {K1: 1, K2: 1}, 0x01: {K1: 1, K2: 10}, 0x11: {K1: 10, K2: 10}, 0x02: {K1: 1, K2: 100}, 0x12: {K1: 10, K2: 100},
		0xfe: {K1: 1e15, K2: 1e14},
		0xff: {},
	} {
		info := hayen.DeviceInfo{MeterType: meterType}
		if got, ok := info.KFactors(); got != want || ok != (meterType != 0xff) {
			t.Errorf("%#02x: got %v, %v", meterType, got, ok)
		}
	}
}

func TestSignalDBm(t *testing.T) {
	for csq, want := range map[uint8]int{0: -113, 17: -79, 31: -51, 32: 0, 99: 0, 255: 0} {
		info := hayen.DeviceInfo{SignalCSQRaw: csq}
		if got, ok := info.SignalDBm(); got != want || ok != (want != 0) {
			t.Errorf("CSQ %d: got %d, %v", csq, got, ok)
		}
	}
}

func TestCommands(t *testing.T) {
	const room = 65507 - 12
	for _, commands := range [][]string{nil, {"a"}, {"a", "b=~"}, {strings.Repeat("a", room)}} {
		var response hayen.Response
		if err := response.SetCommands(commands...); err != nil || !slices.Equal(response.Commands(), commands) {
			t.Errorf("%.20q comes back as %.20q, %v", commands, response.Commands(), err)
		}
	}
	for _, commands := range [][]string{{""}, {"a", "b\nc"}, {strings.Repeat("a", room-1), "b"}} {
		response := hayen.Response{Command: "before"}
		if err := response.SetCommands(commands...); !errors.Is(err, meterwire.ErrRange) || response.Command != "before" {
			t.Errorf("%.20q: got %.20q, %v", commands, response.Command, err)
		}
	}
}
