// Package input reads the payloads and JSON bodies that a subcommand is given.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/textin"
)

// Batch works through the input of one run, and goes on after a bad record.
type Batch struct {
	Cmd *cobra.Command
	Out cli.Output
	// Args is the argument that stands in for standard input, if there is one.
	Args   []string
	failed bool
}

func (b *Batch) fromStdin() bool { return len(b.Args) == 0 || b.Args[0] == "-" }

// Run calls handle for each record. Only a usage error from it ends the run.
func (b *Batch) Run(handle func(Record) error) error {
	visit := func(r Record) error {
		if r.err == nil {
			r.err = handle(r)
		}
		return b.report(r)
	}
	if b.fromStdin() {
		return b.finish(splitRecords(textin.NewReader(b.stdin()), visit))
	}
	switch text := bytes.TrimLeftFunc([]byte(b.Args[0]), isSpace); {
	case startsJSON(text):
		return b.finish(splitRecords(textin.NewReader(bytes.NewReader(text)), visit))
	case len(text) > MaxSize:
		return tooLongError("argument")
	default:
		err := b.finish(visit(Record{Text: text}))
		if info, notFound := os.Stat(b.Args[0]); err != nil && notFound == nil && !info.IsDir() {
			cli.Warn(b.Cmd, fmt.Errorf("to read the file, write < %s", b.Args[0]))
		}
		return err
	}
}

// RunRaw calls handle once, with all of standard input.
func (b *Batch) RunRaw(handle func(packet []byte) error) error {
	if !b.fromStdin() {
		return cli.Usagef("--input raw reads standard input, and takes no PAYLOAD")
	}
	packet, err := io.ReadAll(io.LimitReader(b.stdin(), MaxSize+1))
	switch {
	case err != nil:
		return err
	case len(packet) > MaxSize:
		return tooLongError("packet")
	}
	return b.finish(b.report(Record{err: handle(packet)}))
}

func (b *Batch) stdin() io.Reader {
	if cli.IsTerminal(b.Cmd.InOrStdin()) {
		cli.Warn(b.Cmd, errors.New("reading standard input"))
	}
	return flushingReader{b.Cmd.InOrStdin(), b.Out.Flush}
}

// report prints the record's error, if it has one, after the output that came before it.
func (b *Batch) report(r Record) error {
	if r.err == nil {
		return nil
	}
	if errors.As(r.err, new(cli.UsageError)) {
		return r.err
	}
	b.failed = b.failed || !cli.IsWarning(r.err)
	if err := b.Out.Flush(); err != nil {
		return err
	}
	if r.line > 1 || r.line == 1 && b.fromStdin() {
		prefix := fmt.Sprintf("line %d: ", r.line)
		r.err = errors.New(prefix + strings.ReplaceAll(r.err.Error(), "\n", "\n"+prefix))
	}
	cli.Warn(b.Cmd, r.err)
	return nil
}

func (b *Batch) finish(err error) error {
	if flushErr := b.Out.Flush(); err == nil {
		err = flushErr
	}
	if err == nil && b.failed {
		return cli.ErrReported
	}
	return err
}
