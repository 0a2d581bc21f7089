package features

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

const (
	plainFrame = "7e015536f4"
	// nestingFrame has a whole valid frame as its body.
	nestingFrame = "7e057e015536f4152a"
)

func scanAll(t *testing.T, r io.Reader) []string {
	t.Helper()
	var frames []string
	scanner := bufio.NewScanner(r)
	scanner.Split(ScanFrame)
	for scanner.Scan() {
		frames = append(frames, hex.EncodeToString(scanner.Bytes()))
	}
	if err := scanner.Err(); err != nil {
		t.Fatal(err)
	}
	return frames
}

func TestScanFindsFramesAmongGarbage(t *testing.T) {
	for name, test := range map[string]struct {
		stream string
		want   []string
	}{
		"back to back":            {plainFrame + plainFrame, []string{plainFrame, plainFrame}},
		"garbage around":          {"0102" + plainFrame + "7e" + plainFrame + "7e01", []string{plainFrame, plainFrame}},
		"a bad checksum":          {"7e01550000" + plainFrame, []string{plainFrame}},
		"a length beyond the end": {"7e0a" + plainFrame, []string{plainFrame}},
		"a frame inside a frame":  {nestingFrame, []string{nestingFrame}},
		"more garbage than fits":  {strings.Repeat("7eff", 40000) + plainFrame, []string{plainFrame}},
		"only garbage":            {"7e7e7e", nil},
	} {
		stream := packet(t, test.stream)
		for how, r := range map[string]io.Reader{"whole": bytes.NewReader(stream), "bytewise": iotest.OneByteReader(bytes.NewReader(stream))} {
			if got := scanAll(t, r); !slices.Equal(got, test.want) {
				t.Errorf("%s, %s: got %v, want %v", name, how, got, test.want)
			}
		}
	}
}

func TestScanWaitsNoLongerThanTheSizeLimit(t *testing.T) {
	stream := packet(t, "7eff"+plainFrame+strings.Repeat("00", 9))
	if advance, frame, err := ScanFrame(stream[:15], false); advance != 0 || frame != nil || err != nil {
		t.Errorf("below the limit: got %d, %x, %v; want to wait", advance, frame, err)
	}
	if advance, frame, err := ScanFrame(stream[:16], false); advance != 7 || hex.EncodeToString(frame) != plainFrame || err != nil {
		t.Errorf("at the limit: got %d, %x, %v", advance, frame, err)
	}
}
