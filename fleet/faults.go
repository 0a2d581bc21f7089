package fleet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/sheet"
)

// maxFaults is how many faults of a file are named. A mistake in a whole column must not
// give a million lines.
const maxFaults = 1000

// columnKey is the one column that is meant to hold secrets.
const columnKey = "key"

type fault struct {
	line int
	text string
}

// faults gathers what is wrong with a file.
type faults struct {
	list    []fault
	hasMore bool
}

func (f *faults) add(line int, err error) {
	for text := range strings.SplitSeq(err.Error(), "\n") {
		if f.hasMore = len(f.list) == maxFaults; f.hasMore {
			return
		}
		f.list = append(f.list, fault{line, printable.Text(text)})
	}
}

// addInRow is for an error that may quote the row, in which a key may have slipped into another column.
func (f *faults) addInRow(row sheet.Row, columns []string, err error) {
	for i, cell := range row.Cells {
		if columns[i] != columnKey && mayBeKey(cell) && quotesPartOf(err.Error(), cell) {
			err = fmt.Errorf("%s: the cell is not valid, and is not shown because it looks like a key", columns[i])
			break
		}
	}
	f.add(row.Line, err)
}

// quotesPartOf allows for errors that cut a cell short or take it apart.
func quotesPartOf(message, cell string) bool {
	const enough = 6
	for i := range len(cell) - enough + 1 {
		if strings.Contains(message, cell[i:i+enough]) {
			return true
		}
	}
	return false
}

// mayBeKey reports whether text has a run of more hex digits than any EUI, however they are grouped.
func mayBeKey(text string) bool {
	const enough = 24
	run := 0
	for _, r := range strings.ReplaceAll(strings.ToLower(text), "0x", "") {
		switch {
		case '0' <= r && r <= '9', 'a' <= r && r <= 'f':
			if run++; run == enough {
				return true
			}
		case !strings.ContainsRune(" \t\u00a0:,-", r):
			run = 0
		}
	}
	return false
}

func (f *faults) err(path string) error {
	slices.SortStableFunc(f.list, func(a, b fault) int { return cmp.Compare(a.line, b.line) })
	var all []error
	for _, fault := range f.list {
		all = append(all, fmt.Errorf("%s:%d: %s", path, fault.line, fault.text))
	}
	if f.hasMore {
		all = append(all, fmt.Errorf("%s: there are more faults than these %d", path, maxFaults))
	}
	return errors.Join(all...)
}
