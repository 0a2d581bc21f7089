package wire

import (
	"bytes"

	"github.com/meterwire/meterwire"
)

// Terminated returns where terminator first stands in data, from at on.
func Terminated(data []byte, at int, terminator string) (int, *Fault) {
	size := bytes.Index(data[at:], []byte(terminator))
	if size < 0 {
		return 0, Unterminated(data, at, terminator)
	}
	return at + size, nil
}

// Unterminated is the fault of a packet that ends before a terminator.
func Unterminated(data []byte, at int, terminator string) *Fault {
	f := newFault(meterwire.ErrShort, at, "the bytes end before the terminator %x", terminator)
	f.end = len(data)
	return f
}

// AppendTerminated appends a value and its terminator, unless [Terminated] would end it early.
func AppendTerminated[T string | []byte](buf []byte, value T, terminator string) ([]byte, *Fault) {
	start := len(buf)
	buf = append(append(buf, value...), terminator...)
	if bytes.Index(buf[start:], []byte(terminator)) < len(value) {
		return nil, newFault(meterwire.ErrRange, start, "holds its terminator %x, and so would end early", terminator)
	}
	return buf, nil
}

// TerminatorGuard finds the first item of a list that would be taken for the list's terminator.
//
// A terminator has up to 8 bytes and an item at least one, so an item can be judged
// once 8 more have started, or the list has ended.
type TerminatorGuard struct {
	Terminator string

	starts         [8]int
	count, checked int
	fault          *Fault
}

// Item notes that an item starts at the end of buf.
func (g *TerminatorGuard) Item(buf []byte) {
	g.checkBefore(buf, g.count-len(g.starts)+1)
	g.starts[g.count%len(g.starts)] = len(buf)
	g.count++
}

// End appends the terminator.
func (g *TerminatorGuard) End(buf []byte) ([]byte, *Fault) {
	buf = append(buf, g.Terminator...)
	g.checkBefore(buf, g.count)
	return buf, g.fault
}

func (g *TerminatorGuard) checkBefore(buf []byte, index int) {
	for ; g.checked < index && g.fault == nil; g.checked++ {
		if at := g.starts[g.checked%len(g.starts)]; string(buf[at:at+len(g.Terminator)]) == g.Terminator {
			g.fault = newFault(meterwire.ErrRange, at, "would be taken for the terminator %x", g.Terminator).In("[]", g.checked)
		}
	}
}
