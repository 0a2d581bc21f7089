package golang

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/meterwire/meterwire/internal/target/emit"
)

const modulePath = "github.com/meterwire/meterwire"

// knownImports maps the name of each package that generated code may use to its path.
var knownImports = map[string]string{
	"binary": "encoding/binary", "math": "math", "testing": "testing", "time": "time",
	"meterwire": modulePath, "wire": modulePath + "/gen/wire", "wiretest": modulePath + "/gen/wiretest",
}

// importMark stands before a package's name in code that is yet to be printed.
// A user's text cannot hold it, because that is always quoted or made printable.
const importMark = "\x00"

// Types of other packages that several passes name.
const (
	timeType    = importMark + "time.Time"
	messageType = importMark + "meterwire.Message"
)

// qualify takes code that starts with a package's name, such as "time.Second",
// and marks it so that the file that prints it imports the package. Code that is
// built and then dropped imports nothing. The packages that a kind of file always
// imports, such as wire, need no mark.
func qualify(code string) string { return importMark + code }

// Linef adds one line, and notes the packages that it uses. A user's text belongs in args, never in format.
func (f *file) Linef(format string, args ...any) {
	parts := strings.Split(fmt.Sprintf(format, args...), importMark)
	for _, part := range parts[1:] {
		name, _, _ := strings.Cut(part, ".")
		f.imported[name] = true
	}
	if !f.tooLong() {
		f.printer.Linef("%s", strings.Join(parts, ""))
	}
}

// importBlock writes the import declaration for the lines so far.
func (f *file) importBlock(head *emit.Printer) {
	var standard, others []string
	for _, name := range slices.Sorted(maps.Keys(f.imported)) {
		importPath := f.imports[name]
		line := strconv.Quote(importPath)
		if f.aliases[importPath] == name {
			line = name + " " + line
		}
		if first, _, _ := strings.Cut(importPath, "/"); strings.Contains(first, ".") {
			others = append(others, line)
		} else {
			standard = append(standard, line)
		}
	}
	head.Linef("import (\n%s\n\n%s\n)\n", strings.Join(standard, "\n"), strings.Join(others, "\n"))
}

// addImport names an external type's package so that it hides nothing.
func (p *goPackage) addImport(importPath string) {
	if importPath == "" || p.aliases[importPath] != "" {
		return
	}
	base := strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, path.Base(importPath))
	name := base
	for n := 1; !isPlainName(name) || p.imports[name] != "" || name == "init"; n++ {
		name = base + "pkg" + strconv.Itoa(n)
	}
	p.imports[name], p.aliases[importPath] = importPath, name
}
