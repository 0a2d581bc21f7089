package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/readingcsv"
)

// output is buffered standard output. Its first write error stays, for flush to return.
type output struct{ *bufio.Writer }

func newOutput(w io.Writer) output { return output{bufio.NewWriterSize(w, 128<<10)} }

func (o output) flush() error {
	if err := o.Flush(); err != nil {
		return fmt.Errorf("writing output: %w", err)
	}
	return nil
}

// writeLine may change the byte after line.
func (o output) writeLine(line []byte) { _, _ = o.Write(append(line, '\n')) }

// The values of --format.
const (
	formatJSON = "json"
	formatCSV  = "csv"
)

// outputFlags are --readings and --format.
type outputFlags struct {
	readings bool
	format   *choice
}

func addOutputFlags(flags *pflag.FlagSet) *outputFlags {
	o := &outputFlags{format: newChoice(formatJSON, formatCSV)}
	flags.BoolVar(&o.readings, "readings", false, "print readings in common units, in place of messages")
	flags.Var(o.format, "format", "how to print readings")
	return o
}

// readingsFunc gives the readings in a message. It may return good ones along with an error.
type readingsFunc func(msg meterwire.Message, from origin) ([]meterwire.Reading, error)

// printer returns the printer that the flags ask for, or a usage error.
func (o *outputFlags) printer(w io.Writer, readings readingsFunc) (*printer, error) {
	p := &printer{output: newOutput(w)}
	if o.readings {
		p.readings = readings
	}
	if o.format.value != formatCSV {
		return p, nil
	}
	if !o.readings {
		return nil, usagef("--format csv needs --readings")
	}
	p.csv = readingcsv.NewWriter(unflushable{p.output})
	return p, p.csv.Write() // the header
}

// unflushable hides a bufio.Writer from encoding/csv, which would adopt it and flush every row.
type unflushable struct{ io.Writer }

// printer writes each message as a JSON line, or as readings. Nothing is sure to
// be written until flush has returned nil. It is not safe for concurrent use.
type printer struct {
	output
	readings readingsFunc // nil for messages
	csv      *readingcsv.Writer
	line     []byte
}

// print returns the faults of the message. Readings that were good are printed all the same.
func (p *printer) print(msg meterwire.Message, from origin) error {
	if p.readings == nil {
		line, err := appendLine(p.line[:0], msg, from)
		if err == nil {
			p.line = append(line, '\n')
			_, _ = p.Write(p.line)
		}
		return err
	}
	readings, err := p.readings(msg, from)
	for _, r := range readings {
		err = errors.Join(err, p.printReading(r))
	}
	return err
}

func (p *printer) printReading(r meterwire.Reading) error {
	if p.csv != nil {
		return p.csv.Write(r)
	}
	line, err := r.MarshalJSON()
	if err == nil {
		p.writeLine(line)
	}
	return err
}

// The keys of a line, which decode writes and encode reads.
const (
	keyMessage    = "message"
	keyFields     = "fields"
	keyPort       = "port"
	keyDevice     = "device"
	keyReceivedAt = "received_at"
)

func appendLine(dst []byte, msg meterwire.Message, from origin) ([]byte, error) {
	dst = append(dst, `{"`+keyMessage+`":"`...)
	dst = append(dst, msg.MessageName()...)
	dst = append(dst, `","`+keyFields+`":`...)
	dst, err := msg.AppendJSON(dst)
	if err != nil {
		return nil, err
	}
	if from.port.Present {
		dst = append(dst, `,"`+keyPort+`":`...)
		dst = strconv.AppendUint(dst, uint64(from.port.Value), 10)
	}
	if from.device != "" {
		quoted, err := json.Marshal(from.device)
		if err != nil {
			return nil, err
		}
		dst = append(dst, `,"`+keyDevice+`":`...)
		dst = append(dst, printable.Text(string(quoted))...)
	}
	if !from.receivedAt.IsZero() {
		dst = append(dst, `,"`+keyReceivedAt+`":"`...)
		dst = from.receivedAt.UTC().AppendFormat(dst, time.RFC3339Nano)
		dst = append(dst, '"')
	}
	return append(dst, '}'), nil
}
