package input

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/records"
)

// The values of --input.
const (
	Auto   = "auto"
	Hex    = "hex"
	Base64 = "base64"
	Raw    = "raw"
)

// AppendPayload appends the bytes that text spells, and says whether it was read
// as hex or as base64. Text that looks like hex is never read as base64 unless
// input says so: a lost or mistyped digit would turn it into other bytes.
func AppendPayload(dst, text []byte, input string) (packet []byte, readAs string, err error) {
	if input != Base64 {
		// Long streams are plain hex, which needs no tidying.
		if packet, err := hex.AppendDecode(dst, text); err == nil {
			return packet, Hex, nil
		}
	}
	text = unwrap(text)
	if input == Hex || input == Auto && looksLikeHex(text) {
		packet, err = appendHex(dst, text, input == Hex)
		return packet, Hex, err
	}
	packet, err = appendBase64(dst, text)
	if err != nil && input == Auto {
		err = fmt.Errorf("not hex, and %w", err)
	}
	return packet, Base64, err
}

// Hint adds to the error for a payload what --input auto made of it, where that
// may be the cause. accepts says whether other bytes would have decoded.
func Hint(err error, text []byte, readAs string, accepts func(packet []byte) bool) error {
	text = unwrap(text)
	packet, notBase64 := appendBase64(nil, text)
	switch {
	case notBase64 != nil || len(text) == 0:
	case readAs == Hex && accepts(packet):
		return fmt.Errorf("%w (it decodes if it is base64: use --input base64)", err)
	case readAs == Base64 && !bytes.ContainsAny(text, "=+/"): // with those it was meant as base64
		return fmt.Errorf("%w (read as base64, because it is not hex)", err)
	}
	return err
}

// isPunctuation includes the dashes that word processors put in.
func isPunctuation(r rune) bool {
	return r == ':' || r == ',' || r == '-' || '\u2010' <= r && r <= '\u2015' || r == '\u2212'
}

func isSeparator(r rune) bool { return records.IsSpace(r) || isPunctuation(r) }
func isDigit(r rune) bool     { return '0' <= r && r <= '9' }
func isHexDigit(r rune) bool  { return isDigit(r) || 'a' <= r && r <= 'f' || 'A' <= r && r <= 'F' }

var quotes = [][2]string{{`"`, `"`}, {"'", "'"}, {"`", "`"}, {"“", "”"}, {"‘", "’"}}

// unwrap drops the space and quotes around a payload, and a comma after those.
func unwrap(text []byte) []byte {
	text = bytes.TrimFunc(text, records.IsSpace)
	quoted := bytes.TrimSuffix(text, []byte(","))
	for _, q := range quotes {
		if inner, ok := cutAround(quoted, q[0], q[1]); ok {
			return inner
		}
	}
	return text
}

func cutAround(text []byte, before, after string) (inner []byte, found bool) {
	inner, starts := bytes.CutPrefix(text, []byte(before))
	inner, ends := bytes.CutSuffix(inner, []byte(after))
	if !starts || !ends {
		return text, false
	}
	return bytes.TrimFunc(inner, records.IsSpace), true
}

// looksLikeHex reports whether text is hex, or is meant to be: it has a
// separator that base64 does not, or at most a slip or two among its digits.
func looksLikeHex(text []byte) bool {
	var digits, strays int
	var spaced bool
	var last rune
	for _, r := range string(text) {
		switch {
		case r == '=' || r == '+' || r == '/':
			return false
		case isDigit(r):
			digits++
		case isSeparator(r) || r == '[' || r == '{':
			spaced = spaced || r != '-'
		case !isHexDigit(r) && (last != '0' || r != 'x' && r != 'X'):
			strays++
		}
		last = r
	}
	return spaced || strays == 0 || strays <= min(2, len(text)/8) && digits >= len(text)/3
}

// hexGroup is a run of digits and the separators after it.
type hexGroup struct {
	prefixed    bool // by 0x
	digits, gap []byte
}

func hasHexPrefix(text []byte) bool {
	return len(text) >= 2 && text[0] == '0' && (text[1] == 'x' || text[1] == 'X')
}

func cutHexGroup(text []byte) (g hexGroup, rest []byte) {
	if g.prefixed = hasHexPrefix(text); g.prefixed {
		text = text[2:]
	}
	afterDigits := bytes.TrimLeftFunc(text, isHexDigit)
	rest = bytes.TrimLeftFunc(afterDigits, isSeparator)
	g.digits, g.gap = text[:len(text)-len(afterDigits)], afterDigits[:len(afterDigits)-len(rest)]
	return g, rest
}

