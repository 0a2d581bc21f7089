// Package packets has the subcommands that work on any protocol: decode, encode and explain.
package packets

import (
	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/input"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

func init() { cli.AddCommands(newDecode, newEncode, newExplain) }

func newDecode() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "decode PROTOCOL [PAYLOAD]",
		Short: "Print packets as JSON, or as readings",
		Long: `Print each packet as one line of JSON, or with --readings as readings.

PAYLOAD is hex, base64, or the JSON body of a webhook. Without it, standard input
is read: a payload a line, JSON bodies in any layout, or a network server's log,
export or CSV file. A bad line is reported, the others are still decoded, and the
exit status is 1.

For a mix of meters, give --fleet and no PROTOCOL. The file is CSV with the columns
device and protocol, and one for each setting, such as liters_per_pulse.

` + protocol.Help(),
		Example: decodeExamples,
	}
	flags := protocol.AddFlags(cmd, "the payload")
	fleetFile := addFleetFlag(cmd)
	encoding := input.AddFlag(cmd.Flags())
	format := protocol.AddOutputFlags(cmd.Flags())
	flags.AddOwn(cmd, true)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed(fleetFlag) {
			return decodeFleet(cmd, args, *fleetFile, encoding.Value, flags, format)
		}
		s, err := flags.Open(cmd, args[0], format.Readings)
		switch {
		case err != nil:
			return err
		case format.Readings && s.Readings == nil:
			return cli.Usagef("--readings does not apply to %s: it has no readings", s.Name)
		case format.Readings && s.WantsDownlinks():
			return cli.Usagef("--readings does not apply to downlinks")
		}
		if err := s.PrepareToDecode(); err != nil {
			return err
		}
		out, err := format.Printer(cmd, s.Readings)
		if err != nil {
			return err
		}
		return s.EachPacket(&input.Batch{Cmd: cmd, Out: out.Output, Args: args[1:]}, encoding.Value, func(d *protocol.Delivery) error {
			msg, err := s.Decode(d)
			if err != nil {
				return err
			}
			return out.Print(msg, d.Origin)
		})
	}
	return cmd
}

const decodeExamples = `  meterwire decode h2odegree --port 212 00008d143f24e244e80e22
  meterwire decode h2odegree --port 212 AACNFD8k4kToDiI=
  meterwire decode h2odegree --readings --format csv < webhooks.jsonl
  meterwire decode --fleet devices.csv --readings < fleet.jsonl
  meterwire decode volumeter --readings --sensor-type dn25 690000000000000000000005a30000000000000000008600e3
  meterwire decode outpour 0103001101000a010f010300010106cc059abc
  meterwire decode outpour --downlink '02 11 22 00 30 10'
  meterwire decode hayen 7e01e90300000012000120ede665b0040000220000008e0400000009a37e
  meterwire decode sensor.yaml < payloads.txt
  meterwire decode counter.yaml --readings --param liters_per_pulse=2.5 000004d2000a0014`
