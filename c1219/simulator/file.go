package simulator

import (
	"encoding"
	"errors"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

// The limits of a file, in bytes.
const (
	maxTableSize    = 1 << 20
	maxTotalSize    = 16 << 20
	maxResponseSize = 255
)

// ParseConfig reads a YAML file of tables and procedures, of at most 2 MiB:
//
//	version: 1
//	byte_order: big       # or little, the default
//	time_format: seconds  # or bcd, minutes, or binary, the default
//	tables:
//	  ST5: {text: "PUMP HOUSE 4", size: 20}
//	  MT67: {hex: 0104 1e10, size: 10240, read_only: true}
//	procedures:
//	  MP3: {result: 0, hex: beef}
//
// A table is filled with zeros up to its size. The error has a line for each
// fault, which starts with name, the line and the column.
func ParseConfig(name string, src []byte) (Config, error) {
	file, root, err := yamlfile.Parse(name, src, "byte_order", "time_format", "tables", "procedures")
	if err != nil {
		return Config{}, err
	}
	config := Config{Format: parseFormat(root), Tables: map[meter.Table]Table{}, Procedures: map[meter.Procedure]Procedure{}}
	places, room := map[meter.Table]yamlfile.Value{}, maxTotalSize
	eachNamed(root.Get("tables"), func(id meter.Table, entry yamlfile.Entry) {
		if room < 0 {
			return
		}
		table := parseTable(entry.Value)
		config.Tables[id], places[id] = table, entry.Key
		if room -= len(table.Data); room < 0 {
			entry.Key.Errorf("the tables come to more than %d MiB", maxTotalSize>>20)
		}
	})
	eachNamed(root.Get("procedures"), func(id meter.Procedure, entry yamlfile.Entry) {
		config.Procedures[id] = parseProcedure(entry.Value)
	})
	if file.Err() == nil {
		var fault *tableError
		if _, err := New(config); errors.As(err, &fault) {
			places[fault.table].Errorf("%v", err)
		} else if err != nil {
			root.Errorf("%v", err)
		}
	}
	if err := file.Err(); err != nil {
		return Config{}, err
	}
	return config, nil
}

func parseFormat(root yamlfile.Mapping) meter.Format {
	var format meter.Format
	if order := root.Get("byte_order"); order.Present() {
		format = meter.Format{BigEndian: order.Choice("little", "big") == 1, Time: meter.TimeBinary}
	}
	if layout := root.Get("time_format"); layout.Present() {
		format.Time = meter.TimeBCD + meter.TimeFormat(layout.Choice("bcd", "binary", "minutes", "seconds"))
	}
	return format
}

// eachNamed visits the entries of a mapping whose keys name tables or procedures.
func eachNamed[ID comparable, P interface {
	*ID
	encoding.TextUnmarshaler
}](section yamlfile.Value, visit func(ID, yamlfile.Entry)) {
	if section.IsEmpty() {
		return
	}
	seen := map[ID]bool{}
	for _, entry := range section.Mapping().Entries {
		var id ID
		switch {
		case !entry.Key.Scalar(func(text string) error { return P(&id).UnmarshalText([]byte(text)) }):
		case seen[id]:
			entry.Key.Errorf("%v is given twice", id)
		default:
			seen[id] = true
			visit(id, entry)
		}
	}
}

func parseTable(value yamlfile.Value) Table {
	keys := value.Mapping("hex", "text", "size", "read_only")
	table := Table{Data: parseContents(keys, maxTableSize), ReadOnly: keys.Get("read_only").Bool()}
	if !keys.Get("hex").Present() && !keys.Get("text").Present() {
		keys.Need("size")
	}
	keys.Get("size").Scalar(func(text string) error {
		size, err := yamlfile.ParseInt(text, 0, maxTableSize)
		if err != nil {
			return err
		}
		if int(size) < len(table.Data) {
			return errors.New("less than the bytes given")
		}
		table.Data = append(table.Data, make([]byte, int(size)-len(table.Data))...)
		return nil
	})
	return table
}

func parseProcedure(value yamlfile.Value) Procedure {
	keys := value.Mapping("result", "hex", "text")
	result, data := meter.ProcedureResult(keys.Get("result").Int(0, 255)), parseContents(keys, maxResponseSize)
	return func([]byte) (meter.ProcedureResult, []byte) { return result, data }
}

func parseContents(keys yamlfile.Mapping, limit int) []byte {
	hex, text := keys.Get("hex"), keys.Get("text")
	if hex.Present() && text.Present() {
		text.Errorf("give hex or text, not both")
		return nil
	}
	data := append(hex.Hex(), text.ASCII()...)
	if len(data) > limit {
		keys.Errorf("%d bytes are more than the %d allowed", len(data), limit)
	}
	return data
}
