package protocol

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/readingcsv"
)

// The values of --format.
const (
	formatJSON = "json"
	formatCSV  = "csv"
)

// OutputFlags are --readings, --format and --extra-columns.
type OutputFlags struct {
	Readings bool
	format   *cli.Choice
	columns  []string
}

// AddOutputFlags declares the flags that choose what a [Printer] writes.
func AddOutputFlags(flags *pflag.FlagSet) *OutputFlags {
	o := &OutputFlags{format: cli.NewChoice(formatJSON, formatCSV)}
	flags.BoolVar(&o.Readings, "readings", false, "print readings in common units, in place of messages")
	flags.Var(o.format, "format", "how to print readings")
	flags.StringSliceVar(&o.columns, "extra-columns", nil, "add this `LIST` of columns to CSV: auxiliary, simulated, duplicate")
	return o
}

// ReadingsFunc gives the readings in a message, valid until its next call. It may
// return good ones along with an error.
type ReadingsFunc func(msg meterwire.Message, from Origin) ([]meterwire.Reading, error)

// Printer returns the printer that the flags ask for, or a usage error.
func (o *OutputFlags) Printer(cmd *cobra.Command, readings ReadingsFunc) (*Printer, error) {
	p := NewPrinter(cmd.OutOrStdout())
	if o.Readings {
		p.readings = readings
	}
	switch isCSV := o.format.Value == formatCSV; {
	case !isCSV && len(o.columns) > 0:
		return nil, cli.Usagef("--extra-columns needs --format csv; JSON has these keys wherever they are true")
	case !isCSV:
		return p, nil
	case !o.Readings:
		return nil, cli.Usagef("--format csv needs --readings")
	}
	p.cmd, p.csv = cmd, readingcsv.NewWriter(unflushable{p.Output})
	if err := p.csv.AddColumns(o.columns...); err != nil {
		return nil, cli.Usagef("--extra-columns: %w", err)
	}
	return p, p.csv.Write() // the header
}

// unflushable hides a bufio.Writer from encoding/csv, which would adopt it and flush every row.
type unflushable struct{ io.Writer }

// Printer writes each message as a JSON line, or as readings. Nothing is sure to
// be written until Flush has returned nil. It is not safe for concurrent use.
type Printer struct {
	cli.Output
	readings ReadingsFunc // nil for messages
	line     []byte

	csv    *readingcsv.Writer
	cmd    *cobra.Command // for warnings
	warned []string       // the marks that have had theirs
}

// NewPrinter returns a printer of messages.
func NewPrinter(w io.Writer) *Printer { return &Printer{Output: cli.NewOutput(w)} }

// Print returns the faults of the message. Readings that were good are printed all the same.
func (p *Printer) Print(msg meterwire.Message, from Origin) error {
	if p.readings == nil {
		return p.write(AppendLine(p.line[:0], msg, from))
	}
	readings, err := p.readings(msg, from)
	for i := range readings {
		if fault := p.PrintReading(readings[i], from); fault != nil {
			err = errors.Join(err, fault)
		}
	}
	return err
}

// PrintReading never prints a reading from a simulated or duplicate uplink without a mark.
func (p *Printer) PrintReading(r meterwire.Reading, from Origin) error {
	if p.csv == nil {
		line, err := r.AppendJSON(p.line[:0])
		if err != nil {
			return err
		}
		return p.write(append(appendMarks(line[:len(line)-1], from), '}'), nil)
	}
	marks := from.marks()
	i := slices.IndexFunc(marks, func(mark string) bool { return !p.csv.HasColumn(mark) })
	if i < 0 {
		return p.csv.WriteMarked(marks, r)
	}
	if !slices.Contains(p.warned, marks[i]) {
		p.warned = append(p.warned, marks[i])
		cli.Warn(p.cmd, fmt.Errorf("warning: %s uplinks are left out; --extra-columns %[1]s prints them with a mark", marks[i]))
	}
	return nil
}

func (p *Printer) write(line []byte, err error) error {
	if err == nil {
		p.line = append(line, '\n')
		_, _ = p.Write(p.line)
	}
	return err
}
