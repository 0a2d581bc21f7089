package spec_test

import (
	"io/fs"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/testing/specgen"
)

const frozenSpec = "../gen/testdata/version1.yaml"

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func compileSchema(t *testing.T) *jsonschema.Schema {
	t.Helper()
	schema, err := jsonschema.NewCompiler().Compile("schema.json")
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

func parse(t *testing.T, src string) *yaml.Node {
	t.Helper()
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(src), &document); err != nil {
		t.Fatal(err)
	}
	return document.Content[0]
}

// coreNumber matches the plain scalars that YAML 1.2 reads as numbers.
var coreNumber = regexp.MustCompile(`^([-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?|0x[0-9a-fA-F]+)$`)

// asJSON returns a YAML node as an editor hands it to a schema.
func asJSON(node *yaml.Node) any {
	switch node.Kind {
	case yaml.AliasNode:
		return asJSON(node.Alias)
	case yaml.MappingNode:
		object := map[string]any{}
		for pair := range slices.Chunk(node.Content, 2) {
			object[pair[0].Value] = asJSON(pair[1])
		}
		return object
	case yaml.SequenceNode:
		array := []any{}
		for _, item := range node.Content {
			array = append(array, asJSON(item))
		}
		return array
	case yaml.DocumentNode, yaml.ScalarNode, yaml.StreamNode:
	}
	if node.Style == 0 && coreNumber.MatchString(node.Value) {
		text := node.Value
		if strings.HasPrefix(text, "0x") {
			text += "p0"
		}
		number, _ := strconv.ParseFloat(text, 64)
		return min(number, math.MaxFloat64) // hex such as 1e1000 reads as infinity
	}
	if literal, ok := map[string]any{"true": true, "false": false, "null": nil, "": nil}[node.Value]; ok && node.Style == 0 {
		return literal
	}
	return node.Value
}

func loads(src string) bool {
	_, diags := check.Source("spec.yaml", []byte(src))
	return !diags.HasErrors()
}

var isSpec = regexp.MustCompile(`(?m)^meterwire: `)

func TestSchemaAcceptsEverySpecInTheRepository(t *testing.T) {
	schema, found := compileSchema(t), 0
	err := fs.WalkDir(os.DirFS(".."), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "node_modules"):
			return fs.SkipDir
		case !strings.HasSuffix(path, ".yaml"):
			return nil
		}
		// Test data has specs that are bad on purpose.
		if src := read(t, "../"+path); isSpec.MatchString(src) && (!strings.Contains(path, "testdata/") || loads(src)) {
			found++
			if err := schema.Validate(asJSON(parse(t, src))); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
		return nil
	})
	if err != nil || found < 10 {
		t.Errorf("found %d specs, %v", found, err)
	}
}

func TestSchemaAcceptsRandomSpecs(t *testing.T) {
	schema := compileSchema(t)
	for seed := range uint64(40) {
		src := specgen.Spec(seed, specgen.Options{Package: "random", Externals: []string{"Body"}, Meaning: true})
		if err := schema.Validate(asJSON(parse(t, src))); err != nil && loads(src) {
			t.Fatalf("seed %d: %v\n%s", seed, err, src)
		}
	}
}

// eachMapping calls visit for every mapping of the language, which a vector's value is not.
func eachMapping(node *yaml.Node, visit func(*yaml.Node)) {
	if node.Kind == yaml.MappingNode {
		visit(node)
	}
	for i, child := range node.Content {
		if node.Kind != yaml.MappingNode || i%2 == 1 && node.Content[i-1].Value != "value" {
			eachMapping(child, visit)
		}
	}
}

// TestSchemaRequiresNoMoreThanTheGenerator leaves out each key of a spec in turn.
func TestSchemaRequiresNoMoreThanTheGenerator(t *testing.T) {
	schema, root, refused := compileSchema(t), parse(t, read(t, frozenSpec)), 0
	tried := map[string]bool{}
	eachMapping(root, func(mapping *yaml.Node) {
		whole, keys := mapping.Content, ""
		for pair := range slices.Chunk(whole, 2) {
			keys += pair[0].Value + " "
		}
		for i := 0; i < len(whole) && !tried[keys]; i += 2 {
			mapping.Content = slices.Concat(whole[:i], whole[i+2:])
			if err := schema.Validate(asJSON(root)); err != nil {
				refused++
				if src, marshalErr := yaml.Marshal(root); marshalErr != nil || loads(string(src)) {
					t.Errorf("without %s on line %d: %v, %v", whole[i].Value, whole[i].Line, marshalErr, err)
				}
			}
		}
		mapping.Content, tried[keys] = whole, true
	})
	if refused == 0 {
		t.Error("the schema requires nothing")
	}
}

const smallSpec = `meterwire: 1
package: p
endian: big
enums: {Mode: {0: idle}}
params: {wide: {type: bool}}
structs: {Part: {fields: []}}
messages:
  Report:
    direction: uplink
    ports: [1]
    fields:
      - {name: level, type: u8}
      - {bits: u8, fields: [{name: leak, at: 0}]}
      - {packed: msb_first, fields: [{name: step, width: 8}]}
      - {name: part, switch: level, cases: {1: Part}}
      - {name: label, type: text, size: 2}
      - {name: sum, type: u8, checksum: {algorithm: xor, over: level}}
vectors:
  - {name: empty, source: constructed, message: Report, hex: "", error: short}
`