// appendHex reads hex in groups. Unless certain says that it is hex, it refuses
// what may be a list of decimal numbers.
func appendHex(dst, text []byte, certain bool) ([]byte, error) {
	text, bracketed := cutAround(text, "[", "]")
	if !bracketed {
		text, bracketed = cutAround(text, "{", "}") // an array in C or Go
	}
	isList := bracketed || bytes.ContainsRune(text, ',')
	if isList && !certain && !bytes.ContainsFunc(text, func(r rune) bool { return !isDigit(r) && !isSeparator(r) }) {
		return nil, errors.New("the list may be of decimal numbers, which are not read: if it is hex, use --input hex")
	}
	first, rest := cutHexGroup(text)
	second, _ := cutHexGroup(rest)
	listOfBytes := first.prefixed && second.prefixed

	for rest := text; len(rest) > 0; {
		start := len(text) - len(rest)
		var g hexGroup
		g, rest = cutHexGroup(rest)
		if len(rest) > 0 && (len(g.digits) == 0 || len(g.gap) == 0) {
			return nil, strayError("hex", text, len(text)-len(rest)-len(g.gap))
		}
		if start > 0 && g.prefixed != listOfBytes {
			return nil, errors.New("invalid hex: write 0x once at the start, or before every byte")
		}
		if fault := g.fault(listOfBytes, len(rest) == 0); fault != "" {
			return nil, fmt.Errorf("invalid hex at character %d: %s", characterAt(text, start), fault)
		}
		if len(g.digits) == 1 {
			dst, _ = hex.AppendDecode(dst, []byte{'0', g.digits[0]})
		} else {
			dst, _ = hex.AppendDecode(dst, g.digits)
		}
	}

	if !first.prefixed && len(first.digits) >= 4 && len(first.digits) > len(second.digits) && setApart(first.gap, second.gap) {
		return nil, errors.New("the first group looks like the offset in a hex dump: give the bytes alone")
	}
	return dst, nil
}

// setApart reports whether the first gap is unlike the second, as after an offset.
func setApart(first, second []byte) bool {
	return bytes.HasPrefix(first, []byte(": ")) || len(second) > 0 && !bytes.Equal(first, second) && len(first) > 1
}

// fault says why a group cannot be read with certainty, or is empty.
func (g hexGroup) fault(listOfBytes, last bool) string {
	switch marks := bytes.TrimFunc(g.gap, records.IsSpace); {
	case len(g.digits) == 0:
		return "no digits"
	case listOfBytes && len(g.digits) > 2:
		return "in a list, each 0x number must be one byte"
	case !listOfBytes && len(g.digits)%2 != 0:
		return fmt.Sprintf("odd number of digits (%d); a byte takes two", len(g.digits))
	case utf8.RuneCount(marks) > 1, last && len(marks) > 0 && marks[0] != ',':
		return "a byte is missing after this group"
	}
	return ""
}

var (
	base64Padded      = base64.StdEncoding.Strict()
	base64Unpadded    = base64.RawStdEncoding.Strict()
	base64URLPadded   = base64.URLEncoding.Strict()
	base64URLUnpadded = base64.RawURLEncoding.Strict()
)

func appendBase64(dst, text []byte) ([]byte, error) {
	padded, unpadded, symbols := base64Padded, base64Unpadded, "+/"
	if bytes.ContainsAny(text, "-_") && !bytes.ContainsAny(text, symbols) {
		padded, unpadded, symbols = base64URLPadded, base64URLUnpadded, "-_"
	}
	digits := bytes.TrimRight(text, "=")
	encoding := padded
	if len(digits) == len(text) {
		encoding = unpadded
	}
	// The decoder would skip line ends, and so join two payloads.
	if packet, err := encoding.AppendDecode(dst, text); err == nil && !bytes.ContainsAny(text, "\r\n") {
		return packet, nil
	}
	stray := bytes.IndexFunc(digits, func(r rune) bool {
		return !isDigit(r) && (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && !strings.ContainsRune(symbols, r)
	})
	if stray >= 0 {
		return nil, strayError("base64", text, stray)
	}
	return nil, errors.New("invalid base64: it is cut short or wrongly padded")
}

// strayError shows one character only: the text may be part of a body with a secret.
func strayError(encoding string, text []byte, at int) error {
	_, size := utf8.DecodeRune(text[at:])
	return fmt.Errorf("invalid %s at character %d: unexpected %q", encoding, characterAt(text, at), text[at:at+size])
}

func characterAt(text []byte, offset int) int { return utf8.RuneCount(text[:offset]) + 1 }

// AddFlag declares --input.
func AddFlag(flags *pflag.FlagSet) *cli.Choice {
	input := cli.NewChoice(Auto, Hex, Base64, Raw)
	flags.Var(input, "input", "how payloads are written; raw is one packet of bytes on standard input")
	return input
}
