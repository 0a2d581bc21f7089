package fleet

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/text/printable"
)

// catalog finds the protocols that the rows of one file name.
type catalog struct {
	loadSpec func(path, folder string) (Protocol, error)
	folder   string
	columns  []string
	choices  string

	entries []*entry
	// byName is by a protocol's name in lower case, and byPath by a spec's path. A spec
	// that could not be loaded is nil.
	byName, byPath map[string]*entry
}

// entry is a protocol, and what the rows so far have done with it.
type entry struct {
	*Protocol
	// takes says which of the file's columns are its settings. For the others,
	// strays has the lines in which they are not empty.
	takes  []bool
	strays [][]int
	// setups is by the text of the settings.
	setups map[string]*setup
}

func newCatalog(protocols []Protocol, loadSpec func(path, folder string) (Protocol, error), folder string, columns []string) *catalog {
	c := &catalog{loadSpec: loadSpec, folder: folder, columns: columns, byName: map[string]*entry{}, byPath: map[string]*entry{}}
	var choices []string
	for i := range protocols {
		c.byName[strings.ToLower(protocols[i].Name)] = c.add(&protocols[i])
		choices = append(choices, protocols[i].Name)
	}
	if loadSpec != nil {
		choices = append(choices, "the path of a spec that ends in .yaml")
	}
	c.choices = strings.Join(choices, ", ")
	return c
}

func (c *catalog) add(p *Protocol) *entry {
	e := &entry{Protocol: p, strays: make([][]int, len(c.columns)), setups: map[string]*setup{}}
	for _, column := range c.columns {
		e.takes = append(e.takes, column != columnDevice && column != columnProtocol && slices.Contains(p.Columns, column))
	}
	c.entries = append(c.entries, e)
	return e
}

// find returns neither an entry nor an error for a spec whose faults it has given before.
func (c *catalog) find(cell string) (*entry, error) {
	name := strings.ToLower(cell)
	switch e := c.byName[name]; {
	case e != nil:
		return e, nil
	case cell == "":
		return nil, errors.New("the protocol is missing")
	case !strings.HasSuffix(name, ".yaml") && !strings.HasSuffix(name, ".yml"):
		return nil, fmt.Errorf("unknown protocol %s: want one of %s", printable.Quote(cell), c.choices)
	case c.loadSpec == nil:
		return nil, fmt.Errorf("this program does not load specs: want one of %s", c.choices)
	}
	path := filepath.Clean(filepath.FromSlash(strings.ReplaceAll(cell, `\`, "/")))
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.folder, path)
	}
	if e, tried := c.byPath[path]; tried {
		return e, nil
	}
	p, err := c.loadSpec(path, c.folder)
	if err != nil {
		c.byPath[path] = nil
		return nil, err
	}
	c.byPath[path] = c.add(&p)
	return c.byPath[path], nil
}
