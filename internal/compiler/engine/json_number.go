package engine

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// readJSON returns a raw value, which may still be one that the field does not allow.
func (n *number) readJSON(v jsonscan.Value) (raw uint64, err *fault) {
	switch kind := v.Kind(); {
	case kind == jsonscan.Null && n.Sentinel != nil:
		return n.absent[0].least, nil
	case n.Bool || n.Flag:
		if kind != jsonscan.Bool {
			return 0, wrongType(v, jsonscan.Bool)
		}
		raw = uint64(truth(v.IsTrue()))
	case n.isNumber(v):
		raw, err = n.parseDecimal(v.Text())
	case kind != jsonscan.String:
		return 0, wrongType(v, jsonscan.Number)
	case n.names != nil && n.names.byName[string(v.Text())] != nil:
		if raw, err = n.rawOf(n.least(n.names.byName[string(v.Text())])); n.Specials != nil {
			return raw, err
		}
	case n.Clock != nil:
		raw, err = n.parseClock(v.Text())
	case n.names != nil:
		return 0, outOfRange(noOffset, "%s is not one of %s", excerpt(v.Text()), n.names.list())
	default:
		return 0, wrongType(v, jsonscan.Number)
	}
	switch {
	case err != nil || !n.absent.hold(raw):
		return raw, err
	case n.Specials != nil:
		return 0, outOfRange(noOffset, "this value is stored as the one that means %s", n.names.of(raw))
	}
	return 0, outOfRange(noOffset, "this value is stored as the sentinel that means absent")
}

// isNumber reports whether v is a number, which for a wide field may be in a string.
func (n *number) isNumber(v jsonscan.Value) bool {
	return v.Kind() == jsonscan.Number || n.wide && v.Kind() == jsonscan.String && jsonscan.IsNumber(v.Text())
}

// readWithRaw reads a field and its second key. Its faults name the one or the other.
func (n *number) readWithRaw(v, second jsonscan.Value) (uint64, *fault) {
	name := n.field.Name
	shown, err := n.readJSON(v)
	if err != nil {
		return 0, err.in(name)
	}
	if !n.isNumber(second) {
		return 0, wrongType(second, jsonscan.Number).in(name + model.RawSuffix)
	}
	unscaled := *n
	unscaled.scale = nil
	raw, err := unscaled.parseDecimal(second.Text())
	if err == nil && !n.limits.holds(raw) && !n.absent.hold(raw) {
		err = n.outside(n.big(raw), model.Ranges{n.Limits()}, noOffset)
	}
	switch {
	case err != nil:
		return 0, err.in(name + model.RawSuffix)
	case !n.looksSame(raw, shown):
		err = outOfRange(noOffset, "%s is %d, which stands for another value; correct it or leave it out", name+model.RawSuffix, n.big(raw))
	default:
		err = n.check(raw, noOffset)
	}
	if err != nil {
		return 0, err.in(name)
	}
	return raw, nil
}

// looksSame reports whether two raw values have the same JSON form.
func (n *number) looksSame(a, b uint64) bool {
	if n.Flag {
		return (a == 0) == (b == 0)
	}
	return a == b || n.names.of(a) != "" && n.names.of(a) == n.names.of(b) && n.absent.hold(a) == n.absent.hold(b)
}
