package generator

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/specfile"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target"
	"github.com/meterwire/meterwire/internal/target/outdir"
	"github.com/meterwire/meterwire/internal/text/diag"
)

const generateHelp = `Generate code from specs: YAML files that describe a device's packets.

Every spec and its vectors are checked first. If any has an error, nothing is
written. A file is replaced only if it was generated from the same spec.
SPEC may be a pattern such as specs/*.yaml, also where no shell expands it.

The exit status is 0 on success (warnings included), 1 on errors or stale
output, and 2 on wrong usage.

Targets:`

const generateExamples = `  meterwire-gen sensor.yaml
  meterwire-gen --target md --out docs sensor.yaml
  meterwire-gen --check sensor.yaml

  In a Go file:  //go:generate go tool meterwire-gen sensor.yaml`

type generateFlags struct {
	out     string
	targets []string
	check   bool
}

func generateCommand(files *specfile.Loader) *cobra.Command {
	var flags generateFlags
	help := generateHelp
	for _, t := range target.All {
		help += fmt.Sprintf("\n  %-4s %s", t.Name, t.Summary)
	}
	cmd := &cobra.Command{
		Use:                   "meterwire-gen [--out DIR] [--target LIST] [--check] SPEC...",
		Long:                  help,
		Example:               generateExamples,
		DisableFlagsInUseLine: true,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return usagef("no spec given; 'meterwire-gen init NAME' writes one to start from")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return generate(cmd.ErrOrStderr(), files, flags, args) },
	}
	cmd.Flags().StringVar(&flags.out, "out", "", "write to `DIR` (default: each spec's own folder)")
	cmd.Flags().StringSliceVar(&flags.targets, "target", []string{target.Go.Name}, "what to generate, as a comma-separated `LIST`")
	cmd.Flags().BoolVar(&flags.check, "check", false, "write nothing, and fail if a file is stale or missing")
	files.AddFlag(cmd.Flags())
	return cmd
}

func generate(stderr io.Writer, files *specfile.Loader, flags generateFlags, args []string) error {
	targets, err := findTargets(flags.targets)
	if err != nil {
		return err
	}
	var outputs []outdir.Output
	var diags diag.List
	unreadable := false
	for _, path := range expand(args) {
		spec, found, err := files.Load(path)
		diags = append(diags, found...)
		if err != nil {
			printError(stderr, err)
			unreadable = true
		}
		if spec != nil {
			output, found := render(spec, targets, cmp.Or(flags.out, filepath.Dir(path)))
			outputs, diags = append(outputs, output), append(diags, found...)
		}
	}
	updates, found := outdir.Plan(outputs)
	diags = append(diags, found...)
	files.Print(stderr, diags)
	if unreadable || diags.HasErrors() {
		return errReported
	}
	if flags.check {
		return reportStale(stderr, updates)
	}
	for _, update := range updates {
		if err := update.Apply(); err != nil {
			return err
		}
	}
	return nil
}

func findTargets(names []string) ([]target.Target, error) {
	if len(names) == 0 {
		return nil, usagef("--target is empty")
	}
	var targets []target.Target
	for _, name := range names {
		t, err := target.Find(strings.TrimSpace(name))
		if err != nil {
			return nil, usageError{err}
		}
		if !slices.ContainsFunc(targets, func(seen target.Target) bool { return seen.Name == t.Name }) {
			targets = append(targets, t)
		}
	}
	return targets, nil
}

// expand returns each file that the arguments name, once. It expands patterns,
// which go generate and the Windows shells do not. Like a shell, it leaves out
// hidden files and keeps a pattern that matches nothing.
func expand(args []string) []string {
	var paths []string
	for _, arg := range args {
		matches, _ := filepath.Glob(arg)
		matches = slices.DeleteFunc(matches, func(path string) bool { return strings.HasPrefix(filepath.Base(path), ".") })
		if _, err := os.Stat(arg); err == nil || len(matches) == 0 {
			matches = []string{arg}
		}
		for _, path := range matches {
			if !slices.ContainsFunc(paths, func(seen string) bool { return sameEntry(seen, path) }) {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

// sameEntry tells a file from a link to it, because each gives its own output.
func sameEntry(a, b string) bool {
	return filepath.Base(a) == filepath.Base(b) && outdir.SamePath(filepath.Dir(a), filepath.Dir(b))
}

func render(spec *model.Spec, targets []target.Target, dir string) (outdir.Output, diag.List) {
	output := outdir.Output{Spec: spec, Dir: dir}
	var diags diag.List
	for _, t := range targets {
		files, found := t.Generate(spec)
		output.Files, diags = append(output.Files, files...), append(diags, found...)
	}
	return output, diags
}

func reportStale(stderr io.Writer, updates []outdir.Update) error {
	for _, update := range updates {
		if update.Missing {
			printLine(stderr, update.Path+": missing")
		} else {
			printLine(stderr, update.Path+": stale")
		}
	}
	if len(updates) > 0 {
		return errors.New("the output is not up to date: generate it again, without --check")
	}
	return nil
}
