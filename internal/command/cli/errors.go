package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/text/printable"
)

// ErrReported is a failure that standard error already describes.
var ErrReported = errors.New("failed")

// UsageError is a fault in the command line, as opposed to one in the data.
type UsageError struct{ error }

func (e UsageError) Unwrap() error { return e.error }

// Usagef makes an error that exits 2.
func Usagef(format string, args ...any) error {
	return UsageError{fmt.Errorf(format, args...)}
}

// Warn prints each line of err to standard error, in one write.
func Warn(cmd *cobra.Command, err error) {
	var text strings.Builder
	for line := range strings.SplitSeq(err.Error(), "\n") {
		text.WriteString("meterwire: " + printable.Text(line) + "\n")
	}
	fmt.Fprint(cmd.ErrOrStderr(), text.String())
}
