package engine

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// The checker bounds a program's size and loops, but not what it makes of a long packet: text
// can double at each field, and the digits of a sum of fractions grow with every item. So a
// machine counts its steps. One step stands for a few nanoseconds or for a byte of memory.
const (
	// maxSteps is for one call, such as writing the JSON form of a message.
	maxSteps = 1 << 26
	// resultSteps is the cost of a reading, or of an item of a computed list.
	resultSteps = 64
)

// spend counts steps, and reports whether the machine may go on.
func (x *machine) spend(steps int) bool {
	x.steps += int64(steps)
	return x.steps <= maxSteps
}

// tooMuchWork returns nil while the machine is within its limit.
func (x *machine) tooMuchWork() *fault {
	if x.steps <= maxSteps {
		return nil
	}
	return outOfRange(noOffset, "the computed fields and readings need more than the limit of %d steps", maxSteps)
}

// stepsOf is the most that one pass through a block costs, apart from its loops' repeats.
func stepsOf(b model.Block) (steps int) {
	b.Walk(func(model.Stmt) { steps++ }, func(model.Term) { steps++ })
	return steps
}

// countedText pays for each byte of a text. Past the limit it is empty.
func countedText(t term[string]) term[string] {
	return func(x *machine) string {
		if x.spend(0) {
			if text := t(x); x.spend(len(text)) {
				return text
			}
		}
		return ""
	}
}

// countedNumber pays for the arithmetic on a number that needs math/big. Past the limit it is zero.
func countedNumber(t term[exact.Number]) term[exact.Number] {
	return func(x *machine) exact.Number {
		n := t(x)
		if words := n.LargeWords(); words > 0 && !x.spend(resultSteps+words*words) {
			return exact.Number{}
		}
		return n
	}
}
