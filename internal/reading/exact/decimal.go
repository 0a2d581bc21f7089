package exact

import (
	"strconv"
	"strings"
)

// Decimal returns the number in text of up to 40 bytes, such as " -12.5" or "1.5E3 ", whose
// exponent has at most two digits. Any other text gives 10^39, which is beyond every float32.
func Decimal(text string) Number {
	const longest, beyondFloats = 40, 39
	mantissa, exponent := strings.Trim(text, " "), "0"
	if i := strings.IndexAny(mantissa, "eE"); i >= 0 {
		mantissa, exponent = mantissa[:i], mantissa[i+1:]
	}
	whole, places, _ := strings.Cut(unsigned(mantissa), ".")
	if len(text) > longest || !isDigits(whole) || !isDigits(places) || len(whole)+len(places) == 0 ||
		!isDigits(unsigned(exponent)) || unsigned(exponent) == "" || len(unsigned(exponent)) > 2 {
		return Pow10(beyondFloats)
	}
	var digits Number
	for _, part := range [...]string{whole, places} {
		for _, digit := range []byte(part) {
			digits = digits.Mul(Int(10)).Add(Int(int64(digit - '0')))
		}
	}
	if mantissa[0] == '-' {
		digits = digits.Mul(Int(-1))
	}
	power, _ := strconv.Atoi(exponent)
	return digits.Mul(Pow10(int64(power - len(places))))
}

func unsigned(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

func isDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }
