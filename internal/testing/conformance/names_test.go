package conformance

import (
	"flag"
	"fmt"
	"go/scanner"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/target/emit"
)

var allNames = flag.Bool("names", false, "try every name that generated code uses, and not just a few")

// namedSpec gives the name $field every role that a field can have, and $Type to a message.
const namedSpec = `meterwire: 1
package: $package
endian: big
enums: {Kinds: {0: $field, 1: second}}
params: {$param: {enum: Kinds}}
structs:
  Counted: {fields: [{name: $field, type: u32}, {name: parts, type: Tagged, count: $field}]}
  Tagged: {fields: [{name: $field, type: bcd, size: 1}, {name: body, switch: $field, cases: {1: Listed, 2: Summed, 3: Counted}}]}
  Listed: {fields: [{name: amount, type: u32}, {name: $field, type: u16, scale: 0.1, total_size: amount}]}
  Summed:
    fields:
      - {name: foreign, external: $External, size: 2}
      - {name: dated, calendar: {base_year: 0}, fields: [{name: year, type: u8}, {name: month, type: u8}, {name: day, type: u8}]}
      - name: $field
        type: u16
        checksum: {switch: $param, cases: {$field: {algorithm: sum, over: foreign}, second: {algorithm: CRC-16/ARC, over: foreign}}}
messages:
  $Type:
    direction: uplink
    ports: [1]
    scan: true
    fields:
      - {name: mark, type: u8, const: 1}
      - {bits: u16, fields: [{name: $field, at: 0-3}]}
      - {name: inner, type: Counted, if: $field > 1}
      - {name: stamp, type: u32, epoch: unix}
      - {name: ratio, type: f32}
vectors:
  - {name: good, source: constructed, message: $Type, hex: 01 0000 00000001 00000000, value: {$field: 0, stamp: 1, ratio: 0}}
`

// TestAwkwardNames names things after the identifiers in generated code. Each
// spec must either be refused or compile.
func TestAwkwardNames(t *testing.T) {
	typeCheck := newModule(t, t.TempDir()).typeChecker()
	if typeCheck([]emit.File{{Name: "bad.go", Content: []byte("package p; func f() { len := 1; _ = len(\"\") }")}}) == nil {
		t.Fatal("the type checker misses a hidden built-in")
	}
	try := func(names ...string) (files []emit.File) {
		defaults := []string{"$package", "meter", "$field", "reading", "$param", "variety", "$Type", "Report", "$External", "Blob"}
		fill := strings.NewReplacer(append(names, defaults...)...).Replace
		spec, _ := load.Spec("names.yaml", []byte(fill(namedSpec)))
		if spec == nil {
			return nil
		}
		files = generate(t, spec)
		blob := strings.ReplaceAll(fmt.Sprintf(blobSource, spec.Package), "Blob", fill("$External"))
		for _, problem := range typeCheck(append(files, emit.File{Name: "blob.go", Content: []byte(blob)})) {
			t.Errorf("with %s: %s", names, problem)
		}
		return files
	}
	words := strings.Fields("type string len err wire time fault")
	for _, word := range words {
		if try("$field", word, "$param", word, "$Type", camelCase(word)) == nil {
			t.Errorf("the name %s is refused", word)
		}
	}
	if !*allNames {
		return
	}
	for _, word := range identifiers(try()) {
		try("$field", word)
		try("$param", word, "$Type", camelCase(word))
		try("$package", word, "$External", camelCase(word))
	}
}

func camelCase(word string) string {
	var name string
	for part := range strings.SplitSeq(word, "_") {
		name += strings.ToUpper(part[:1]) + part[1:]
	}
	return name
}

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)

// identifiers returns the names and keywords in Go files, in snake_case.
func identifiers(files []emit.File) []string {
	words := map[string]bool{"main": true, "init": true}
	for _, file := range files {
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile("", -1, len(file.Content)), file.Content, nil, 0)
		for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
			if (kind == token.IDENT && text != "_") || kind.IsKeyword() {
				words[strings.ToLower(wordStart.ReplaceAllString(text, "${1}_$2"))] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(words))
}