func TestSchemaRefusesBadSpecs(t *testing.T) {
	schema := compileSchema(t)
	if err := schema.Validate(asJSON(parse(t, smallSpec))); err != nil || !loads(smallSpec) {
		t.Fatalf("the spec is bad before any edit: %v", err)
	}
	for _, edit := range [][2]string{
		{"meterwire: 1", "meterwire: 2"},
		{"package: p\n", ""},
		{"package: p", "package: my-meter"},
		{"endian: big", "endain: big"},
		{"endian: big", "endian: big_swapped"},
		{"Mode:", "mode:"},
		{"0: idle", "idle: 0"},
		{"0: idle", "0: Idle"},
		{"{type: bool}", "{type: i8}"},
		{"{type: bool}", "{type: bool, enum: Mode}"},
		{"{fields: []}", "{fields: none}"},
		{"{fields: []}", "{fields: [], direction: uplink}"},
		{"uplink", "up"},
		{"    direction: uplink\n", ""},
		{"[1]", "[256]"},
		{"[1]", "1"},
		{"{name: level, type: u8}", "{name: level, type: u7}"},
		{"{name: level, type: u8}", "{name: level}"},
		{"{name: level, type: u8}", "{name: level, type: u8, at: 0}"},
		{"{name: level, type: u8}", "{name: level, type: u8, scale: half}"},
		{"{name: level, type: u8}", "{name: level, type: u8, epoch: 1970}"},
		{"name: label, ", ""},
		{"name: label", "name: Label"},
		{"type: text, size: 2", "type: text"},
		{"type: text, size: 2", "type: bcd"},
		{"type: text, size: 2", "external: Body"},
		{"type: text, size: 2", "type: text, size: 2, pad: zero"},
		{"type: text, size: 2", "type: u8, count: 2, total_size: 2"},
		{"type: text, size: 2", "type: u8, fields: []"},
		{"type: text, size: 2", "fields: [{name: inner, typ: u8}]"},
		{"bits: u8", "bits: i8"},
		{"at: 0", "width: 1"},
		{"at: 0", "at: 64"},
		{"at: 0", "at: 0, type: u8"},
		{"msb_first", "msb"},
		{"width: 8", "width: 65"},
		{"width: 8", "at: 0-7"},
		{", cases: {1: Part}", ""},
		{"{1: Part}", "[Part]"},
		{"algorithm: xor", "algorithm: CRC-16/MODBOS"},
		{"algorithm: xor", "algorithm: {init: 0}"},
		{", over: level", ""},
		{"name: empty, ", ""},
		{"message: Report, ", ""},
		{`hex: ""`, "hex: xyz"},
		{"error: short", "error: long"},
		{", error: short", ""},
	} {
		src := strings.Replace(smallSpec, edit[0], edit[1], 1)
		if schema.Validate(asJSON(parse(t, src))) == nil {
			t.Errorf("the schema accepts %q in place of %q", edit[1], edit[0])
		}
		if loads(src) {
			t.Errorf("the generator accepts %q in place of %q", edit[1], edit[0])
		}
	}
}

func TestSchemaOffersOnlyKnownAlgorithms(t *testing.T) {
	names := regexp.MustCompile(`"(CRC-([0-9]+)/[^"]+)"`).FindAllStringSubmatch(read(t, "schema.json"), -1)
	for _, name := range names {
		if !loads(strings.Replace(smallSpec, "u8, checksum: {algorithm: xor", "u"+name[2]+", checksum: {algorithm: "+name[1], 1)) {
			t.Errorf("the generator does not know %s", name[1])
		}
	}
	if len(names) == 0 {
		t.Error("the schema offers no CRC")
	}
}

// eachKey calls visit for every key that the schema offers.
func eachKey(s *jsonschema.Schema, seen map[*jsonschema.Schema]bool, visit func(string, *jsonschema.Schema)) {
	if s == nil || seen[s] {
		return
	}
	seen[s] = true
	values, _ := s.AdditionalProperties.(*jsonschema.Schema)
	items, _ := s.Items.(*jsonschema.Schema)
	next := slices.Concat([]*jsonschema.Schema{s.Ref, s.Then, s.Else, values, items}, s.AllOf, s.AnyOf)
	for key, property := range s.Properties {
		if s.AdditionalProperties == false {
			visit(key, property)
		}
		next = append(next, property)
	}
	for _, inner := range next {
		eachKey(inner, seen, visit)
	}
}

func TestEveryKeyIsExplained(t *testing.T) {
	page, keys := read(t, languagePage)+read(t, meaningPage), 0
	eachKey(compileSchema(t), map[*jsonschema.Schema]bool{}, func(key string, s *jsonschema.Schema) {
		keys++
		if s.Description == "" && (s.Ref == nil || s.Ref.Description == "") {
			t.Errorf("%s has no description", s.Location)
		}
		if !strings.Contains(page, "`"+key+"`") && !strings.Contains(page, key+": ") {
			t.Errorf("%s does not mention %s", languagePage, key)
		}
	})
	if keys < 80 {
		t.Errorf("found only %d keys", keys)
	}
}
