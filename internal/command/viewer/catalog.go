package viewer

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/command/specfile"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/spec"
)

// catalog has the protocols that the page can choose: the built-in ones, and the one spec that was given.
type catalog struct {
	// given is what the command line has chosen, and first the name of its PROTOCOL, if any.
	given protocol.Choices
	first string
	// importRoot is that of the spec, if first is a path.
	importRoot string

	mu       sync.Mutex
	versions map[string]*version
	draft    *specfile.Draft // nil unless first is a path
}

// version is a protocol as it was loaded at one time. It never changes.
type version struct {
	id       string
	name     string
	isFile   bool
	protocol protocol.Protocol
	// codec runs the spec as its vectors do, with external fields as bytes. It is nil
	// if the spec has never loaded, and is that of an earlier version if stale is set.
	codec       *engine.Codec
	stale       bool
	diagnostics diagnostics
}

func newCatalog(given protocol.Choices) *catalog {
	return &catalog{given: given, versions: map[string]*version{}}
}

// startWith takes the PROTOCOL argument. A spec with mistakes is welcome, since the page shows them.
func (c *catalog) startWith(name, importRoot string) error {
	c.first, c.importRoot = name, importRoot
	if _, ok := protocol.BuiltIn(name); ok {
		return nil
	}
	c.draft = specfile.LoadDraft(name, importRoot)
	switch err := c.draft.Err; {
	case err == nil:
		c.versions[name] = fileVersion(name, c.draft, new(version))
		return nil
	case !errors.Is(err, fs.ErrNotExist):
		return err
	case strings.ContainsAny(name, `./\`):
		return cli.Usagef("there is no spec at %s", printable.Clip(name, 200))
	}
	return cli.Usagef("unknown protocol %s: give the path of a spec, or one of %s", printable.Quote(name), strings.Join(protocol.Names(), ", "))
}

// checkFlags tries the command line on its protocol, or else each flag on the protocols that have it.
func (c *catalog) checkFlags() error {
	if c.first != "" {
		v, err := c.find(c.first)
		if err == nil && v.codec != nil {
			_, err = v.protocol.OpenWith(v.codec.Spec, c.given)
		}
		return err
	}
	if g := c.given; g.Port.Present || g.Downlink || g.Message != "" || g.Params != nil {
		return cli.Usagef("--port, --downlink, --message and --param need a PROTOCOL")
	}
	for _, name := range protocol.Names() {
		p, _ := protocol.BuiltIn(name)
		own := maps.Clone(c.given.Own)
		maps.DeleteFunc(own, func(flag string, _ []string) bool { return ownFlag(p, flag) == nil })
		if len(own) == 0 {
			continue
		}
		v, err := c.find(name)
		if err == nil {
			_, err = p.OpenWith(v.codec.Spec, protocol.Choices{Own: own})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

type protocolList struct {
	First     string         `json:"first"`
	Protocols []protocolItem `json:"protocols"`
}

type protocolItem struct {
	Name    string `json:"name"`
	Label   string `json:"label"`
	Summary string `json:"summary"`
}

func (c *catalog) list() protocolList {
	list := protocolList{First: c.first}
	if c.first != "" && !slices.Contains(protocol.Names(), c.first) {
		list.Protocols = append(list.Protocols, protocolItem{c.first, printable.Text(filepath.Base(c.first)), printable.Text(c.first)})
	}
	for _, name := range protocol.Names() {
		p, _ := protocol.BuiltIn(name)
		list.Protocols = append(list.Protocols, protocolItem{name, name, p.Summary})
	}
	return list
}

// find returns the newest version of a protocol. The name is never used as a path.
func (c *catalog) find(name string) (*version, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if v := c.versions[name]; v != nil {
		if v.isFile && c.draft.Changed() {
			c.reload()
		}
		return c.versions[name], nil
	}
	p, ok := protocol.BuiltIn(name)
	if !ok {
		return nil, fmt.Errorf("the viewer has no protocol %s", printable.Quote(name))
	}
	loaded, faults, err := load.FS(spec.FS, p.Spec)
	if loaded == nil {
		return nil, errors.Join(err, errors.New(faults.String()))
	}
	c.versions[name] = &version{id: rand.Text(), name: name, protocol: p, codec: engine.New(loaded)}
	return c.versions[name], nil
}

// saveTime is how long an editor may leave a file missing or half written without the page showing that.
const saveTime = 100 * time.Millisecond

func (c *catalog) reload() {
	c.draft = specfile.LoadDraft(c.first, c.importRoot)
	if c.draft.Spec == nil {
		if time.Sleep(saveTime); c.draft.Changed() {
			c.draft = specfile.LoadDraft(c.first, c.importRoot)
		}
	}
	c.versions[c.first] = fileVersion(c.first, c.draft, c.versions[c.first])
}

func fileVersion(path string, d *specfile.Draft, last *version) *version {
	v := &version{id: rand.Text(), name: path, isFile: true, diagnostics: diagnosticsOf(path, d)}
	if d.Spec == nil {
		v.protocol, v.codec, v.stale = last.protocol, last.codec, last.codec != nil
	} else {
		v.protocol, v.codec = protocol.FromSpec(path, d.Spec), engine.New(d.Spec)
	}
	return v
}
