package mbuscmd

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
)

var (
	// MODE;CRC_OK;3OUTOF6OK;TIME;RSSI;RSSI;ID;0xTELEGRAM, of which early versions lack some in the middle.
	rtlWmbusLine = regexp.MustCompile(`^[CNRST][12][a-z]?;([01]);([01]);(?:[^;]*;){1,4}?(?:0x)([0-9A-Fa-f]*)\s*$`)
	// A line of libmbus's debug output.
	libmbusLine = regexp.MustCompile(`^(?:\[[^]]*\]\s*)?(RECV|SEND) \((\d+)\):(.*)$`)
)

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
	if _, logged, found := bytes.Cut(line, []byte("telegram=")); found {
		// After the last bar is the time since the log began.
		if end := bytes.LastIndexByte(logged, '|'); end > 0 && !onlyHex(logged[end:], marks+" \t") {
			logged = logged[:end]
		}
		return bytes.Join(parts(logged), nil), true, nil
	}
	if m := rtlWmbusLine.FindSubmatch(line); m != nil {
		if m[1][0] != '1' || m[2][0] != '1' {
			return nil, false, errors.New("the receiver says that this telegram was damaged")
		}
		return m[3], true, nil
	}
	if m := libmbusLine.FindSubmatch(line); m != nil {
		bytesShown := parts(m[3])
		if size, _ := strconv.Atoi(string(m[2])); size != len(bytesShown) {
			return nil, false, fmt.Errorf("the line says %d bytes, and has %d", size, len(bytesShown))
		}
		// Requests and acknowledgements are no answers with data.
		return bytes.Join(bytesShown, []byte(" ")), string(m[1]) == "RECV" && len(bytesShown) > 1, nil
	}
	if bytes.ContainsAny(line, marks) && onlyHex(bytes.TrimPrefix(line, []byte("0x")), marks+" \t\"'") {
		return bytes.Join(parts(line), []byte(" ")), true, nil
	}
	if rest, isFormatB := bytes.CutPrefix(line, []byte("bY")); isFormatB && onlyHex(rest, "") {
		return rest, true, nil
	}
	return line, true, nil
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
