package syntax

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/meterwire/meterwire/internal/text/yamltree"
)

const maxNumberLength = 80

var (
	integerForm  = regexp.MustCompile(`^([-+]?)(?:0[xX]([0-9a-fA-F]+)|0[bB]([01]+)|([0-9]+))$`)
	decimalForm  = regexp.MustCompile(`^[-+]?([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?$`)
	bitRangeForm = regexp.MustCompile(`^([0-9]{1,4})(?: *- *([0-9]{1,4}))?$`)
)

// ParseInt reads a decimal, 0x or 0b integer. A leading zero means nothing.
func ParseInt(text string) (*big.Int, bool) {
	if len(text) > maxNumberLength {
		return nil, false
	}
	m := integerForm.FindStringSubmatch(text)
	switch {
	case m == nil:
		return nil, false
	case m[2] != "":
		return new(big.Int).SetString(m[1]+m[2], 16)
	case m[3] != "":
		return new(big.Int).SetString(m[1]+m[3], 2)
	}
	return new(big.Int).SetString(text, 10)
}

// IsBitPattern reports whether an integer was written in hex or binary.
func IsBitPattern(text string) bool { return strings.ContainsAny(text, "xXbB") }

func parseDecimal(text string) (*big.Rat, bool) {
	text = strings.TrimSpace(text)
	if n, ok := ParseInt(text); ok {
		return new(big.Rat).SetInt(n), true
	}
	if len(text) > maxNumberLength || !decimalForm.MatchString(text) {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

func parseFraction(text string) (*big.Rat, bool) {
	top, bottom, divides := strings.Cut(text, "/")
	value, ok := parseDecimal(top)
	if !ok || !divides {
		return value, ok
	}
	divisor, ok := parseDecimal(bottom)
	if !ok || divisor.Sign() == 0 {
		return nil, false
	}
	return value.Quo(value, divisor), true
}

// ParseHex reads pairs of hex digits, ignoring white space.
func ParseHex(text string) ([]byte, error) {
	digits := strings.Join(strings.Fields(text), "")
	if strings.HasPrefix(digits, "0x") {
		return nil, errors.New("write hex bytes without 0x")
	}
	for _, r := range digits {
		if !unicode.Is(unicode.ASCII_Hex_Digit, r) {
			return nil, fmt.Errorf("%q is not a hex digit", r)
		}
	}
	if len(digits)%2 != 0 {
		return nil, fmt.Errorf("the hex has an odd number of digits (%d)", len(digits))
	}
	return hex.AppendDecode([]byte{}, []byte(digits))
}

func (p *parser) hex(n *yamltree.Node) []byte {
	data, err := ParseHex(p.text(n))
	if err != nil {
		p.errorf(n.Pos, "%v", err)
	}
	return data
}

func (p *parser) number(n *yamltree.Node) *Number {
	value, ok := ParseInt(n.Text)
	if !ok {
		p.expected(n, "an integer")
		return nil
	}
	return &Number{wordOf(n), value}
}

func (p *parser) fraction(n *yamltree.Node) *Fraction {
	value, ok := parseFraction(n.Text)
	if !ok {
		p.expected(n, "a number such as 0.25, 1/256 or -20")
		return nil
	}
	return &Fraction{wordOf(n), value}
}

func (p *parser) bitRanges(n *yamltree.Node) []BitRange {
	var ranges []BitRange
	for _, item := range p.oneOrMore(n) {
		m := bitRangeForm.FindStringSubmatch(item.Text)
		if m == nil {
			p.expected(item, "a bit such as 7, or bits such as 0-3")
			continue
		}
		low, _ := strconv.Atoi(m[1])
		high := low
		if m[2] != "" {
			high, _ = strconv.Atoi(m[2])
		}
		if low > high {
			p.errorf(item.Pos, "write the lowest bit first: %d-%d", high, low)
		}
		ranges = append(ranges, BitRange{item.Pos, low, high})
	}
	return ranges
}

func (p *parser) values(n *yamltree.Node) *Values {
	values := &Values{Pos: n.Pos, OfEnum: n.Text == "enum"}
	if values.OfEnum {
		return values
	}
	for _, item := range p.oneOrMore(n) {
		first, last := CutSpan(item.Text)
		low, lowOK := parseFraction(first)
		high, highOK := parseFraction(last)
		switch {
		case !lowOK || !highOK || strings.Contains(item.Text, "..."):
			p.expected(item, "a number, or a range such as 0..59")
		case low.Cmp(high) > 0:
			p.errorf(item.Pos, "write the lowest value first: %s..%s", last, first)
		default:
			values.Intervals = append(values.Intervals, Interval{wordOf(item), low, high})
		}
	}
	return values
}

// CutSpan returns the ends of "first..last". Other text is both ends.
func CutSpan(text string) (first, last string) {
	first, last, isSpan := strings.Cut(text, "..")
	if !isSpan {
		last = first
	}
	return strings.TrimSpace(first), strings.TrimSpace(last)
}
