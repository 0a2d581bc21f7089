package protocol

import (
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"time"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/readingcsv"
)

// The values of --format.
const (
	formatJSON = "json"
	formatCSV  = "csv"
)

// OutputFlags are --readings and --format.
type OutputFlags struct {
	Readings bool
	format   *cli.Choice
}

func AddOutputFlags(flags *pflag.FlagSet) *OutputFlags {
	o := &OutputFlags{format: cli.NewChoice(formatJSON, formatCSV)}
	flags.BoolVar(&o.Readings, "readings", false, "print readings in common units, in place of messages")
	flags.Var(o.format, "format", "how to print readings")
	return o
}

// ReadingsFunc gives the readings in a message. It may return good ones along with an error.
type ReadingsFunc func(msg meterwire.Message, from Origin) ([]meterwire.Reading, error)

// Printer returns the printer that the flags ask for, or a usage error.
func (o *OutputFlags) Printer(w io.Writer, readings ReadingsFunc) (*Printer, error) {
	p := NewPrinter(w)
	if o.Readings {
		p.readings = readings
	}
	if o.format.Value != formatCSV {
		return p, nil
	}
	if !o.Readings {
		return nil, cli.Usagef("--format csv needs --readings")
	}
	p.csv = readingcsv.NewWriter(unflushable{p.Output})
	return p, p.csv.Write() // the header
}

// unflushable hides a bufio.Writer from encoding/csv, which would adopt it and flush every row.
type unflushable struct{ io.Writer }

// Printer writes each message as a JSON line, or as readings. Nothing is sure to
// be written until flush has returned nil. It is not safe for concurrent use.
type Printer struct {
	cli.Output
	readings ReadingsFunc // nil for messages
	csv      *readingcsv.Writer
	line     []byte
}

// NewPrinter returns a printer of messages.
func NewPrinter(w io.Writer) *Printer { return &Printer{Output: cli.NewOutput(w)} }

// Print returns the faults of the message. Readings that were good are printed all the same.
func (p *Printer) Print(msg meterwire.Message, from Origin) error {
	if p.readings == nil {
		line, err := AppendLine(p.line[:0], msg, from)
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

func (p *Printer) printReading(r meterwire.Reading) error {
	if p.csv != nil {
		return p.csv.Write(r)
	}
	line, err := r.MarshalJSON()
	if err == nil {
		p.WriteLine(line)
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

func AppendLine(dst []byte, msg meterwire.Message, from Origin) ([]byte, error) {
	dst = append(dst, `{"`+keyMessage+`":"`...)
	dst = append(dst, msg.MessageName()...)
	dst = append(dst, `","`+keyFields+`":`...)
	dst, err := msg.AppendJSON(dst)
	if err != nil {
		return nil, err
	}
	if from.Port.Present {
		dst = append(dst, `,"`+keyPort+`":`...)
		dst = strconv.AppendUint(dst, uint64(from.Port.Value), 10)
	}
	if from.Device != "" {
		quoted, err := json.Marshal(from.Device)
		if err != nil {
			return nil, err
		}
		dst = append(dst, `,"`+keyDevice+`":`...)
		dst = append(dst, printable.Text(string(quoted))...)
	}
	if !from.ReceivedAt.IsZero() {
		dst = append(dst, `,"`+keyReceivedAt+`":"`...)
		dst = from.ReceivedAt.UTC().AppendFormat(dst, time.RFC3339Nano)
		dst = append(dst, '"')
	}
	return append(dst, '}'), nil
}
