package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/interp"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func newExplain() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain PROTOCOL [PAYLOAD]",
		Short: "Lay out a packet byte by byte",
		Long: `Lay out a packet byte by byte, with the field, value and unit of each part.

For a bad packet, show what did parse and point at the failing byte. The input is
as for decode. Output to a terminal is in colour, unless NO_COLOR is set.

` + protocolHelp(),
		Example: explainExamples,
	}
	flags := addTargetFlags(cmd, "the payload")
	input := addInputFlag(cmd.Flags())
	flags.own = deferFlags(cmd.Flags(), false)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		t, err := flags.open(cmd, args[0], false)
		if err != nil {
			return err
		}
		if err := t.prepareToDecode(); err != nil {
			return err
		}
		b := &batch{cmd: cmd, out: newOutput(cmd.OutOrStdout()), args: args[1:]}
		color, first := wantsColor(cmd.OutOrStdout()), true
		return t.eachPacket(b, input.value, func(d *delivery) error {
			e, err := t.explain(d)
			if err != nil {
				return err
			}
			if !first {
				b.out.writeLine(nil)
			}
			first = false
			e.write(b.out, color)
			return e.fault
		})
	}
	return cmd
}

const explainExamples = `  meterwire explain h2odegree --port 212 00008d143f24e244e80e22
  meterwire explain volumeter '69 000000000000 0000000005a3 000000000000 0000008600e3'
  meterwire explain mbus 6815156808057221436587e53601072a000000041387d61200a216`

// explanation is a packet and all that was found in it.
type explanation struct {
	title   string
	packet  []byte
	entries []interp.Entry
	fault   error
}

// explain fails only if there is nothing to show.
func (t *target) explain(d *delivery) (*explanation, error) {
	// The codec, which also knows what the spec leaves out, names the message and the fault.
	msg, fault := t.decode(d)
	if errors.Is(fault, errNoPort) {
		return nil, fault
	}
	e := &explanation{packet: d.packet, entries: t.trace(d), fault: fault}
	if refine := refinements[t.spec]; refine != nil {
		refine(t, e)
	}

	title := []string{t.qualifiedName(msg, fault), byteCount(len(e.packet))}
	if d.port.Present {
		title = append(title, fmt.Sprint("port ", d.port.Value))
	}
	if d.device != "" {
		title = append(title, "device "+d.device)
	}
	e.title = strings.Join(title, ", ")
	return e, nil
}

// refinements add what only hand-written code knows about the fields of a built-in spec.
var refinements = map[string]func(*target, *explanation){
	"c1219.yaml": nameC1219Message,
	"mbus.yaml":  layOutMBus,
}

// trace returns the fields of a packet, up to its first fault.
func (t *target) trace(d *delivery) []interp.Entry {
	c := interp.Codec{Spec: t.model, Params: model.Params{}}
	for _, p := range t.model.Params {
		c.Params[p] = t.params.get(p)
	}
	layout := t.fixedLayout()
	if layout == nil {
		if layout, c, _ = c.Select(t.direction, d.port.Value, d.packet); layout == nil {
			return nil
		}
	}
	entries, _ := c.Trace(layout, d.packet)
	return entries
}

// qualifiedName names the outcome of decoding as an error does, such as "hayen.Notification".
func (t *target) qualifiedName(msg meterwire.Message, fault error) string {
	if at := new(meterwire.Error); errors.As(fault, &at) && at.Message != "" {
		return at.Message
	}
	pkg, name := t.model.Package, t.direction.Title()
	if t.builtIn() {
		pkg = t.name // its spec may be generated into an internal package
	}
	if fault == nil {
		name = msg.MessageName()
	} else if t.chosen.Message != nil {
		name = t.chosen.MessageName()
	}
	return pkg + "." + name
}

// fixedLayout returns the layout of every packet, or nil if the spec's dispatch picks
// it. A codec may have messages of its own inside the one frame that its spec describes.
func (t *target) fixedLayout() *model.Struct {
	if t.chosen.layout != nil || t.model.Dispatch(t.direction) != nil {
		return t.chosen.layout
	}
	for _, st := range t.model.Messages() {
		if st.Name == t.defaultMessage || t.defaultMessage == "" && st.Message.Direction == model.FreeStanding {
			return st
		}
	}
	return nil
}

// failure returns where the packet is wrong, if that is known.
func (e *explanation) failure() (*meterwire.Error, bool) {
	var at *meterwire.Error
	known := errors.As(e.fault, &at) && at.Offset >= 0
	return at, known
}

func byteCount(n int) string {
	if n == 1 {
		return "1 byte"
	}
	return fmt.Sprint(n, " bytes")
}
