package mbuscmd

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/command/explain"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// layOutMBus shows what a telegram's spec leaves as bytes: the meter's identity, and its records.
func layOutMBus(packet []byte, fields iter.Seq[explain.Entry]) iter.Seq[explain.Entry] {
	var ci, end int
	for entry := range fields {
		switch entry.Field.Name {
		case "ci":
			ci = entry.Offset
		case "records", "counter_2":
			end = entry.Offset + entry.Size
		}
	}
	if end == 0 {
		return fields
	}
	telegram, size := decodeMBusStart(packet[ci:end])
	if telegram == nil {
		return fields
	}
	var entries []explain.Entry
	for entry := range fields {
		switch entry.Field.Name {
		case "id":
			entry.Value = telegram.ID
		case "manufacturer":
			entry.Value = telegram.Manufacturer
		case "counter_1", "counter_2":
			if i := slices.Index([]string{"counter_1", "counter_2"}, entry.Field.Name); i < len(telegram.Records) {
				entry.Value, entry.Unit = mbusValue(telegram.Records[i].Value), telegram.Records[i].Unit
			}
		case "records":
			rows := mbusRows{at: entry.Offset, entries: entries}
			rows.addRecords(telegram, packet[:ci+size])
			rows.add("(not read)", end-rows.at, "", "")
			entries = rows.entries
			continue
		}
		entries = append(entries, entry)
	}
	return slices.Values(entries)
}

// decodeMBusStart decodes application data up to its first bad record, and says how many bytes that is.
func decodeMBusStart(data []byte) (telegram *mbus.Telegram, size int) {
	for len(data) > 0 {
		telegram, err := mbus.Decode(data)
		var at *meterwire.Error
		if !errors.As(err, &at) {
			return telegram, len(data)
		}
		data = data[:max(min(at.Offset, len(data)-1), 0)]
	}
	return nil, 0
}

// mbusRows lays entries end to end.
type mbusRows struct {
	at      int
	entries []explain.Entry
}

func (r *mbusRows) add(path string, size int, value, unit string) {
	if size > 0 {
		r.entries = append(r.entries, explain.Entry{Path: path, Offset: r.at, Size: size, Value: value, Unit: unit})
		r.at += size
	}
}

// addRecords takes the packet up to the end of the telegram's last record or filler.
func (r *mbusRows) addRecords(telegram *mbus.Telegram, packet []byte) {
	const filler = "\x2f"
	addFiller := func() {
		rest := packet[min(r.at, len(packet)):]
		r.add("(filler)", len(rest)-len(bytes.TrimLeft(rest, filler)), "", "")
	}
	r.add("encrypted", len(telegram.Encrypted), mbusValue(mbus.Bytes(telegram.Encrypted)), "")
	for i, record := range telegram.Records {
		addFiller()
		path := fmt.Sprintf("records[%d].", i)
		if len(record.VIF) == 0 {
			r.add(path+"dif", len(record.DIF), record.Quantity, "")
		} else {
			r.add(path+"dif", len(record.DIF), describeDIF(record), "")
			r.add(path+"vif", len(record.VIF), describeVIF(record), "")
		}
		r.add(path+"data", len(record.Data), mbusValue(record.Value), record.Unit)
	}
	addFiller()
}

func describeDIF(record mbus.Record) string {
	text := string(record.Function)
	if record.Storage != 0 {
		text += fmt.Sprint(", storage ", record.Storage)
	}
	if record.Tariff != 0 {
		text += fmt.Sprint(", tariff ", record.Tariff)
	}
	if record.Subunit != 0 {
		text += fmt.Sprint(", subunit ", record.Subunit)
	}
	return text
}

func describeVIF(record mbus.Record) string {
	quantity := record.Quantity
	if record.Of != "" {
		quantity += " of " + record.Of
	}
	return strings.Join(append([]string{quantity}, record.Qualifiers...), ", ")
}

func mbusValue(value mbus.Value) string {
	switch v := value.(type) {
	case mbus.Bytes:
		return explain.BytesValue(hex.EncodeToString(v), len(v))
	case mbus.Text:
		return `"` + printable.Text(string(v)) + `"`
	case mbus.Invalid:
		return "null (" + string(v) + ")"
	}
	return value.String()
}
