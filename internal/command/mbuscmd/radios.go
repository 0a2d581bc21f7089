package mbuscmd

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"regexp"
)

// The lines of the programs that drive an RTL-SDR stick.

// rtlWmbusStart is [ALGORITHM;]MODE;CRC_OK;3OUTOF6OK; and is followed by TIME;RSSI;RSSI;ID;0xTELEGRAM.
var rtlWmbusStart = regexp.MustCompile(`^(?:[a-z0-9]{3};)?[CNRST][12][a-z]?;([01]);([01]);`)

// unwrapRtlWmbus takes the last field. Early versions lack some of the others, and
// some print the telegram with its CRCs before the one without.
func unwrapRtlWmbus(line []byte, crcOK, codingOK byte) ([]byte, error) {
	if crcOK != '1' || codingOK != '1' {
		return nil, errors.New("the receiver says that this telegram was damaged")
	}
	line = bytes.TrimRight(line, "; \t")
	last := bytes.TrimSpace(line[bytes.LastIndexByte(line, ';')+1:])
	if digits, ok := bytes.CutPrefix(last, []byte("0x")); ok && onlyHex(digits, "") {
		return digits, nil
	}
	return nil, errors.New("this line of rtl_wmbus does not end in a telegram, which is 0x and hex digits")
}

// rtl433Event is a line of rtl_433 -F json.
type rtl433Event struct {
	Model string `json:"model"`
	// Data is hex in an M-Bus event, and may be anything in those of other devices.
	Data json.RawMessage `json:"data"`
	// DataLength is only in the lines of version 23.11 and earlier.
	DataLength int `json:"data_length"`
}

func parseRtl433(line []byte) (event rtl433Event, ok bool) {
	ok = bytes.Contains(line, []byte(`"model"`)) && json.Unmarshal(line, &event) == nil && event.Model != ""
	return event, ok
}

func isRtl433(line []byte) bool {
	_, ok := parseRtl433(line)
	return ok
}

// unwrap passes over the other devices that rtl_433 hears, such as weather stations.
func (e rtl433Event) unwrap() (payload []byte, ok bool, err error) {
	if e.Model != "Wireless-MBus" {
		return nil, false, nil
	}
	frame, err := hex.AppendDecode(nil, bytes.Trim(e.Data, `"`))
	if err != nil || len(frame) == 0 {
		return nil, false, errors.New(`this line of rtl_433 has no telegram in hex under "data"`)
	}
	// Those versions leave the last CRC on a frame of format A, and take 2 off its length byte.
	const crcSize = 2
	if len(frame) == e.DataLength+crcSize && int(frame[0])+crcSize == e.DataLength-1 {
		frame = frame[:e.DataLength]
		frame[0] += crcSize
	}
	return hex.AppendEncode(nil, frame), true, nil
}
