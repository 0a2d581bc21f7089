package cli

import (
	"bufio"
	"fmt"
	"io"
	"sync"

	"github.com/spf13/cobra"
)

// Output is buffered standard output. Its first write error stays, for flush to return.
type Output struct{ *bufio.Writer }

// NewOutput buffers w.
func NewOutput(w io.Writer) Output { return Output{bufio.NewWriterSize(w, 128<<10)} }

// Flush writes what is buffered, and returns the first error of any write.
func (o Output) Flush() error {
	if err := o.Writer.Flush(); err != nil {
		return fmt.Errorf("writing output: %w", err)
	}
	return nil
}

// WriteLine may change the byte after line.
func (o Output) WriteLine(line []byte) { _, _ = o.Write(append(line, '\n')) }

// ShareStderr lets several goroutines write to the command's standard error.
func ShareStderr(cmd *cobra.Command) { cmd.SetErr(&lockedWriter{w: cmd.ErrOrStderr()}) }

type lockedWriter struct {
	mu sync.Mutex
	w  io.Writer
}

func (l *lockedWriter) Write(data []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.w.Write(data)
}
