package packets

import (
	"encoding/hex"
	"errors"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/input"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

func newEncode() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "encode PROTOCOL [JSON]",
		Short: "Print the packets for JSON messages, in hex",
		Long: `Print the packet for each message as one line of hex.

JSON is what decode prints, {"message":"NAME","fields":{...}}, or with --message
the fields alone. Without it, standard input is read. Constants, lengths and
checksums are filled in. A value that does not fit is an error, never rounded.

` + protocol.Help(),
		Example: encodeExamples,
	}
	flags := protocol.AddFlags(cmd, "the JSON")
	flags.AddOwn(cmd, false)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := flags.Open(cmd, args[0], false)
		if err != nil {
			return err
		}
		b := &input.Batch{Cmd: cmd, Out: cli.NewOutput(cmd.OutOrStdout()), Args: args[1:]}
		var packet, digits []byte // used again for every line
		return b.Run(func(r input.Record) error {
			if !r.IsJSON {
				return errors.New(`want a JSON object, such as {"message":"NAME","fields":{...}}`)
			}
			packet, err = s.AppendPacket(packet[:0], r.Text)
			switch {
			case err != nil && !cli.IsWarning(err):
				return err
			case len(packet) == 0:
				b.Out.WriteLine([]byte(`""`)) // decode would skip an empty line
			default:
				digits = append(hex.AppendEncode(digits[:0], packet), '\n')
				_, _ = b.Out.Write(digits)
			}
			return err
		})
	}
	return cmd
}

const encodeExamples = `  meterwire encode outpour --downlink '{"message":"Activate","fields":{"message_number":7}}'
  meterwire encode volumeter --message KeepAlive '{"sensors":10,"battery":"low","ticks":[0,1443,0,8782051]}'
  meterwire encode hayen --downlink '{"error_code":"none","accepted_samples":24,"time":"2024-03-05T10:00:00Z","command":""}'
  meterwire decode h2odegree --port 212 00008d143f24e244e80e22 | meterwire encode h2odegree`
