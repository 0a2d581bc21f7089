package syntax

import (
	"github.com/meterwire/meterwire/internal/text/diag"
	"github.com/meterwire/meterwire/internal/text/yamltree"
	"math/big"
)

// Version is the format version that this package reads.
const Version = "1"

// MaxSize is the most bytes that a spec may have.
const MaxSize = 1 << 20

// Parse reads a spec, with what it needs from the files that it imports. A nil
// Importer allows none. The tree is nil if nothing could be made of the file.
func Parse(file string, src []byte, imports Importer) (*File, diag.List) {
	var p parser
	f, root := p.file(file, src, "meterwire", "package", "messages")
	if f != nil {
		p.resolveImports(f, file, root, imports)
	}
	return f, p.List
}

// file reads one file, which must have the required keys.
func (p *parser) file(name string, src []byte, required ...string) (*File, *yamltree.Node) {
	root, diags := yamltree.Read(name, src, MaxSize)
	p.List = append(p.List, diags...)
	if root == nil || !p.is(root, yamltree.Mapping, `a spec that starts with "meterwire: `+Version+`"`) || !p.knownVersion(root) {
		return nil, nil
	}
	f := &File{}
	if !p.part(root, &f.Part, "the spec", p.fileKeys(f), required...) {
		f.Incomplete = true
	}
	return f, root
}

// knownVersion comes first, because the keys of another version would all be reported.
func (p *parser) knownVersion(root *yamltree.Node) bool {
	for i, key := range root.Keys {
		if value := root.Items[i]; key.Text == "meterwire" && value.Text != Version {
			p.expected(value, "format version "+Version)
			return false
		}
	}
	return true
}

func (p *parser) fileKeys(f *File) keys {
	// A faulty name counts against what it names.
	declarations := func(what string, form nameForm, read func(name Word, misnamed bool, n *yamltree.Node) (addTo func(*File))) func(*yamltree.Node) {
		return func(n *yamltree.Node) {
			f.Incomplete = f.Incomplete || n.Kind != yamltree.Mapping
			for key, value := range p.entries(n, what) {
				faults := p.faults
				p.name(form)(key)
				if value.IsEmpty() {
					value.Pos = key.Pos
				}
				addTo := read(wordOf(key), p.faults > faults, value)
				addTo(f)
				f.declared = append(f.declared, declaration{wordOf(key), value, addTo})
			}
		}
	}
	structs := func(what string, isMessage bool) func(*yamltree.Node) {
		return declarations(what+"s", camelCase, func(name Word, misnamed bool, n *yamltree.Node) func(*File) {
			s := &Struct{Name: name, IsMessage: isMessage}
			p.part(n, &s.Part, "a "+what, p.structKeys(s))
			s.Broken = s.Broken || misnamed
			return func(f *File) { f.Structs = append(f.Structs, s) }
		})
	}
	return keys{
		"meterwire": func(*yamltree.Node) {},
		"package":   into(&f.Package, p.name(packageName)),
		"doc":       into(&f.Doc, p.text),
		"medium":    into(&f.Medium, p.word),
		"prefix":    into(&f.Prefix, p.name(camelCase)),
		"endian":    into(&f.Endian, p.expr),
		"import": func(n *yamltree.Node) {
			for _, item := range p.oneOrMore(n) {
				if word := p.word(item); word != nil {
					f.Imports = append(f.Imports, *word)
				}
			}
		},
		"enums": declarations("enums", camelCase, func(name Word, misnamed bool, n *yamltree.Node) func(*File) {
			e := p.enum(name, n)
			e.Broken = e.Broken || misnamed
			return func(f *File) { f.Enums = append(f.Enums, e) }
		}),
		"params": declarations("params", snakeCase, func(name Word, misnamed bool, n *yamltree.Node) func(*File) {
			param := p.param(name, n)
			param.Broken = param.Broken || misnamed
			return func(f *File) { f.Params = append(f.Params, param) }
		}),
		"tables": declarations("tables", camelCase, func(name Word, misnamed bool, n *yamltree.Node) func(*File) {
			t := p.table(name, n)
			t.Broken = t.Broken || misnamed
			return func(f *File) { f.Tables = append(f.Tables, t) }
		}),
		"structs": structs("struct", false),
		"messages": func(n *yamltree.Node) {
			if n.Kind == yamltree.Mapping && len(n.Keys) == 0 {
				p.errorf(n.Pos, "a spec needs at least one message")
			}
			structs("message", true)(n)
		},
		"vectors": func(n *yamltree.Node) {
			for _, item := range p.items(n, "vectors") {
				v := &Vector{}
				p.part(item, &v.Part, "a vector", p.vectorKeys(v), "name")
				f.Vectors = append(f.Vectors, v)
			}
		},
	}
}

