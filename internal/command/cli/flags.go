package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/reading/exact"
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
	value, err := parseFactor(text)
	*f = factorFlag(value)
	return err
}

func parseFactor(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !exact.IsFactor(value) {
		return 0, errors.New("want a number above zero, such as 10 or 0.5")
	}
	return value, nil
}

// channelFlag is one value for all channels, or a list such as "1=a,3=b". The
// channels are numbered from 1, and none may be given twice.
type channelFlag[T comparable] struct {
	values []T
	parse  func(text string) (T, error) // never gives the zero value
}

func (f channelFlag[T]) Type() string   { return "[N=]VALUE" }
func (f channelFlag[T]) String() string { return "" }

func (f channelFlag[T]) Set(list string) error {
	if !strings.Contains(list, "=") {
		return f.fill(f.values, list)
	}
	for item := range strings.SplitSeq(list, ",") {
		number, text, _ := strings.Cut(item, "=")
		channel, err := strconv.Atoi(strings.TrimSpace(number))
		if err != nil || channel < 1 || channel > len(f.values) {
			return fmt.Errorf("%q is not N=VALUE with N from 1 to %d", item, len(f.values))
		}
		if err := f.fill(f.values[channel-1:channel], text); err != nil {
			return err
		}
	}
	return nil
}

func (f channelFlag[T]) fill(channels []T, text string) error {
	value, err := f.parse(strings.TrimSpace(text))
	if err != nil {
		return err
	}
	var unset T
	for i := range channels {
		if channels[i] != unset {
			return errors.New("a channel is given twice")
		}
		channels[i] = value
	}
	return nil
}
