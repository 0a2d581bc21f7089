package sheet

import (
	"errors"
	"strings"
)

// Name gives a header's cell in snake_case: "Liters per-Pulse " is "liters_per_pulse".
func Name(cell string) string {
	words := strings.FieldsFunc(clean(cell), func(r rune) bool { return isSpace(r) || r == '-' || r == '_' })
	return strings.ToLower(strings.Join(words, "_"))
}

// ErrRounded means that a spreadsheet took an identifier for a number, and lost digits of it.
var ErrRounded = errors.New("a spreadsheet has rounded it like a number: format the column as text, and enter it again")

// Identifier returns an EUI, an IMEI or a serial number as lower-case digits,
// without 0x and without the dashes, colons or spaces between them. Any other
// text, such as a name, comes back as it is. The error is [ErrRounded].
func Identifier(cell string) (string, error) {
	if isScientific(cell) {
		return "", ErrRounded
	}
	digits := strings.Map(func(r rune) rune {
		if r == ':' || r == '-' || '\u2010' <= r && r <= '\u2015' || isSpace(r) {
			return -1
		}
		return r
	}, strings.TrimPrefix(strings.ToLower(cell), "0x"))
	if !only(digits, "0123456789abcdef") {
		return cell, nil
	}
	return digits, nil
}

// isScientific is true of 1.02E+14, 1,02E14 and 1E+14, but not of the hex digits 1e14.
func isScientific(cell string) bool {
	e := strings.IndexAny(cell, "eE")
	if e < 0 {
		return false
	}
	exponent, signed := strings.CutPrefix(cell[e+1:], "+")
	return only(cell[:e], "0123456789.,") && only(exponent, "0123456789") && (signed || strings.ContainsAny(cell[:e], ".,"))
}

// Decimal turns a decimal comma into a point, and leaves other text as it is. It
// refuses a number such as 1,000, whose comma may as well set thousands apart.
func Decimal(cell string) (string, error) {
	whole, fraction, _ := strings.Cut(cell, ",")
	digits := strings.TrimLeft(whole, "+-")
	if !only(digits, "0123456789") || !only(fraction, "0123456789") {
		return cell, nil
	}
	if len(fraction) == 3 && len(digits) <= 3 && digits[0] != '0' {
		return "", errors.New("the comma in " + cell + " may mark decimals or thousands: write " + whole + "." + fraction + " or " + whole + fraction)
	}
	return whole + "." + fraction, nil
}

// only reports whether text has some of these characters and no others.
func only(text, characters string) bool { return text != "" && strings.Trim(text, characters) == "" }
