package load_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func TestImportsBringInWhatTheSpecUses(t *testing.T) {
	spec, diags, err := load.FS(fstest.MapFS{
		"gas/gas.yaml": {Data: []byte(`{meterwire: 1, package: gas, endian: big, import: [../lib/header.yaml, ../lib/units.yaml],
  messages: {Report: {fields: [{name: header, type: Header}, {name: total, type: u16}]}},
  vectors: [{name: a, source: constructed, message: Report, hex: 0100 01 0100, value: {header: {serial: 1, unit: m3}, total: 256}}]}`)},
		"lib/header.yaml": {Data: []byte(`{meterwire: 1, endian: little, import: units.yaml, params: {unused: {type: bool}},
  messages: {Header: {direction: uplink, fields: [{name: serial, type: u16}, {name: unit, type: u8, enum: Unit}]}, Report: {fields: []}}}`)},
		"lib/units.yaml": {Data: []byte(`{meterwire: 1, enums: {Unit: {1: m3}, Unused: {0: none}}}`)},
	}, "gas/gas.yaml")
	if spec == nil || len(diags) > 0 {
		t.Fatal(diags, err)
	}
	names := []string{}
	for _, st := range spec.Structs {
		names = append(names, st.Name)
	}
	if !slices.Equal(names, []string{"Report", "Header"}) || len(spec.Enums) != 1 || spec.Params != nil || spec.Dispatch(model.Uplink) != nil {
		t.Errorf("got the structs %v, %d enums, %d parameters and %d dispatches", names, len(spec.Enums), len(spec.Params), len(spec.Dispatches))
	}
}

func TestImportsStayInTheirFolder(t *testing.T) {
	top := t.TempDir()
	allowed := filepath.Join(top, "specs")
	if err := os.CopyFS(top, fstest.MapFS{"outside.yaml": {Data: []byte("meterwire: 1")}, "specs/sub/inside.yaml": {Data: []byte("meterwire: 1")}}); err != nil {
		t.Fatal(err)
	}
	faults := map[string]string{"sub/inside.yaml": "", "../outside.yaml": "it is outside", "sub": "not a regular file"}
	if os.Symlink("../outside.yaml", filepath.Join(allowed, "link.yaml")) == nil {
		faults["link.yaml"] = "escapes"
	}
	for name, fault := range faults {
		src := "{meterwire: 1, package: p, import: " + name + ", messages: {M: {fields: []}}}"
		spec, diags := load.File(filepath.Join(allowed, "s.yaml"), []byte(src), load.FromFolder(allowed))
		if (spec != nil) != (fault == "") || !strings.Contains(diags.String(), fault) {
			t.Errorf("importing %s gave %q, want %q", name, diags, fault)
		}
	}
}
