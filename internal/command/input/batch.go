// Package input reads the payloads, bodies and tables that a subcommand is given.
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
	"github.com/meterwire/meterwire/internal/text/records"
)

// Batch works through the input of one run, and goes on after a bad record.
type Batch struct {
	Cmd *cobra.Command
	Out cli.Output
	// Args is the argument that stands in for standard input, if there is one.
	Args []string
	// Done, if set, is given each record once it has been handled, and its error is not
	// printed. An error that Done returns ends the run.
	Done   func(records.Record) error
	failed bool
}

func (b *Batch) fromStdin() bool { return len(b.Args) == 0 || b.Args[0] == "-" }

// Run calls handle for each line or JSON body. Only a usage error from it ends the run.
func (b *Batch) Run(handle func(Record) error) error { return b.run(textRecords, handle) }

// RunPackets is Run for input that may also be CSV, with payloads in this encoding, or protobuf.
func (b *Batch) RunPackets(encoding string, handle func(Record) error) error {
	return b.run(func(r io.Reader) source { return packetRecords(r, encoding) }, handle)
}

func (b *Batch) run(split func(io.Reader) source, handle func(Record) error) error {
	if b.fromStdin() {
		return b.each(split(b.stdin()), handle)
	}
	switch text := bytes.TrimLeftFunc([]byte(b.Args[0]), records.IsSpace); {
	case records.HoldsJSON(text):
		return b.each(textRecords(bytes.NewReader(text)), handle)
	case len(text) > MaxSize:
		return records.TooLong("argument")
	default:
		err := b.finish(b.report(records.Record{Err: handle(Record{Record: records.Record{Text: text}})}))
		if info, notFound := os.Stat(b.Args[0]); err != nil && notFound == nil && !info.IsDir() {
			cli.Warn(b.Cmd, fmt.Errorf("to read the file, write < %s", b.Args[0]))
		}
		return err
	}
}

func (b *Batch) each(input source, handle func(Record) error) error {
	for r, err := range input {
		if err == nil && r.Err == nil {
			r.Err = handle(r)
		}
		if err == nil && b.Done != nil {
			err = b.Done(r.Record)
		} else if err == nil && r.Err != nil {
			err = b.report(r.Record)
		}
		if err != nil {
			return b.finish(err)
		}
	}
	return b.finish(nil)
}

// RunRaw calls handle once, with all of standard input.
func (b *Batch) RunRaw(handle func(packet []byte) error) error {
	if !b.fromStdin() {
		return cli.Usagef("--input raw reads standard input, and takes no PAYLOAD")
	}
	packet, err := readAll(b.stdin(), "packet")
	if err != nil {
		return err
	}
	return b.finish(b.report(records.Record{Err: handle(packet)}))
}

// stdin flushes before every read, because that is when the command may have to wait.
// Input that is at hand comes in large reads, so it costs little.
func (b *Batch) stdin() io.Reader {
	in := b.Cmd.InOrStdin()
	if cli.IsTerminal(in) {
		cli.Warn(b.Cmd, errors.New("reading standard input"))
	}
	return readerFunc(func(p []byte) (int, error) {
		if err := b.Out.Flush(); err != nil {
			return 0, err
		}
		n, err := in.Read(p)
		if err != nil && !errors.Is(err, io.EOF) {
			err = fmt.Errorf("reading input: %w", err)
		}
		return n, err
	})
}

// report prints the record's error, if it has one, after the output that came before it.
func (b *Batch) report(r records.Record) error {
	if r.Err == nil {
		return nil
	}
	if errors.As(r.Err, new(cli.UsageError)) {
		return r.Err
	}
	b.failed = b.failed || !cli.IsWarning(r.Err)
	if err := b.Out.Flush(); err != nil {
		return err
	}
	if r.Line > 1 || r.Item > 0 || r.Line == 1 && b.fromStdin() {
		prefix := r.Place() + ": "
		r.Err = errors.New(prefix + strings.ReplaceAll(r.Err.Error(), "\n", "\n"+prefix))
	}
	cli.Warn(b.Cmd, r.Err)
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
