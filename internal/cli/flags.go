package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/exact"
)

// choice is a flag that takes one of a few words.
type choice struct {
	value   string
	allowed []string
}

// newChoice returns a choice whose default is the first word.
func newChoice(allowed ...string) *choice { return &choice{allowed[0], allowed} }

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.allowed, "|") }

func (c *choice) Set(value string) error {
	if !slices.Contains(c.allowed, value) {
		return fmt.Errorf("want one of %s", strings.Join(c.allowed, ", "))
	}
	c.value = value
	return nil
}

// portFlag is decimal. pflag's own numbers would read 052 as 42.
type portFlag struct{ port }

func (p *portFlag) Type() string { return "N" }

func (p *portFlag) String() string {
	if !p.Present {
		return ""
	}
	return strconv.Itoa(int(p.Value))
}

func (p *portFlag) Set(text string) error {
	n, err := strconv.ParseUint(text, 10, 8)
	if err != nil {
		return errors.New("want a number from 0 to 255")
	}
	p.port = port{Value: uint8(n), Present: true}
	return nil
}

// factorFlag is a number above zero, or zero if the flag is not given.
type factorFlag float64

func (f *factorFlag) Type() string   { return "X" }
func (f *factorFlag) String() string { return strconv.FormatFloat(float64(*f), 'g', -1, 64) }

func (f *factorFlag) Set(text string) error {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !exact.IsFactor(value) {
		return errors.New("want a number above zero, such as 10 or 0.5")
	}
	*f = factorFlag(value)
	return nil
}