func (p *parser) param(name Word, n *yamltree.Node) *Param {
	param := &Param{Name: name}
	p.part(n, &param.Part, "a parameter", p.paramKeys(param))
	return param
}

func (p *parser) paramKeys(param *Param) keys {
	return keys{
		"doc":      into(&param.Doc, p.text),
		"type":     into(&param.Type, p.word),
		"enum":     into(&param.Enum, p.word),
		"range":    into(&param.Range, p.values),
		"unit":     into(&param.Unit, p.text),
		"optional": into(&param.Optional, p.flag),
	}
}

func (p *parser) structKeys(s *Struct) keys {
	known := keys{
		"doc":      into(&s.Doc, p.text),
		"fields":   p.fieldsInto(&s.Fields, &s.Computed),
		"readings": into(&s.Readings, p.readings),
		"endian":   into(&s.Endian, p.expr),
	}
	if !s.IsMessage {
		known["calendar"] = into(&s.Calendar, p.calendar)
		known["params"] = func(n *yamltree.Node) {
			for key, value := range p.entries(n, "params") {
				p.name(snakeCase)(key)
				s.Params = append(s.Params, p.param(wordOf(key), value))
			}
		}
		return known
	}
	known["direction"] = into(&s.Direction, p.word)
	known["min_size"] = into(&s.MinSize, p.number)
	known["max_size"] = into(&s.MaxSize, p.number)
	known["scan"] = into(&s.Scan, p.flag)
	known["ports"] = func(n *yamltree.Node) {
		if n.Kind != yamltree.Sequence || len(n.Items) == 0 {
			p.expected(n, "a list of ports, such as [2]")
			return
		}
		for _, item := range n.Items {
			s.Ports = append(s.Ports, p.ports(item)...)
		}
	}
	return known
}

// ports reads a port, or a range of them.
func (p *parser) ports(n *yamltree.Node) (ports []Number) {
	first, last := CutSpan(n.Text)
	low, lowOK := ParseInt(first)
	high, highOK := ParseInt(last)
	if !lowOK || !highOK || low.Sign() <= 0 || low.Cmp(high) > 0 || high.BitLen() > 8 {
		p.expected(n, "a port from 1 to 255, or a range such as 1..9")
		return nil
	}
	for port := low.Int64(); port <= high.Int64(); port++ {
		ports = append(ports, Number{wordOf(n), big.NewInt(port)})
	}
	return ports
}

func (p *parser) vectorKeys(v *Vector) keys {
	return keys{
		"name":        into(&v.Name, p.word),
		"source":      into(&v.Source, p.text),
		"message":     into(&v.Message, p.word),
		"direction":   into(&v.Direction, p.word),
		"port":        into(&v.Port, p.number),
		"hex":         into(&v.Bytes, p.hex),
		"error":       into(&v.Error, p.word),
		"field":       into(&v.Field, p.text),
		"received_at": into(&v.ReceivedAt, p.moment),
		"readings":    into(&v.Readings, p.statedReadings),
		"value": func(n *yamltree.Node) {
			if p.is(n, yamltree.Mapping, "the fields as a mapping") {
				v.Value = n
			}
		},
		"params": func(n *yamltree.Node) {
			for key, value := range p.entries(n, "params") {
				if word := p.word(value); word != nil {
					v.Params = append(v.Params, Setting{wordOf(key), *word})
				}
			}
		},
	}
}
