package outpour_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour"
)

type section = outpour.FirmwareSection

func TestNewFirmwareUpgradeJoinsBlocks(t *testing.T) {
	blocks := []section{
		{Number: 1, Address: 0xc405, Data: []byte{3}}, {Address: 0x1000}, {Number: 2, Address: 0xc400, Data: []byte{1, 2}},
		{Address: 0xc406, Data: []byte{4}},
	}
	got, err := outpour.NewFirmwareUpgrade(7, blocks...)
	want := &outpour.FirmwareUpgrade{MessageNumber: 7, Sections: []section{{Address: 0xc400, Data: []byte{1, 2, 0xff, 0xff, 0xff, 3, 4}}}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
	if blocks[0].Address != 0xc405 || blocks[1].Address != 0x1000 {
		t.Error("the caller's blocks were moved")
	}
}

func TestNewFirmwareUpgradeAvoidsDroppedLengths(t *testing.T) {
	const overhead = 16 // 8 bytes before the section, and 8 before its data
	for size := 1; size < 800; size++ {
		image := bytes.Repeat([]byte{0x5a}, size)
		upgrade := must(outpour.NewFirmwareUpgrade(1, section{Address: 0xc400, Data: image}))
		want := append(image, bytes.Repeat([]byte{0xff}, max(0, 7-(overhead+size)%256))...)
		if got := upgrade.Sections[0].Data; !bytes.Equal(got, want) || len(must(upgrade.MarshalBinary())) != overhead+len(want) {
			t.Fatalf("an image of %d bytes became %x", size, got)
		}
		if err := upgrade.Check(); err != nil {
			t.Fatalf("an image of %d bytes: %v", size, err)
		}
	}
}

func TestNewFirmwareUpgradeRefuses(t *testing.T) {
	for name, blocks := range map[string][]section{
		"nothing":                  nil,
		"an overlap":               {{Address: 10, Data: []byte{1, 2}}, {Address: 11, Data: []byte{2}}},
		"data past the end":        {{Address: 0xffff, Data: []byte{1, 2}}},
		"no room for the padding":  {{Address: 0x10000 - 240, Data: make([]byte, 240)}},
		"more than a length holds": {{Data: make([]byte, 0x10000)}},
	} {
		if _, err := outpour.NewFirmwareUpgrade(1, blocks...); !errors.Is(err, meterwire.ErrRange) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestFirmwareUpgradeCheck(t *testing.T) {
	for want, sections := range map[string][]section{
		"no data":                nil,
		"number 0, not 1":        {{Number: 1, Data: []byte{1}}},
		"first of the 2":         {{Data: []byte{1}}, {Number: 1, Data: []byte{1}}},
		"a command of 512 bytes": {{Data: make([]byte, 496)}},
		"a command of 262 bytes": {{Data: make([]byte, 246)}},
	} {
		if err := (&outpour.FirmwareUpgrade{Sections: sections}).Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
