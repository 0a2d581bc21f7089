// Package generator is the meterwire-gen command.
package generator

import (
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/specfile"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// The exit statuses other than success.
const (
	exitFailure = 1
	exitUsage   = 2
)

// errReported is a failure whose reasons have been printed.
var errReported = errors.New("failed")

// usageError is a fault in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Run runs the command with the arguments after its name, and returns its exit status.
func Run(args []string, stdout, stderr io.Writer) int {
	files := new(specfile.Loader)
	root := generateCommand(files)
	root.AddCommand(initCommand(), compatCommand(files))
	if info, ok := debug.ReadBuildInfo(); ok {
		root.Version = info.Main.Version
	}
	root.CompletionOptions.DisableDefaultCmd = true
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usageError{err} })
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)

	cmd, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	if !errors.Is(err, errReported) {
		printError(stderr, err)
	}
	if errors.As(err, new(usageError)) {
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailure
}

// wantArgs accepts exactly n arguments, which the error calls what.
func wantArgs(n int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != n {
			return usagef("%s takes %s", cmd.Name(), what)
		}
		return nil
	}
}

func printError(w io.Writer, err error) { printLine(w, "meterwire-gen: "+err.Error()) }

// printLine keeps what a spec or a file name holds from acting on the terminal.
func printLine(w io.Writer, line string) { fmt.Fprintln(w, printable.Text(line)) }
