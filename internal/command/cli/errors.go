package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/text/printable"
)

// errReported is a failure that standard error already describes.
var errReported = errors.New("failed")

// usageError is a fault in the command line, as opposed to one in the data.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// warn prints each line of err to standard error, in one write.
func warn(cmd *cobra.Command, err error) {
	var text strings.Builder
	for line := range strings.SplitSeq(err.Error(), "\n") {
		text.WriteString("meterwire: " + printable.Text(line) + "\n")
	}
	fmt.Fprint(cmd.ErrOrStderr(), text.String())
}
