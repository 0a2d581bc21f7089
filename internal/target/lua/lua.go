// Package lua writes a spec's Wireshark dissector.
//
// A dissector is one file: the modules in runtime/, which are the same for every
// spec, and then the spec as Lua tables, which they walk. Tables, unlike code for
// each field, stay clear of Lua's limits on locals, upvalues and jumps. Only
// expressions and the programs of computed fields become code.
package lua

import (
	"embed"
	"path/filepath"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
	"github.com/meterwire/meterwire/internal/text/diag"
)

//go:embed runtime/*.lua
var runtime embed.FS

// modules returns the locals that the files in runtime/ become. Each can use spec
// and the modules before it.
func modules(spec *model.Spec) []string {
	var meaning []string
	if len(shownFields(spec)) > 0 {
		meaning = []string{"fraction", "computed"}
	}
	return slices.Concat(
		[]string{"exact", "bits", "checksum", "text", "coding", "number", "float", "time"},
		[]string{"Reader", "scalar", "list", "decode", "dispatch"},
		meaning,
		[]string{"fields", "tree", "preferences", "lorawan", "protocol"},
	)
}

// Emit returns the dissector of a spec, or no files and what Lua or Wireshark cannot express.
func Emit(spec *model.Spec) ([]emit.File, diag.List) {
	diags := check(spec)
	if diags.HasErrors() {
		return nil, diags
	}
	w := &writer{Printer: emit.Printer{Indent: "  "}, spec: spec}
	name := emit.Stem(spec.Pos.File) + ".lua"
	w.header(name)
	for _, module := range modules(spec) {
		source, err := runtime.ReadFile("runtime/" + strings.ToLower(module) + ".lua")
		if err != nil {
			diags.Errorf(spec.Pos, "internal error in target lua: %v", err)
			return nil, diags
		}
		w.Linef("")
		w.Linef("local %s = (function()\n%send)()", module, source)
	}
	w.layout()
	w.Linef("")
	w.Linef("protocol.register()")
	return []emit.File{{Name: name, Content: w.Bytes()}}, diags
}

type writer struct {
	emit.Printer
	spec *model.Spec
	// parts write the bodies of the functions that programs were too deep to hold.
	parts []func()
}

func (w *writer) header(file string) {
	w.Linef("-- %s", emit.Notice(w.spec.Pos.File))
	w.Linef("--")
	if w.spec.Doc != "" {
		for _, line := range emit.Wrap(w.spec.Doc, 90) {
			w.Linef("-- %s", line)
		}
		w.Linef("--")
	}
	w.Linef("-- A Wireshark dissector. Copy it to the personal Lua plugins folder and use Decode As, or run")
	w.Linef("--")
	w.Linef("--   tshark -X lua_script:%s -d udp.port==PORT,%s -V -r CAPTURE", file, protocolName(w.spec))
	w.Linef("--")
	w.Linef("-- The layout of the packets is at the end of this file.")
	w.Linef("")
	w.Linef("local spec = {enums = {}, params = {}, settings = {}, structs = {}, directions = {}, computed = {}, parts = {}}")
	w.Linef("spec.name = %s", quote(protocolName(w.spec)))
	w.Linef("spec.file = %s", quote(emit.OneLine(filepath.Base(w.spec.Pos.File))))
}
