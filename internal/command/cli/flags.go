package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/reading/exact"
)

// Choice is a flag that takes one of a few words.
type Choice struct {
	Value   string
	Allowed []string
}

// NewChoice returns a choice whose default is the first word.
func NewChoice(allowed ...string) *Choice { return &Choice{allowed[0], allowed} }

func (c *Choice) String() string { return c.Value }
func (c *Choice) Type() string   { return strings.Join(c.Allowed, "|") }

func (c *Choice) Set(value string) error {
	if !slices.Contains(c.Allowed, value) {
		return fmt.Errorf("want one of %s", strings.Join(c.Allowed, ", "))
	}
	c.Value = value
	return nil
}

// FactorFlag is a number above zero, or zero if the flag is not given.
type FactorFlag float64

func (f *FactorFlag) Type() string   { return "X" }
func (f *FactorFlag) String() string { return strconv.FormatFloat(float64(*f), 'g', -1, 64) }

func (f *FactorFlag) Set(text string) error {
	value, err := ParseFactor(text)
	*f = FactorFlag(value)
	return err
}

func ParseFactor(text string) (float64, error) {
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

// PerChannel returns a flag that fills values, which has an item for each channel.
func PerChannel[T comparable](values []T, parse func(text string) (T, error)) pflag.Value {
	return channelFlag[T]{values, parse}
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
