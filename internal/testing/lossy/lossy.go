// Package lossy gives tests a line that drops and corrupts bytes.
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
}

// Line is one end of a lossy line. It harms what is written to it.
type Line struct {
	io.ReadWriteCloser
	faults             Faults
	random             *rand.Rand
	dropped, corrupted atomic.Int64
}

// Pair makes the two ends of a stream lossy.
func Pair(a, b io.ReadWriteCloser, faults Faults) (*Line, *Line) {
	end := func(stream io.ReadWriteCloser, n uint64) *Line {
		return &Line{ReadWriteCloser: stream, faults: faults, random: rand.New(rand.NewPCG(faults.Seed, n))}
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

// Write must not be called concurrently.
func (l *Line) Write(data []byte) (int, error) {
	out := make([]byte, 0, len(data))
	for _, b := range data {
		switch chance := l.random.Float64(); {
		case chance < l.faults.Drop:
			l.dropped.Add(1)
		case chance < l.faults.Drop+l.faults.Corrupt:
			l.corrupted.Add(1)
			out = append(out, b^byte(1+l.random.IntN(255)))
		default:
			out = append(out, b)
		}
	}
	if len(out) > 0 {
		if _, err := l.ReadWriteCloser.Write(out); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}

// Harmed counts the bytes written to this end that were dropped and corrupted,
// so that a test can show that it met some faults.
func (l *Line) Harmed() (dropped, corrupted int) {
	return int(l.dropped.Load()), int(l.corrupted.Load())
}
