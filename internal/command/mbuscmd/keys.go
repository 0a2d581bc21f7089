package mbuscmd

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/reading/mbusmeter"
	"github.com/meterwire/meterwire/internal/text/sheet"
)

// No message here quotes a cell: with two columns swapped, any of them is a key.

// maxFaults is how many bad rows of a key file are named.
const maxFaults = 50

// meter is a row's device. Its manufacturer is empty if the row gives none.
type meter struct{ manufacturer, id string }

type keyRow struct {
	key  []byte
	line int
}

type keyFile map[meter]keyRow

func (f keyFile) lookUp(device mbus.Identity) []byte {
	if row, ok := f[meter{device.Manufacturer, device.ID}]; ok {
		return row.key
	}
	return f[meter{"", device.ID}].key
}

func loadKeys(path string) (keyFile, error) {
	file, err := os.Open(path)
	if err != nil {
		// The path is not shown, in case it is a key.
		if inner := new(fs.PathError); errors.As(err, &inner) {
			err = inner.Err
		}
		return nil, fmt.Errorf("--keys takes the path of a CSV file with the columns device and key: %w", err)
	}
	defer file.Close()
	keys, faults := readKeys(file)
	if len(faults) > maxFaults {
		faults = append(faults[:maxFaults], fmt.Errorf("and %d more", len(faults)-maxFaults))
	}
	for i, fault := range faults {
		faults[i] = fmt.Errorf("%s: %w", path, fault)
	}
	return keys, errors.Join(faults...)
}

func readKeys(src io.Reader) (keys keyFile, faults []error) {
	rows, err := sheet.NewReader(src, sheet.Having("device", "key"))
	if errors.Is(err, sheet.ErrNoHeader) {
		err = errors.New("no row names the columns device and key")
	}
	if err != nil {
		return nil, []error{err}
	}
	keys = keyFile{}
	device, key := rows.Column("device"), rows.Column("key")
	for {
		row, err := rows.Next()
		switch {
		case errors.Is(err, io.EOF):
			return keys, faults
		case errors.As(err, new(*sheet.RowError)):
			faults = append(faults, err)
		case err != nil:
			return nil, append(faults, err)
		default:
			if err := keys.add(row.Cells[device], row.Cells[key], row.Line); err != nil {
				faults = append(faults, &sheet.RowError{Line: row.Line, Err: err})
			}
		}
	}
}

func (f keyFile) add(device, digits string, line int) error {
	key, keyErr := mbusmeter.ParseKey(digits)
	if key == nil && keyErr == nil {
		return nil
	}
	m, err := parseMeter(device)
	switch {
	case err != nil:
		return fmt.Errorf("device: %w", err)
	case errors.Is(keyErr, sheet.ErrRounded):
		return fmt.Errorf("key: %w", keyErr)
	case keyErr != nil:
		return keyErr
	}
	if first, twice := f[m]; !twice {
		f[m] = keyRow{key, line}
	} else if !bytes.Equal(first.key, key) {
		return fmt.Errorf("meter %s has another key in line %d", m.id, first.line)
	}
	return nil
}

// parseMeter reads "12345678", or "KAM 12345678" where two makers use one number.
func parseMeter(cell string) (m meter, err error) {
	const letters, digits = 3, 8
	cell = strings.ToUpper(cell)
	if len(cell) >= letters+digits && strings.Trim(cell[:letters], "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == "" {
		m.manufacturer, cell = cell[:letters], cell[letters:]
	}
	id, err := sheet.Identifier(cell)
	if err != nil {
		return m, err
	}
	if id == "" || len(id) > digits || strings.Trim(id, "0123456789abcdef") != "" {
		return m, errors.New("want the meter's ID of 8 digits, as decode prints it")
	}
	// A spreadsheet drops leading zeros.
	m.id = strings.Repeat("0", digits-len(id)) + strings.ToUpper(id)
	return m, nil
}
