// Package specfleet lets a fleet file name specs, for meters that have no generated code.
//
// A spec's parameters are its columns. If it has M-Bus fields, it also takes the columns
// of the protocol mbus. Any other external field is plain bytes.
package specfleet

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/fleet/internal/mbusrow"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Loader returns a function for [fleet.Loader.LoadSpec].
//
// A spec may import the files in importRoot and below. If that is empty, it is the Go
// module that holds the spec, or else the fleet file's folder, or else the spec's own.
func Loader(importRoot string) func(path, folder string) (fleet.Protocol, error) {
	shared := new(mbusrow.Shared)
	return func(path, folder string) (fleet.Protocol, error) {
		loaded, err := loadSpec(path, cmp.Or(importRoot, load.DefaultRoot(path, folder)))
		if err != nil {
			return fleet.Protocol{}, err
		}
		s, err := compile(path, loaded, shared)
		if err != nil {
			return fleet.Protocol{}, err
		}
		return fleet.Protocol{Name: path, Columns: slices.Concat(s.params, s.mbusColumns), Open: s.open}, nil
	}
}

func loadSpec(path, importRoot string) (*model.Spec, error) {
	// Opening a named pipe would wait for a writer.
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("there is no spec at %s", path)
	}
	src, err := load.ReadFile(path)
	if err != nil {
		return nil, err
	}
	loaded, diagnostics := load.File(path, src, load.FromFolder(importRoot))
	if loaded == nil {
		return nil, errors.New(strings.TrimSpace(diagnostics.Errors().String()))
	}
	return loaded, nil
}

// spec is compiled once, for all its devices.
type spec struct {
	path  string
	codec *engine.Codec
	// only is the message of a spec that has no uplinks.
	only                   *model.Struct
	needsPort, hasReadings bool
	params, mbusColumns    []string
	mbus                   *mbusrow.Shared
}

const (
	mbusFrame   = "github.com/meterwire/meterwire/hayen/mbus.Frame"
	mbusRecords = "github.com/meterwire/meterwire/hayen/mbus.Records"
)

var externals = engine.Externals{
	mbusFrame:   func() engine.External { return new(mbus.Frame) },
	mbusRecords: func() engine.External { return new(mbus.Records) },
}

func compile(path string, loaded *model.Spec, shared *mbusrow.Shared) (*spec, error) {
	s := &spec{path: path, codec: engine.NewWithExternals(loaded, externals), mbus: shared}
	s.hasReadings = slices.ContainsFunc(loaded.Messages(), func(st *model.Struct) bool { return st.Message.Readings != nil })
	if uplinks := loaded.Dispatch(model.Uplink); uplinks != nil {
		s.needsPort = uplinks.ByPort
	} else {
		free := slices.DeleteFunc(slices.Clone(loaded.Messages()), func(st *model.Struct) bool { return st.Message.Direction != model.FreeStanding })
		if len(free) != 1 {
			return nil, fmt.Errorf("%s does not say which messages a device sends: give them direction: uplink", path)
		}
		s.only = free[0]
	}
	for _, p := range loaded.Params {
		if p != loaded.PortParam() {
			s.params = append(s.params, p.Name)
		}
	}
	for _, setting := range loaded.Settings {
		s.params = append(s.params, setting.Name)
	}
	if uses(loaded, mbusFrame) {
		s.mbusColumns = []string{mbusrow.ColumnKey, mbusrow.ColumnTimeZone, mbusrow.ColumnFraming}
	} else if uses(loaded, mbusRecords) {
		s.mbusColumns = []string{mbusrow.ColumnTimeZone}
	}
	for _, name := range s.params {
		if name == "device" || name == "protocol" || slices.Contains(s.mbusColumns, name) {
			return nil, fmt.Errorf("%s has a parameter %s, which is the name of another column: rename it", path, name)
		}
	}
	return s, nil
}

func uses(loaded *model.Spec, external string) bool {
	for _, st := range loaded.Structs {
		for _, f := range st.Members() {
			if t, ok := f.Type.(*model.External); ok && engine.ExternalName(t) == external {
				return true
			}
		}
	}
	return false
}
