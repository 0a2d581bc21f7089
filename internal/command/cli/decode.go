package cli

import "github.com/spf13/cobra"

func newDecode() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "decode PROTOCOL [PAYLOAD]",
		Short: "Print packets as JSON, or as readings",
		Long: `Print each packet as one line of JSON, or with --readings as readings.

PAYLOAD is hex, base64, or the JSON body of a webhook. Without it, standard input
is read: a payload a line, and bodies in any layout. A bad line is reported, the
others are still decoded, and the exit status is 1.

` + protocolHelp(),
		Example: decodeExamples,
	}
	flags := addTargetFlags(cmd, "the payload")
	input := addInputFlag(cmd.Flags())
	format := addOutputFlags(cmd.Flags())
	flags.own = deferFlags(cmd.Flags(), true)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		t, err := flags.open(cmd, args[0], format.readings)
		switch {
		case err != nil:
			return err
		case format.readings && t.readings == nil:
			return usagef("--readings does not apply to %s: it has no readings", t.name)
		case format.readings && t.wantsDownlinks():
			return usagef("--readings does not apply to downlinks")
		}
		if err := t.prepareToDecode(); err != nil {
			return err
		}
		out, err := format.printer(cmd.OutOrStdout(), t.readings)
		if err != nil {
			return err
		}
		return t.eachPacket(&batch{cmd: cmd, out: out.output, args: args[1:]}, input.value, func(d *delivery) error {
			msg, err := t.decode(d)
			if err != nil {
				return err
			}
			return out.print(msg, d.origin)
		})
	}
	return cmd
}

const decodeExamples = `  meterwire decode h2odegree --port 212 00008d143f24e244e80e22
  meterwire decode h2odegree --port 212 AACNFD8k4kToDiI=
  meterwire decode h2odegree --readings --format csv < webhooks.jsonl
  meterwire decode volumeter --readings --sensor-type dn25 690000000000000000000005a30000000000000000008600e3
  meterwire decode outpour 0103001101000a010f010300010106cc059abc
  meterwire decode outpour --downlink '02 11 22 00 30 10'
  meterwire decode hayen 7e01e90300000012000120ede665b0040000220000008e0400000009a37e
  meterwire decode sensor.yaml < payloads.txt`
