package lossy

import (
	"bytes"
	"io"
	"net"
	"testing"
)

func TestPTYIsRaw(t *testing.T) {
	a, b := PTY(t, Faults{})
	want := make([]byte, 256)
	for i := range want {
		want[i] = byte(i)
	}
	for _, ends := range [][2]*Line{{a, b}, {b, a}} {
		got := make([]byte, len(want))
		if _, err := ends[0].Write(want); err != nil {
			t.Fatal(err)
		}
		if _, err := io.ReadFull(ends[1], got); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("read %x, %v", got, err)
		}
	}
}

type sink struct{ bytes.Buffer }

func (*sink) Close() error { return nil }

func TestFaultsAreSeededAndCounted(t *testing.T) {
	const size = 10000
	run := func(seed uint64) []byte {
		var out sink
		line, _ := Pair(&out, nil, Faults{Seed: seed, Drop: 0.01, Corrupt: 0.02})
		if n, err := line.Write(make([]byte, size)); n != size || err != nil {
			t.Fatal(n, err)
		}
		dropped, corrupted := line.Harmed()
		changed := out.Len() - bytes.Count(out.Bytes(), []byte{0})
		if dropped != size-out.Len() || corrupted != changed || dropped < 50 || corrupted < 150 {
			t.Errorf("counted %d and %d; %d bytes arrived, %d changed", dropped, corrupted, out.Len(), changed)
		}
		return out.Bytes()
	}
	if first := run(1); !bytes.Equal(first, run(1)) || bytes.Equal(first, run(2)) {
		t.Error("the faults do not follow the seed")
	}
}

func TestEchoComesBeforeTheAnswer(t *testing.T) {
	near, far := net.Pipe()
	go func() {
		_, _ = io.ReadFull(far, make([]byte, 4))
		_, _ = io.WriteString(far, "pong")
		far.Close()
	}()
	line := Echo(near, bytes.ToUpper)
	if _, err := io.WriteString(line, "ping"); err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(line); string(got) != "PINGpong" || err != nil {
		t.Errorf("read %q, %v", got, err)
	}
}
