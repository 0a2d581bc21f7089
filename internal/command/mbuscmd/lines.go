package mbuscmd

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
)

// libmbusLine is a line of libmbus's debug output.
var libmbusLine = regexp.MustCompile(`^(?:\[[^]]*\]\s*)?(RECV|SEND) \((\d+)\):(.*)$`)

// marks set the parts of a telegram apart in wmbusmeters' logs and in forums.
const marks = "_|#"

// unwrap finds the telegram in a line that a receiver or another decoder has printed.
func unwrap(line []byte) (payload []byte, ok bool, err error) {
	if onlyHex(line, "") {
		return unwrapCUL(line), true, nil
	}
	line = bytes.TrimSpace(line)
	if bytes.HasPrefix(line, []byte("#")) && !onlyHex(line, marks+" \t") || string(line) == "#" {
		return nil, false, nil // a comment
	}
	if event, ok := parseRtl433(line); ok {
		return event.unwrap()
	}
	if _, logged, found := bytes.Cut(line, []byte("telegram=")); found {
		payload, err = unwrapWmbusmeters(logged)
		return payload, err == nil, err
	}
	if m := rtlWmbusStart.FindSubmatch(line); m != nil {
		payload, err = unwrapRtlWmbus(line, m[1][0], m[2][0])
		return payload, err == nil, err
	}
	if m := libmbusLine.FindSubmatch(line); m != nil {
		return unwrapLibmbus(string(m[1]), string(m[2]), parts(m[3]))
	}
	if bytes.ContainsAny(line, marks) && onlyHex(bytes.TrimPrefix(line, []byte("0x")), marks+" \t\"'") {
		return bytes.Join(parts(line), []byte(" ")), true, nil
	}
	if rest, isFormatB := bytes.CutPrefix(line, []byte("bY")); isFormatB && onlyHex(rest, "") {
		return rest, true, nil
	}
	return line, true, nil
}

// unwrapWmbusmeters takes what follows "telegram=". After the last bar may stand the
// time since the log began, or a remark. A part that starts with a digit is neither.
func unwrapWmbusmeters(logged []byte) ([]byte, error) {
	if bar := bytes.LastIndexByte(logged, '|'); bar > 0 {
		if last := bytes.TrimSpace(logged[bar+1:]); !onlyHex(last, marks+" \t") && !onlyHex(last[:1], "") {
			logged = logged[:bar]
		}
	}
	digits := bytes.Trim(bytes.Join(parts(logged), nil), `"'`)
	if len(digits) == 0 || !onlyHex(digits, "") {
		return nil, errors.New(`what follows "telegram=" is not hex`)
	}
	return digits, nil
}

func unwrapLibmbus(direction, count string, shown [][]byte) (payload []byte, ok bool, err error) {
	if size, _ := strconv.Atoi(count); size != len(shown) {
		return nil, false, fmt.Errorf("the line says %d bytes, and has %d", size, len(shown))
	}
	// Requests and acknowledgements are no answers with data.
	return bytes.Join(shown, []byte(" ")), direction == "RECV" && len(shown) > 1, nil
}

// unwrapCUL drops the b that a CUL stick puts before a telegram.
func unwrapCUL(digits []byte) []byte {
	if len(digits)%2 == 1 && len(digits) > 5 && digits[0] == 'b' && digits[3] == '4' {
		return digits[1:]
	}
	return digits
}

func parts(text []byte) [][]byte {
	return bytes.FieldsFunc(text, func(r rune) bool { return bytes.ContainsRune([]byte(marks+" \t"), r) })
}

// onlyHex reports whether text has nothing but hex digits and these others.
func onlyHex(text []byte, others string) bool {
	for _, c := range text {
		if letter := c | 0x20; (c < '0' || c > '9') && (letter < 'a' || letter > 'f') && bytes.IndexByte([]byte(others), c) < 0 {
			return false
		}
	}
	return true
}
