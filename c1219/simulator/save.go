package simulator

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// FormatTables returns a file from which [ParseConfig] gives these tables, read-only.
// It leaves out an ST52 that shows no real time, since a simulated clock cannot run
// from that. It fails if the tables are beyond the limits of such a file.
func FormatTables(contents map[meter.Table][]byte) ([]byte, error) {
	const bytesPerLine = 48
	file := []byte("version: 1\ntables:\n")
	for _, id := range slices.SortedFunc(maps.Keys(contents), compareTables) {
		data := contents[id]
		if format, err := tables.MeterFormat(contents[configTable]); err == nil && id == clockTable {
			if _, err := tables.ClockTime(data, format); err != nil {
				continue
			}
		}
		if len(data) > 0 && len(data) <= bytesPerLine {
			file = fmt.Appendf(file, "  %v: {read_only: true, hex: %x}\n", id, data)
			continue
		}
		file = fmt.Appendf(file, "  %v:\n    read_only: true\n    size: %d\n", id, len(data))
		if data = bytes.TrimRight(data, "\x00"); len(data) > 0 {
			file = append(file, "    hex: |\n"...)
		}
		for line := range slices.Chunk(data, bytesPerLine) {
			file = fmt.Appendf(file, "      %x\n", line)
		}
	}
	if _, err := ParseConfig("the tables file", file); err != nil {
		return nil, err
	}
	return file, nil
}

func compareTables(a, b meter.Table) int {
	first, _ := a.ID() // ParseConfig refuses a table that has none
	second, _ := b.ID()
	return cmp.Compare(first, second)
}
