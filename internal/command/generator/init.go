package generator

import (
	"bytes"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"go/token"
	"io"
	"os"
	"regexp"
	"strings"
	"text/template"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/target"
	"github.com/meterwire/meterwire/internal/target/emit"
	"github.com/meterwire/meterwire/internal/target/outdir"
)

const initHelp = `Write a starter spec, NAME.yaml, and its go:generate line to the current folder.

NAME is lower-case letters and digits, with - or _ between words. It also names
the Go package. If the folder has a package already, the spec joins it, and the
spec's Go names start with NAME. No file is ever overwritten.`

const initExample = `  meterwire-gen init sensor
  go generate ./... && go mod tidy && go test ./...`

//go:embed starter.yaml.tmpl
var starterText string

// starter is what the starter spec is made from.
type starter struct {
	Name, Package string
	// Prefix keeps the Go names apart from others in the package.
	Prefix string
}

var validName = regexp.MustCompile(`^[a-z][a-z0-9]*([-_][a-z0-9]+)*$`)

const maxNameLength = 64

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:                   "init NAME",
		Short:                 "Write a starter spec and its go:generate line",
		Long:                  initHelp,
		Example:               initExample,
		DisableFlagsInUseLine: true,
		Args:                  wantArgs(1, "one NAME, such as sensor"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return initSpec(cmd.OutOrStdout(), cmd.ErrOrStderr(), args[0])
		},
	}
}

func initSpec(stdout, stderr io.Writer, name string) error {
	s, err := newStarter(name)
	if err != nil {
		return err
	}
	files, err := s.files()
	if err != nil {
		return err
	}
	for _, file := range files {
		if _, err := os.Lstat(file.Name); err == nil {
			return fmt.Errorf("%s exists already, and init never overwrites: choose another NAME", file.Name)
		}
	}
	if err := checkStarter(stderr, files[0]); err != nil {
		return err
	}
	if err := createAll(files); err != nil {
		return err
	}
	fmt.Fprintf(stdout, "Wrote %s and %s. Next:\n\n\tgo generate ./...\n\tgo mod tidy\n\tgo test ./...\n", files[0].Name, files[1].Name)
	return nil
}

func newStarter(name string) (starter, error) {
	if !validName.MatchString(name) || len(name) > maxNameLength {
		return starter{}, usagef("%q cannot be a NAME: use up to %d lower-case letters and digits, starting with a letter, with - or _ between words", name, maxNameLength)
	}
	existing, err := outdir.PackageName(".")
	if err != nil {
		return starter{}, err
	}
	words := strings.FieldsFunc(name, func(r rune) bool { return r == '-' || r == '_' })
	if existing != "" {
		s := starter{Name: name, Package: existing}
		for _, word := range words {
			s.Prefix += strings.ToUpper(word[:1]) + word[1:]
		}
		return s, nil
	}
	pkg := strings.Join(words, "")
	// The go command gives these three names meanings of their own.
	if token.IsKeyword(pkg) || pkg == "main" || pkg == "init" || pkg == "documentation" {
		return starter{}, usagef("%q cannot name a new Go package: choose another NAME", pkg)
	}
	return starter{Name: name, Package: pkg}, nil
}

// files returns the spec, then the Go file that generates from it.
func (s starter) files() ([]emit.File, error) {
	tmpl, err := template.New("starter").Parse(starterText)
	if err != nil {
		return nil, err
	}
	var spec bytes.Buffer
	if err := tmpl.Execute(&spec, s); err != nil {
		return nil, err
	}
	specName := s.Name + ".yaml"
	directive := fmt.Appendf(nil, "package %s\n\n//go:generate go tool meterwire-gen %s\n", s.Package, specName)
	return []emit.File{
		{Name: specName, Content: spec.Bytes()},
		{Name: emit.Stem(specName) + "_generate.go", Content: directive},
	}, nil
}

// checkStarter makes sure that go generate will accept the spec in this folder.
func checkStarter(stderr io.Writer, file emit.File) error {
	spec, diags := load.Spec(file.Name, file.Content)
	if !diags.HasErrors() {
		output, found := render(spec, []target.Target{target.Go}, ".")
		_, clashes := outdir.Plan([]outdir.Output{output})
		diags = append(found, clashes...)
	}
	if diags.HasErrors() {
		for _, d := range diags.Sorted() {
			printLine(stderr, d.Message) // its position is in a file that does not exist
		}
		return errors.New("the starter spec would not work in this folder, so nothing was written: choose another NAME or folder")
	}
	return nil
}

// createAll creates all of the files or none.
func createAll(files []emit.File) error {
	for i, file := range files {
		if err := create(file); err != nil {
			for _, created := range files[:i] {
				_ = os.Remove(created.Name)
			}
			return err
		}
	}
	return nil
}

func create(file emit.File) error {
	f, err := os.OpenFile(file.Name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(file.Content)
	if err = cmp.Or(err, f.Close()); err != nil {
		_ = os.Remove(file.Name)
	}
	return err
}
