// Package lossy gives tests a line that drops, corrupts and echoes bytes.
package lossy

import (
	"io"
	"math/rand/v2"
	"sync/atomic"
	"testing"
)

// Faults says how bad a line is. The same seed harms the same byte positions.
type Faults struct {
	Seed uint64
	// Drop and Corrupt are the chances for each byte, in each direction.
	Drop, Corrupt float64
	// Echo makes each end read what it writes. The echo has faults of its own.
	Echo bool
}

// Line is one end of a lossy line. It harms what is written to it. Its Write must
// not be called concurrently.
type Line struct {
	io.ReadWriteCloser
	noise *noise
}

// Pair makes the two ends of a stream lossy.
func Pair(a, b io.ReadWriteCloser, faults Faults) (*Line, *Line) {
	newNoise := func(n uint64) *noise { return &noise{faults: faults, random: rand.New(rand.NewPCG(faults.Seed, n))} }
	end := func(stream io.ReadWriteCloser, n uint64) *Line {
		outward := newNoise(n)
		stream = noisyStream{stream, outward}
		if faults.Echo {
			stream = Echo(stream, newNoise(n+2).harm)
		}
		return &Line{stream, outward}
	}
	return end(a, 0), end(b, 1)
}

// PTY returns the two ends of a lossy pty in raw mode, which are closed when the
// test ends. It skips the test where there are no ptys.
func PTY(tb testing.TB, faults Faults) (*Line, *Line) {
	tb.Helper()
	master, terminal := OpenPTY(tb)
	return Pair(terminal, master, faults)
}

// Harmed counts the bytes written to this end that were dropped and corrupted,
// so that a test can show that it met some faults.
func (l *Line) Harmed() (dropped, corrupted int) {
	return int(l.noise.dropped.Load()), int(l.noise.corrupted.Load())
}

// noise harms the bytes that go one way.
type noise struct {
	faults             Faults
	random             *rand.Rand
	dropped, corrupted atomic.Int64
}

func (n *noise) harm(data []byte) []byte {
	out := make([]byte, 0, len(data))
	for _, b := range data {
		switch chance := n.random.Float64(); {
		case chance < n.faults.Drop:
			n.dropped.Add(1)
		case chance < n.faults.Drop+n.faults.Corrupt:
			n.corrupted.Add(1)
			out = append(out, b^byte(1+n.random.IntN(255)))
		default:
			out = append(out, b)
		}
	}
	return out
}

type noisyStream struct {
	io.ReadWriteCloser
	noise *noise
}

func (s noisyStream) Write(data []byte) (int, error) {
	if out := s.noise.harm(data); len(out) > 0 {
		if _, err := s.ReadWriteCloser.Write(out); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}
