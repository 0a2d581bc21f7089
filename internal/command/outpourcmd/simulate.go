package outpourcmd

import (
	"encoding/hex"
	"fmt"
	"iter"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/outpour/simulator"
)

const simulateHelp = `Print what a simulated unit sends, one uplink a line in hex, ready for decode.

A script starts at the unit's boot, and has one of these on each line:

  wait N        N seconds pass with no water
  command HEX   a command is queued; the unit fetches it after it next sends
  hours V...    24 storage hours pass, with these 24 volumes in millilitres

In place of a script, --pumps makes up a fleet in which every fifth pump breaks.
A fleet is always printed as webhook bodies, because a packet does not name its unit.

The unit follows firmware 2.1. Its pads, flash and modem are not simulated.`

const simulateExamples = `  meterwire outpour simulate --script pump.txt | meterwire decode outpour
  meterwire outpour simulate --pumps 20 --days 90 --seed 7 | meterwire decode outpour --readings`

type simulation struct {
	script  string
	webhook bool
	fleet   simulator.FleetOptions // its Unit is also that of a script
}

func newSimulate() *cobra.Command {
	var s simulation
	cmd := &cobra.Command{
		Use:     "simulate (--script FILE | --pumps N)",
		Short:   "Print the uplinks of a simulated unit or fleet",
		Long:    simulateHelp,
		Example: simulateExamples,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return s.run(cmd) },
	}
	flags, unit := cmd.Flags(), &s.fleet.Unit
	flags.SortFlags = false
	flags.StringVar(&s.script, "script", "", "the script's `FILE`, or - for standard input")
	flags.BoolVar(&s.webhook, "webhook", false, "print BodyTrace webhook bodies in place of hex")
	flags.StringVar(&unit.IMEI, "imei", "", "the unit's `IMEI` in webhook bodies (default 000000000000001)")
	flags.IntVar(&s.fleet.Pumps, "pumps", 0, "make up a fleet of `N` pumps")
	flags.IntVar(&s.fleet.Days, "days", 90, "run the fleet for `N` days")
	flags.Uint64Var(&s.fleet.Seed, "seed", 1, "the same `N` always gives the same fleet")
	flags.Func("start", "the true `TIME` of the boot, as a date or in RFC 3339 (default 2025-01-01)", func(text string) (err error) {
		unit.Start, err = parseStart(text)
		return err
	})
	flags.IntVar(&unit.LearningWeeks, "learning-weeks", 0, "learn the weekly map for `N` weeks (default 1, or 4 with --follow-document)")
	flags.BoolVar(&unit.SendWeekly, "send-weekly", false, "keep logs until the week ends or a red flag goes up")
	flags.BoolVar(&unit.FollowDocument, "follow-document", false, "follow the vendor's document wherever firmware 2.1 differs")
	return cmd
}

func parseStart(text string) (time.Time, error) {
	for _, layout := range []string{time.DateOnly, time.RFC3339} {
		if start, err := time.Parse(layout, text); err == nil && !start.IsZero() {
			return start, nil
		}
	}
	return time.Time{}, cli.Usagef("want a time such as 2025-06-01 or 2025-06-01T09:00:00Z")
}

func (s *simulation) run(cmd *cobra.Command) error {
	uplinks, err := s.uplinks(cmd)
	if err != nil {
		return err
	}
	out := cli.NewOutput(cmd.OutOrStdout())
	for uplink := range uplinks {
		line, err := s.format(uplink)
		if err != nil {
			return err
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			break // Flush reports it
		}
	}
	return out.Flush()
}

func (s *simulation) uplinks(cmd *cobra.Command) (iter.Seq[simulator.Uplink], error) {
	given := cmd.Flags().Changed
	switch {
	case given("script") == given("pumps"):
		return nil, cli.Usagef("give either --script FILE or --pumps N")
	case given("script") && (given("days") || given("seed")):
		return nil, cli.Usagef("--days and --seed apply to --pumps, not to a script")
	case given("pumps") && given("imei"):
		return nil, cli.Usagef("--imei applies to a script: the IMEIs of a fleet count from 1")
	case given("learning-weeks") && s.fleet.Unit.LearningWeeks == 0:
		return nil, cli.Usagef("--learning-weeks must be at least 1")
	case given("pumps"):
		fleet, err := simulator.NewFleet(s.fleet)
		if err != nil {
			return nil, cli.Usagef("%w", err)
		}
		return fleet.Run(), nil
	}
	unit, err := simulator.New(s.fleet.Unit)
	if err != nil {
		return nil, cli.Usagef("%w", err)
	}
	script, err := s.readScript(cmd)
	if err != nil {
		return nil, err
	}
	return script.Run(unit), nil
}

func (s *simulation) readScript(cmd *cobra.Command) (*simulator.Script, error) {
	if s.script == "-" {
		return simulator.ParseScript(cmd.InOrStdin())
	}
	file, err := os.Open(s.script)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	script, err := simulator.ParseScript(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.script, err)
	}
	return script, nil
}

func (s *simulation) format(uplink simulator.Uplink) ([]byte, error) {
	if s.webhook || s.fleet.Pumps > 0 {
		return uplink.Webhook()
	}
	packet, err := uplink.Message.MarshalBinary()
	return hex.AppendEncode(nil, packet), err
}
