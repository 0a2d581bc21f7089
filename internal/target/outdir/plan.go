// Package outdir checks generated files against the folders that they go to, and
// writes them. It never replaces a file that the same spec did not generate.
package outdir

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/emit"
	"github.com/meterwire/meterwire/internal/text/atomicfile"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// Output is the files of one spec, and the folder that they go to.
type Output struct {
	Spec  *model.Spec
	Dir   string
	Files []emit.File
}

// Update is a file that is missing, or differs from what its spec gives.
type Update struct {
	Path    string
	Missing bool
	content []byte
}

// Apply writes the file, and makes its folder if need be.
func (u Update) Apply() error {
	if err := os.MkdirAll(filepath.Dir(u.Path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(u.Path, u.content, 0o666)
}

// Plan returns the updates that bring the folders up to date. It writes nothing.
// They must not be applied if the diagnostics hold an error.
func Plan(outputs []Output) ([]Update, diag.List) {
	var updates []Update
	var diags diag.List
	for _, group := range byFolder(outputs) {
		dir := group[0].Dir
		entries, err := os.ReadDir(dir)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			diags.Errorf(group[0].Spec.Pos, "cannot use the output folder: %v", err)
			continue
		}
		f := folder{dir: dir, entries: entries, claims: map[string]*model.Spec{}}
		var placed []Output
		for _, out := range group {
			more, err := f.place(out)
			if err != nil {
				diags.Errorf(out.Spec.Pos, "%v", err)
				continue
			}
			updates = append(updates, more...)
			placed = append(placed, out)
		}
		diags = append(diags, f.checkPackage(placed)...)
	}
	return updates, diags
}

// byFolder groups the outputs that go to one folder, however they spell it.
func byFolder(outputs []Output) [][]Output {
	var groups [][]Output
	for _, out := range outputs {
		i := slices.IndexFunc(groups, func(group []Output) bool { return SamePath(group[0].Dir, out.Dir) })
		if i < 0 {
			groups = append(groups, []Output{out})
		} else {
			groups[i] = append(groups[i], out)
		}
	}
	return groups
}

// SamePath reports whether two paths lead to the same file or folder.
func SamePath(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA != nil || errB != nil {
		return filepath.Clean(a) == filepath.Clean(b)
	}
	return os.SameFile(infoA, infoB)
}

type folder struct {
	dir     string
	entries []fs.DirEntry
	// claims says which spec writes each file. Names are in lower case, because the
	// go command, macOS and Windows do not tell them apart by case.
	claims map[string]*model.Spec
}

// place claims the names of a spec's files, and returns the updates that they need.
func (f *folder) place(out Output) ([]Update, error) {
	var updates []Update
	for _, file := range out.Files {
		path, key := filepath.Join(f.dir, file.Name), strings.ToLower(file.Name)
		if other := f.claims[key]; other != nil {
			return nil, fmt.Errorf("%s would also be generated from %s: rename one of the specs", path, other.Pos.File)
		}
		f.claims[key] = out.Spec

		upToDate, missing := false, true
		for _, entry := range f.entries {
			if !strings.EqualFold(entry.Name(), file.Name) {
				continue
			}
			old, err := readOwn(filepath.Join(f.dir, entry.Name()), source(file.Content))
			if err != nil {
				return nil, err
			}
			// Git may have checked the file out with CRLF line ends.
			upToDate, missing = bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), file.Content), false
		}
		if !upToDate {
			updates = append(updates, Update{Path: path, Missing: missing, content: file.Content})
		}
	}
	return updates, nil
}

// readOwn returns the content of a file, provided that it was generated from the named spec.
func readOwn(path, specName string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("will not overwrite %s, which is not a regular file", path)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	switch from := source(content); from {
	case "":
		return nil, fmt.Errorf("will not overwrite %s, which meterwire-gen did not write: rename that file or the spec", path)
	case specName:
		return content, nil
	default:
		return nil, fmt.Errorf("will not overwrite %s, which was generated from %s: rename one of the specs, or delete the file if that spec is gone", path, from)
	}
}

// notice matches a first line that is [emit.Notice] in a comment of any target.
var notice = regexp.MustCompile(`\A\W*` + strings.Replace(regexp.QuoteMeta(emit.Notice("NAME")), "NAME", "(.+)", 1))

// source returns the name of the spec that a file was generated from, or "".
func source(content []byte) string {
	firstLine, _, _ := bytes.Cut(content, []byte("\n"))
	if match := notice.FindSubmatch(firstLine); match != nil {
		return string(match[1])
	}
	return ""
}
