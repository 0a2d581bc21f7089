package check

import (
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// initialisms are written in capitals. A change here would rename users' fields, so the list is fixed.
var initialisms = []string{
	"ac", "adc", "adr", "bcc", "bcd", "ccitt", "cpu", "crc", "csq", "dc", "eui", "gps", "http", "iccid", "id", "imei", "imsi", "ip",
	"json", "led", "mac", "mv", "ota", "rf", "rssi", "sim", "snr", "tcp", "udp", "url", "usb", "utc", "uuid",
}

// unitSymbols keep their capitals. This list is fixed too.
var unitSymbols = map[string]string{"db": "DB", "dbm": "DBm", "kw": "KW", "kwh": "KWh", "mwh": "MWh"}

// goName turns a snake_case name into an exported one.
func goName(name string) string {
	var b strings.Builder
	for word := range strings.SplitSeq(name, "_") {
		switch {
		case slices.Contains(initialisms, strings.TrimRight(word, "0123456789")):
			b.WriteString(strings.ToUpper(word))
		case unitSymbols[word] != "":
			b.WriteString(unitSymbols[word])
		case word != "":
			b.WriteString(strings.ToUpper(word[:1]) + word[1:])
		}
	}
	return b.String()
}

func (c *checker) checkGoNames() {
	decls, externals := c.spec.GoDecls(), map[string]bool{}
	for _, st := range c.spec.Structs {
		c.refuseClashes(st.GoDecls(), `rename the field, or give it a "go_name"`)
		for _, f := range st.Fields {
			if t, ok := f.Type.(*model.External); ok && t.ImportPath == "" && !externals[t.Name] {
				externals[t.Name] = true
				decls = append(decls, model.GoDecl{Name: t.Name, Pos: f.Pos, What: "the external type of " + f.Name})
			}
		}
	}
	c.refuseClashes(decls, "rename one")
	c.refuseClashes(c.spec.GoParamDecls(), "rename one")
}

func (c *checker) refuseClashes(decls []model.GoDecl, advice string) {
	first := map[string]model.GoDecl{}
	// One declaration makes several names, and its first clash says enough.
	reported := map[model.GoDecl]bool{}
	for _, d := range decls {
		other, taken := first[d.Name]
		if source := (model.GoDecl{Pos: d.Pos}); taken && !reported[source] {
			reported[source] = true
			c.Errorf(d.Pos, "%s and %s (line %d) would both be %s in Go; %s", d.What, other.What, other.Pos.Line, d.Name, advice)
		} else if !taken {
			first[d.Name] = d
		}
	}
}
