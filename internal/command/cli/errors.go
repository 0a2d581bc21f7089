package cli

import (
	"errors"
	"fmt"
	"slices"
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

// warning is worth a line on standard error, but is no failure.
type warning struct{ error }

// Warningf makes an error that a stream reports with its line, and that leaves the
// exit status 0. Wrapping keeps it one; joining it to another error does not.
func Warningf(format string, args ...any) error {
	return warning{fmt.Errorf("warning: "+format, args...)}
}

// IsWarning reports whether err holds warnings and nothing else.
func IsWarning(err error) bool {
	switch err := err.(type) { //nolint:errorlint // Every branch of the tree counts.
	case warning:
		return true
	case interface{ Unwrap() error }:
		return IsWarning(err.Unwrap())
	case interface{ Unwrap() []error }:
		return !slices.ContainsFunc(err.Unwrap(), func(part error) bool { return !IsWarning(part) })
	}
	return false
}
