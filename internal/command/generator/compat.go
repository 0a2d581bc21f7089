package generator

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/specfile"
	"github.com/meterwire/meterwire/internal/compiler/compat"
	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

const compatHelp = `List the changes from spec OLD to spec NEW that break something:

  decoding  a packet that was valid may be refused
  meaning   a packet may decode to something else
  Go        a generated name or type is gone or different
  JSON      a key, name or type of the JSON form is gone or different

Adding a message, an enum value, a union case or a doc breaks nothing by itself.
The exit status is 1 if there is a breaking change or a spec has errors.`

const compatExample = `  git show v1.0.0:sensor.yaml > old.yaml
  meterwire-gen compat old.yaml sensor.yaml`

func compatCommand(files *specfile.Loader) *cobra.Command {
	cmd := &cobra.Command{
		Use:                   "compat OLD NEW",
		Short:                 "List the breaking changes between two versions of a spec",
		Long:                  compatHelp,
		Example:               compatExample,
		DisableFlagsInUseLine: true,
		Args:                  wantArgs(2, "two specs, OLD and NEW"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return compare(cmd.OutOrStdout(), cmd.ErrOrStderr(), files, args[0], args[1])
		},
	}
	files.AddFlag(cmd.Flags())
	return cmd
}

func compare(stdout, stderr io.Writer, files *specfile.Loader, oldPath, newPath string) error {
	was, now := loadQuietly(stderr, files, oldPath), loadQuietly(stderr, files, newPath)
	if was == nil || now == nil {
		return errReported
	}
	changes := compat.Compare(was, now)
	for _, change := range changes {
		printLine(stdout, change.String())
	}
	if len(changes) > 0 {
		return errors.New(describe.Count(len(changes), "breaking change"))
	}
	return nil
}

// loadQuietly returns a spec, or prints its errors. Its warnings are left to generation.
func loadQuietly(stderr io.Writer, files *specfile.Loader, path string) *model.Spec {
	spec, diags, err := files.Load(path)
	if err != nil {
		printError(stderr, err)
	}
	files.Print(stderr, diags.Errors())
	return spec
}
