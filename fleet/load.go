package fleet

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/sheet"
)

// Loader reads fleet files. Keep one to load a file again: its protocols remember what
// devices have told them, such as the formats of compact M-Bus frames.
type Loader struct {
	// Protocols are those that a file may name.
	Protocols []Protocol
	// LoadSpec, if it is set, lets a file name specs. It is called once for each, with
	// the spec's path and the fleet file's folder. Package specfleet has such a function.
	LoadSpec func(path, folder string) (Protocol, error)
}

// Load reads the fleet file at path, and the specs that it names. The error has a line
// for each fault, which starts with the file's name and line. It never holds a key.
func (l Loader) Load(path string) (*Fleet, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return l.Read(file, path)
}

// Read is like [Loader.Load] for a file that is not on disk. The path names it in
// errors, and specs are found relative to it.
func (l Loader) Read(r io.Reader, path string) (*Fleet, error) {
	rows, err := sheet.NewReader(r, sheet.Having(columnDevice, columnProtocol))
	if errors.Is(err, sheet.ErrNoHeader) {
		err = errors.New("no row names the columns device and protocol")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	f := &Fleet{devices: map[string]*setup{}, protocols: slices.Clone(l.Protocols)}
	file := &fileReader{
		fleet: f, rows: rows, device: rows.Column(columnDevice), protocol: rows.Column(columnProtocol),
		catalog: newCatalog(f.protocols, l.LoadSpec, filepath.Dir(path), rows.Columns),
	}
	if err := file.readRows(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if ignored := file.checkColumns(); len(ignored) > 0 {
		f.warnings = append(f.warnings, fmt.Sprintf("%s: columns that no protocol knows are ignored: %s", path, strings.Join(ignored, ", ")))
	}
	file.checkRepeats()
	if err := file.faults.err(path); err != nil {
		return nil, err
	}
	return f, nil
}

const (
	columnDevice   = "device"
	columnProtocol = "protocol"
)

// fileReader fills a fleet from the rows of its file.
type fileReader struct {
	fleet            *Fleet
	rows             *sheet.Reader
	device, protocol int // columns
	catalog          *catalog
	faults           faults

	// listed has each device's first row, and repeats the later ones that disagree with it.
	listed, repeats []listing
	settings        []byte // used again for each row
}

type listing struct {
	device string
	line   int
}

func (r *fileReader) readRows() error {
	for {
		row, err := r.rows.Next()
		if err == nil {
			r.add(row)
		} else if bad := new(sheet.RowError); errors.As(err, &bad) {
			r.faults.add(bad.Line, bad.Err)
		} else if errors.Is(err, io.EOF) {
			return nil
		} else {
			return err
		}
	}
}

func (r *fileReader) add(row sheet.Row) {
	device, err := deviceID(row.Cells[r.device])
	if err != nil {
		r.faults.addInRow(row, r.rows.Columns, fmt.Errorf("device %s: %w", printable.Quote(row.Cells[r.device]), err))
	} else if device == "" {
		r.faults.add(row.Line, errors.New("the device is missing"))
	}
	s, err := r.setupOf(row)
	if err != nil {
		r.faults.addInRow(row, r.rows.Columns, err)
	}
	switch first := r.fleet.devices[device]; {
	case device == "" || s == nil:
	case first == nil:
		device = strings.Clone(device) // or it would keep the whole row in memory
		r.fleet.devices[device] = s
		r.listed = append(r.listed, listing{device, row.Line})
	case first.protocol != s.protocol || !reflect.DeepEqual(first.decoder, s.decoder): // 10 is 10.0
		r.repeats = append(r.repeats, listing{device, row.Line})
	}
}

// maxShared ends the search for equal settings where each row has its own, such as a key.
const maxShared = 1 << 16

// setupOf opens a protocol once for rows with the same settings.
func (r *fileReader) setupOf(row sheet.Row) (*setup, error) {
	p, err := r.catalog.find(row.Cells[r.protocol])
	if p == nil {
		return nil, err
	}
	r.settings = r.settings[:0]
	for i, cell := range row.Cells {
		switch {
		case i == r.device || i == r.protocol:
		case p.takes[i]:
			r.settings = append(append(r.settings, cell...), 0)
		case cell != "" && len(p.strays[i]) <= maxFaults:
			p.strays[i] = append(p.strays[i], row.Line)
		}
	}
	if s := p.setups[string(r.settings)]; s != nil {
		return s, nil
	}
	settings := Settings{}
	for i, cell := range row.Cells {
		if column := r.rows.Columns[i]; p.takes[i] && cell != "" {
			var fault error
			if settings[column], fault = decimalPoints(cell, r.rows.Separator); fault != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", column, fault))
			}
		}
	}
	decoder, fault := p.Open(r.fleet, settings)
	if err = errors.Join(err, fault); err != nil {
		return nil, err
	}
	s := &setup{p.Protocol, decoder}
	if len(p.setups) < maxShared {
		p.setups[string(r.settings)] = s
	}
	return s, nil
}

// checkColumns refuses settings in the row of a protocol that does not take them, and returns
// the columns that none takes. Those are known only when all specs have been loaded.
func (r *fileReader) checkColumns() (ignored []string) {
	for i, column := range r.rows.Columns {
		if i == r.device || i == r.protocol || column == "" {
			continue
		}
		if !slices.ContainsFunc(r.catalog.entries, func(p *entry) bool { return p.takes[i] }) {
			ignored = append(ignored, printable.Quote(column))
			continue
		}
		for _, p := range r.catalog.entries {
			for _, line := range p.strays[i] {
				r.faults.add(line, fmt.Errorf("%s does not apply to %s: leave the cell empty", column, p.Name))
			}
		}
	}
	return ignored
}

func (r *fileReader) checkRepeats() {
	if len(r.repeats) == 0 {
		return
	}
	firstLines := map[string]int{}
	for _, repeat := range r.repeats {
		firstLines[repeat.device] = 0
	}
	for _, first := range r.listed {
		if _, repeated := firstLines[first.device]; repeated {
			firstLines[first.device] = first.line
		}
	}
	for _, repeat := range r.repeats {
		device := "the device"
		if !mayBeKey(repeat.device) {
			device = "device " + printable.Quote(repeat.device)
		}
		r.faults.add(repeat.line, fmt.Errorf("%s has another protocol or other settings in line %d", device, firstLines[repeat.device]))
	}
}
