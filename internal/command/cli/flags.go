package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/reading"
)

// Choice is a flag that takes one of a few words.
type Choice struct {
	Value   string
	Allowed []string
}

// NewChoice returns a choice whose default is the first word.
func NewChoice(allowed ...string) *Choice { return &Choice{allowed[0], allowed} }

func (c *Choice) String() string { return c.Value }

// Type lists the words, for help.
func (c *Choice) Type() string { return strings.Join(c.Allowed, "|") }

// Set refuses any other word.
func (c *Choice) Set(value string) error {
	if !slices.Contains(c.Allowed, value) {
		return fmt.Errorf("want one of %s", strings.Join(c.Allowed, ", "))
	}
	c.Value = value
	return nil
}

// FactorFlag is a number above zero, or zero if the flag is not given.
type FactorFlag float64

// Type names the value in help.
func (f *FactorFlag) Type() string   { return "X" }
func (f *FactorFlag) String() string { return strconv.FormatFloat(float64(*f), 'g', -1, 64) }

// Set reads the number as a fleet file's column does.
func (f *FactorFlag) Set(text string) error {
	value, err := reading.ParseFactor(text)
	*f = FactorFlag(value)
	return err
}

// channelFlag is one value for all channels, or a list such as "1=a,3=b".
type channelFlag func(list string) error

// PerChannel returns a flag that fills values as [reading.PerChannel] does.
func PerChannel[T comparable](values []T, parse func(text string) (T, error)) pflag.Value {
	return channelFlag(reading.PerChannel(values, parse))
}

func (f channelFlag) Type() string          { return "[N=]VALUE" }
func (f channelFlag) String() string        { return "" }
func (f channelFlag) Set(list string) error { return f(list) }
