package c12cmd

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/c1219/load"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/readout"
	"github.com/meterwire/meterwire/c1219/simulator"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/atomicfile"
)

func newC1219Read() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "read --meter ADDRESS | --tables FILE | --response FILE",
		Short: "Print a meter's energy, demand and other readings",
		Long: `Print the readings of an ANSI meter: energy by direction and tier, demand, present
values and alarms, and on request the load profile. Nothing is written to the meter.

The tables come from a meter over C12.18, from a file that --save wrote, or from an
endpoint's response to a program that "c1219 plan" made.

A meter that keeps local time needs --time-zone for the times of its demands and
for its load profile. A value whose unit or worth the meter does not state is printed
with the quantity "raw", and the reason. Describe it in a file for --sources:

  version: 1
  sources:
    summation_0: {unit: Wh, channel: forward}
    source_3: {multiplier: 1.8}

If something fails, the readings that were good are printed and the exit status is 1.`,
		Example: `  meterwire c1219 read --meter tcp://127.0.0.1:1153 --time-zone UTC
  meterwire c1219 read --meter /dev/ttyUSB0 --time-zone America/Chicago --since 48h --save meter.yaml
  meterwire c1219 read --tables meter.yaml --time-zone America/Chicago --load-profile --format csv`,
		Args: cobra.NoArgs,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	var (
		options    readout.Options
		multiplier cli.FactorFlag
	)
	tablesFile := flags.String("tables", "", "read from this tables `file`, in place of a meter")
	responseFile := flags.String("response", "", "read from the responses in this `file`, in hex or as decode prints them; - is standard input")
	profileFile := addProfileFlag(flags)
	output := addReadoutFormat(flags)
	save := flags.String("save", "", "also save the tables that were read in this `file`, for --tables here and in simulate")
	period := addPeriodFlags(flags)
	flags.BoolVar(&options.ProfileTotals, "profile-totals", false, "the load profile holds snapshots of the registers, not the energy of each interval")
	flags.Var(&multiplier, "multiplier", "what stands for the constants of table 15, where the meter has not applied them")
	sourcesFile := flags.String("sources", "", "a YAML `file` that describes values where the meter does not")
	flags.StringVar(&options.Device, "device", "", "the `name` for the readings, in place of the serial number")
	link := addMeterFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := checkReadFlags(cmd, *save, *tablesFile, *responseFile, *sourcesFile, *profileFile, flags.Lookup("password-file").Value.String()); err != nil {
			return err
		}
		options.Multiplier = float64(multiplier)
		err := period.apply(&options, time.Now())
		if err != nil {
			return err
		}
		if options.Sources, err = loadSources(*sourcesFile); err != nil {
			return err
		}
		printer, err := output.printer(cmd)
		if err != nil {
			return err
		}
		var last *readout.Readout
		show := func(out *readout.Readout, err error) error {
			last = out
			return errors.Join(withZoneAdvice(err), printer.print(out))
		}
		switch {
		case *tablesFile != "":
			err = readTablesFile(cmd, *tablesFile, options, show)
		case *responseFile != "":
			err = readResponses(cmd, *responseFile, *profileFile, *save != "", options, show)
		default:
			err = readMeter(cmd, link, options, show)
		}
		if *save != "" && last != nil && len(last.Tables) > 0 {
			err = errors.Join(err, saveTables(*save, last.Tables))
		}
		return err
	}
	return cmd
}

func checkReadFlags(cmd *cobra.Command, save string, inputs ...string) error {
	given := 0
	for _, name := range []string{"meter", "tables", "response"} {
		if cmd.Flags().Lookup(name).Value.String() != "" {
			given++
		}
	}
	if given != 1 {
		return cli.Usagef("give one of --meter, --tables and --response")
	}
	for _, input := range inputs {
		if isSameFile(save, input) {
			return cli.Usagef("--save %s would overwrite an input", save)
		}
	}
	return nil
}

// showFunc prints a readout, and returns its faults.
type showFunc func(*readout.Readout, error) error

func readMeter(cmd *cobra.Command, link *meterFlags, options readout.Options, show showFunc) error {
	ctx, stop := cli.UntilInterrupted(cmd)
	defer stop()
	cli.ShareStderr(cmd) // The link traces from its own goroutines.
	m, err := link.open(ctx, cmd)
	if err != nil {
		return err
	}
	var shownAt time.Time
	options.ReadAt = time.Now()
	options.Progress = func(table meter.Table, done, total int) {
		if done == total || time.Since(shownAt) >= time.Second {
			shownAt = time.Now()
			fmt.Fprintf(cmd.ErrOrStderr(), "%v: block %d of %d\n", table, done, total)
		}
	}
	out, err := readout.Read(ctx, m, options)
	if logoff := m.Close(); logoff != nil && err == nil {
		cli.Warn(cmd, cli.Warningf("logging off failed: %w", logoff))
	}
	if err != nil && ctx.Err() != nil {
		err = errors.New("interrupted: only what had been read is printed")
	}
	return show(out, err)
}

func readTablesFile(cmd *cobra.Command, path string, options readout.Options, show showFunc) error {
	config, err := loadTablesFile(path)
	if err != nil {
		return err
	}
	tables := readout.Tables{}
	for id, table := range config.Tables {
		tables[id] = table.Data
	}
	if _, ok := tables[meter.StandardTable(0)]; ok {
		return show(readout.Read(cmd.Context(), tables, options))
	}
	m, err := simulator.New(config)
	if err != nil {
		return err
	}
	cli.Warn(cmd, cli.Warningf("%s has no ST0, so what it lacks is the simulated meter's", path))
	return show(readout.Read(cmd.Context(), m, options))
}

func readResponses(cmd *cobra.Command, path, profileFile string, onlyOne bool, options readout.Options, show showFunc) error {
	responses, err := loadResponses(cmd, path, profileFile)
	if onlyOne && len(responses) > 1 {
		return cli.Usagef("--save takes the tables of one response, and %s has %d", path, len(responses))
	}
	for _, response := range responses {
		err = errors.Join(err, show(readout.ReadResponse(response, options)))
	}
	return err
}

func loadSources(path string) (map[string]readout.Source, error) {
	if path == "" {
		return nil, nil
	}
	src, err := cli.ReadFileStart(path, load.MaxFileSize+1)
	if err != nil {
		return nil, err
	}
	return load.Sources(path, src)
}

func saveTables(path string, tables readout.Tables) error {
	file, err := simulator.FormatTables(tables)
	if err == nil {
		err = atomicfile.Write(path, file, 0o666)
	}
	if err != nil {
		return fmt.Errorf("--save: %w", err)
	}
	return nil
}

func withZoneAdvice(err error) error {
	if errors.Is(err, readout.ErrNoZone) {
		return errors.Join(err, errors.New("give --time-zone, such as America/Chicago, -06:00 or UTC"))
	}
	return err
}
