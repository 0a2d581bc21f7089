package input

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/records"
	"github.com/meterwire/meterwire/internal/text/sheet"
	"github.com/meterwire/meterwire/internal/text/textin"
)

// The usual words for each column, as plainName gives them. The first that a header has counts.
var (
	hexNames     = strings.Fields("payloadhex hexpayload datahex rawhex hex")
	base64Names  = strings.Fields("payloadbase64 base64payload database64 base64 payloaddata")
	payloadNames = slices.Concat(hexNames, base64Names, strings.Fields("frmpayload rawpayload payloadraw payload rawdata data raw frame packet telegram"))
	deviceNames  = strings.Fields("deveui deviceeui eui imei device deviceid devid meter meterid devicename")
	portNames    = strings.Fields("fport port frameport")
	timeNames    = strings.Fields("receivedat receivedatutc timestampiso timestamputc timeutc datetimeutc timestamp datetime time received reportedat recvtime rxtime ts createdat date")
	kindNames    = strings.Fields("direction event messagetype type")
)

// plainName keeps the letters and digits after the last dot, so that "Payload (hex)" is
// "payloadhex" and "uplink_message.f_port" is "fport".
func plainName(column string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, column[strings.LastIndexByte(strings.TrimRight(column, "."), '.')+1:])
}

// column is a column of the table. One that the table lacks has no name.
type column struct {
	index int
	name  string // as plainName gives it
}

func findColumn(header []string, names ...string) column {
	for _, name := range names {
		if i := slices.IndexFunc(header, func(column string) bool { return plainName(column) == name }); i >= 0 {
			return column{i, name}
		}
	}
	return column{}
}

func (c column) of(row sheet.Row) string {
	if c.name == "" {
		return ""
	}
	return row.Cells[c.index]
}

// isHeader wants two known columns, because one word can be a payload in base64.
func isHeader(header []string) bool {
	known := 0
	for _, names := range [][]string{payloadNames, deviceNames, portNames, timeNames} {
		if len(header) > 1 && findColumn(header, names...).name != "" {
			known++
		}
	}
	return known >= 2
}

// hasHeader reports whether the input has a header row, with no more than a title above it.
func hasHeader(head []byte) bool {
	const maxTitle = 20
	text, _ := io.ReadAll(textin.NewReader(bytes.NewReader(head))) // an error will come again
	var top []byte
	for line := range bytes.Lines(text) {
		packet, err := hex.AppendDecode(nil, bytes.TrimSpace(line))
		if err == nil && len(packet) > 0 || records.HoldsJSON(line) || bytes.Count(top, []byte("\n")) > maxTitle {
			break
		}
		top = append(top, line...)
	}
	_, err := sheet.NewReader(bytes.NewReader(top), isHeader)
	return !errors.Is(err, sheet.ErrNoHeader)
}

// table reads CSV with a packet in each row.
type table struct {
	payload, device, port, time, date, kind, simulated column

	encoding  string
	sawBase64 bool
	sawNoZone bool
}

func newTable(header []string, encoding string) *table {
	t := &table{
		payload: findColumn(header, payloadNames...), device: findColumn(header, deviceNames...),
		port: findColumn(header, portNames...), time: findColumn(header, timeNames...), date: findColumn(header, "date"),
		kind: findColumn(header, kindNames...), simulated: findColumn(header, "simulated"),
		encoding: encoding,
	}
	if encoding == Auto && slices.Contains(hexNames, t.payload.name) {
		t.encoding = Hex
	} else if encoding == Auto && slices.Contains(base64Names, t.payload.name) {
		t.encoding = Base64
	}
	return t
}

