// Package reading parses the settings of the built-in protocols, for the command's
// flags and for the columns of a fleet file alike. It imports no protocol: what needs
// one is in a folder below.
package reading

import (
	"encoding"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/reading/exact"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// ParseFactor reads the worth of a pulse.
func ParseFactor(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !exact.IsFactor(value) {
		return 0, errors.New("want a number above zero, such as 10 or 0.5")
	}
	return value, nil
}

// ParseSensorType reads a volumeter.SensorType.
func ParseSensorType[T ~string, P interface {
	*T
	encoding.TextUnmarshaler
}](text string) (T, error) {
	var t T
	if err := P(&t).UnmarshalText([]byte(text)); err != nil || t == "" {
		return "", errors.New("want dn20 or dn25, or a list such as 2=dn20,4=dn25")
	}
	return t, nil
}

var spacedEquals = regexp.MustCompile(`\s*=\s*`)

// PerChannel returns a function that fills values, which has an item for each channel.
// It takes one value for all channels, or a list such as "1=a,3=b" or "1=a 3=b". The
// channels are numbered from 1, and none may be given twice. parse must never give the
// zero value.
func PerChannel[T comparable](values []T, parse func(text string) (T, error)) func(list string) error {
	fill := func(channels []T, text string) error {
		value, err := parse(strings.TrimSpace(text))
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
	return func(list string) error {
		if !strings.Contains(list, "=") {
			return fill(values, list)
		}
		if strings.Contains(list, " =") || strings.Contains(list, "= ") {
			list = spacedEquals.ReplaceAllString(list, "=")
		}
		for item := range strings.FieldsFuncSeq(list, func(r rune) bool { return strings.ContainsRune(",; \t\r\n\u00a0", r) }) {
			number, text, found := strings.Cut(item, "=")
			channel, err := strconv.Atoi(number)
			if !found || err != nil || channel < 1 || channel > len(values) {
				return fmt.Errorf("%s is not N=VALUE with N from 1 to %d", printable.Quote(item), len(values))
			}
			if err := fill(values[channel-1:channel], text); err != nil {
				return err
			}
		}
		return nil
	}
}
