package c12cmd

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/c1219/readout"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

// readoutFormat is the output flags of decode, with --readings always on.
type readoutFormat struct {
	flags  *protocol.OutputFlags
	format *pflag.Flag
}

func addReadoutFormat(flags *pflag.FlagSet) readoutFormat {
	all := pflag.NewFlagSet("", pflag.ContinueOnError)
	f := readoutFormat{protocol.AddOutputFlags(all), all.Lookup("format")}
	f.flags.Readings = true
	columns := all.Lookup("extra-columns")
	columns.Usage = "add this `LIST` of columns to CSV: auxiliary"
	flags.AddFlag(f.format)
	flags.AddFlag(columns)
	return f
}

type readoutPrinter struct {
	out    *protocol.Printer
	cmd    *cobra.Command
	isJSON bool
}

func (f readoutFormat) printer(cmd *cobra.Command) (readoutPrinter, error) {
	out, err := f.flags.Printer(cmd, nil)
	return readoutPrinter{out, cmd, f.format.Value.String() == "json"}, err
}

func (p readoutPrinter) print(r *readout.Readout) (err error) {
	for _, reading := range r.Readings {
		err = errors.Join(err, p.out.PrintReading(reading, protocol.Origin{}))
	}
	var reasons []string
	names := map[string][]string{}
	for _, raw := range r.Raw {
		err = errors.Join(err, p.printRaw(raw))
		if names[raw.Reason] == nil {
			reasons = append(reasons, raw.Reason)
		}
		if !slices.Contains(names[raw.Reason], raw.Name) {
			names[raw.Reason] = append(names[raw.Reason], raw.Name)
		}
	}
	err = errors.Join(err, p.out.Flush())
	for _, reason := range reasons {
		cli.Warn(p.cmd, cli.Warningf("no reading of %s: %s", someOf(names[reason]), reason))
	}
	if len(reasons) > 0 {
		cli.Warn(p.cmd, errors.New(`such values have the quantity "raw"; --sources and --multiplier supply what is missing`))
	}
	for _, warning := range r.Warnings {
		if strings.HasSuffix(warning, readout.ErrNoZone.Error()) {
			warning += "; give --time-zone"
		}
		cli.Warn(p.cmd, cli.Warningf("%s", warning))
	}
	return err
}

// printRaw adds the reason to a JSON line. CSV has no column for it.
func (p readoutPrinter) printRaw(raw readout.RawValue) error {
	if !p.isJSON {
		return p.out.PrintReading(raw.Reading, protocol.Origin{})
	}
	line, err := json.Marshal(raw)
	if err == nil {
		p.out.WriteLine(line)
	}
	return err
}

func someOf(names []string) string {
	const shown = 4
	if len(names) > shown {
		names = slices.Concat(names[:shown-1], []string{"...", names[len(names)-1]})
	}
	return strings.Join(names, ", ")
}