func tableRecords(r io.Reader, encoding string) source {
	return func(yield func(Record, error) bool) {
		rows, err := sheet.NewReader(r, isHeader)
		if err != nil {
			yield(Record{}, err)
			return
		}
		t := newTable(rows.Columns, encoding)
		if t.payload.name == "" {
			yield(Record{}, fmt.Errorf("line %d: the header names no column of payloads: call it payload", rows.HeaderLine))
			return
		}
		for {
			row, err := rows.Next()
			var record Record
			var bad *sheet.RowError
			switch {
			case errors.As(err, &bad):
				record.Line, record.Err = bad.Line, bad.Err
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				yield(Record{}, err)
				return
			default:
				record.Line, record.Row = row.Line, new(meterwire.Uplink)
				record.Err = t.read(row, record.Row)
			}
			if cli.IsWarning(record.Err) {
				if !yield(record, nil) {
					return
				}
				record.Err = nil
			}
			if !errors.Is(record.Err, meterwire.ErrNotUplink) && !yield(record, nil) {
				return
			}
		}
	}
}

// read fills uplink. It does so with a warning too.
func (t *table) read(row sheet.Row, uplink *meterwire.Uplink) (err error) {
	if t.isOtherEvent(t.kind.of(row)) {
		return meterwire.ErrNotUplink
	}
	if cell := t.port.of(row); cell != "" {
		// A column with gaps often becomes one of decimals.
		port, err := strconv.ParseUint(strings.TrimSuffix(strings.TrimSuffix(cell, ".0"), ",0"), 10, 8)
		if err != nil {
			return fmt.Errorf("port %s: want a whole number from 0 to 255", printable.Quote(cell))
		}
		if uplink.Port = uint8(port); port == 0 {
			return meterwire.ErrNotUplink
		}
	}
	if uplink.Payload, err = t.readPayload(t.payload.of(row)); err != nil {
		return fmt.Errorf("payload: %w", err)
	}
	if uplink.Port == 0 && len(uplink.Payload) == 0 {
		return meterwire.ErrNotUplink
	}
	if uplink.Device, err = t.readDevice(t.device.of(row)); err != nil {
		return fmt.Errorf("device %s: %w", printable.Quote(t.device.of(row)), err)
	}
	uplink.Simulated = !slices.Contains([]string{"", "false", "0", "no"}, strings.ToLower(t.simulated.of(row)))
	return t.readTime(row, uplink)
}

// isOtherEvent knows the words for downlinks and joins, and the numbers by which
// ThingPark's export marks all that is no uplink.
func (t *table) isOtherEvent(cell string) bool {
	cell = strings.ToLower(cell)
	return strings.Contains(cell, "down") || strings.Contains(cell, "join") ||
		t.kind.name == "direction" && len(cell) == 1 && "1" <= cell && cell <= "5"
}

func (t *table) readPayload(cell string) ([]byte, error) {
	if _, err := sheet.Identifier(cell); err != nil && t.encoding != Base64 {
		return nil, err
	}
	packet, readAs, err := AppendPayload(nil, []byte(cell), t.encoding)
	if err != nil || t.encoding != Auto || len(packet) == 0 {
		return packet, err
	}
	if _, notBase64 := appendBase64(nil, []byte(cell)); readAs == Hex && t.sawBase64 && notBase64 == nil {
		return nil, errors.New("it may be hex, or base64 like those above it: say which with --input")
	}
	t.sawBase64 = t.sawBase64 || readAs == Base64
	return packet, nil
}

// readDevice gives an EUI or an IMEI as bodies do, and leaves any other name, such as a UUID, as it is.
func (t *table) readDevice(cell string) (string, error) {
	const euiDigits, imeiDigits = 16, 15
	digits, err := sheet.Identifier(cell)
	switch isHex := strings.Trim(digits, "0123456789abcdef") == ""; {
	case err != nil || cell == "":
		return "", err
	case isHex && len(digits) == euiDigits:
		return digits, nil
	case strings.HasSuffix(t.device.name, "eui"):
		return "", errors.New("want 16 hex digits; a spreadsheet may have dropped leading zeros")
	case isHex && t.device.name == "imei":
		return strings.Repeat("0", max(imeiDigits-len(digits), 0)) + digits, nil
	}
	return cell, nil
}
