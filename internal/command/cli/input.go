package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/text/textin"
)

// batch works through the input of one run, and goes on after a bad record.
type batch struct {
	cmd *cobra.Command
	out output
	// args is the argument that stands in for standard input, if there is one.
	args   []string
	failed bool
}

func (b *batch) fromStdin() bool { return len(b.args) == 0 || b.args[0] == "-" }

// run calls handle for each record. Only a usage error from it ends the run.
func (b *batch) run(handle func(record) error) error {
	visit := func(r record) error {
		if r.err == nil {
			r.err = handle(r)
		}
		return b.report(r)
	}
	if b.fromStdin() {
		return b.finish(splitRecords(textin.NewReader(b.stdin()), visit))
	}
	switch text := bytes.TrimLeftFunc([]byte(b.args[0]), isSpace); {
	case startsJSON(text):
		return b.finish(splitRecords(textin.NewReader(bytes.NewReader(text)), visit))
	case len(text) > maxInput:
		return tooLongError("argument")
	default:
		err := b.finish(visit(record{text: text}))
		if info, notFound := os.Stat(b.args[0]); err != nil && notFound == nil && !info.IsDir() {
			warn(b.cmd, fmt.Errorf("to read the file, write < %s", b.args[0]))
		}
		return err
	}
}

// runRaw calls handle once, with all of standard input.
func (b *batch) runRaw(handle func(packet []byte) error) error {
	if !b.fromStdin() {
		return usagef("--input raw reads standard input, and takes no PAYLOAD")
	}
	packet, err := io.ReadAll(io.LimitReader(b.stdin(), maxInput+1))
	switch {
	case err != nil:
		return err
	case len(packet) > maxInput:
		return tooLongError("packet")
	}
	return b.finish(b.report(record{err: handle(packet)}))
}

func (b *batch) stdin() io.Reader {
	if isTerminal(b.cmd.InOrStdin()) {
		warn(b.cmd, errors.New("reading standard input"))
	}
	return flushingReader{b.cmd.InOrStdin(), b.out.flush}
}

// report prints the record's error, if it has one, after the output that came before it.
func (b *batch) report(r record) error {
	if r.err == nil {
		return nil
	}
	if errors.As(r.err, new(usageError)) {
		return r.err
	}
	b.failed = true
	if err := b.out.flush(); err != nil {
		return err
	}
	if r.line > 1 || r.line == 1 && b.fromStdin() {
		prefix := fmt.Sprintf("line %d: ", r.line)
		r.err = errors.New(prefix + strings.ReplaceAll(r.err.Error(), "\n", "\n"+prefix))
	}
	warn(b.cmd, r.err)
	return nil
}

func (b *batch) finish(err error) error {
	if flushErr := b.out.flush(); err == nil {
		err = flushErr
	}
	if err == nil && b.failed {
		return errReported
	}
	return err
}
