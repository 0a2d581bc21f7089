package packets

import (
	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/input"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

func newExplain() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain PROTOCOL [PAYLOAD]",
		Short: "Lay out a packet byte by byte",
		Long: `Lay out a packet byte by byte, with the field, value and unit of each part.

For a bad packet, show what did parse and point at the failing byte. The input is
as for decode. Output to a terminal is in colour, unless NO_COLOR is set.

` + protocol.Help(),
		Example: explainExamples,
	}
	flags := protocol.AddFlags(cmd, "the payload")
	encoding := input.AddFlag(cmd.Flags())
	flags.AddOwn(cmd, false)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := flags.Open(cmd, args[0], false)
		if err != nil {
			return err
		}
		if err := s.PrepareToDecode(); err != nil {
			return err
		}
		b := &input.Batch{Cmd: cmd, Out: cli.NewOutput(cmd.OutOrStdout()), Args: args[1:]}
		color, first := cli.WantsColor(cmd.OutOrStdout()), true
		return s.EachPacket(b, encoding.Value, func(d *protocol.Delivery) error {
			e, err := s.Explain(d)
			if err != nil {
				return err
			}
			if !first {
				b.Out.WriteLine(nil)
			}
			first = false
			e.Write(b.Out, color)
			return e.Fault
		})
	}
	return cmd
}

const explainExamples = `  meterwire explain h2odegree --port 212 00008d143f24e244e80e22
  meterwire explain volumeter '69 000000000000 0000000005a3 000000000000 0000008600e3'
  meterwire explain mbus 6815156808057221436587e53601072a000000041387d61200a216`
