package packets

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/fleet/builtin"
	"github.com/meterwire/meterwire/fleet/specfleet"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/input"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/text/printable"
)

const fleetFlag = "fleet"

// withFleet has the flags that mean something beside --fleet. The file holds the rest.
var withFleet = []string{fleetFlag, "port", "import-root", "input", "readings", "format", "extra-columns"}

// addFleetFlag declares --fleet, which takes the place of PROTOCOL.
func addFleetFlag(cmd *cobra.Command) *string {
	path := cmd.Flags().String(fleetFlag, "", "a CSV `FILE` that gives each device's protocol and settings, in place of PROTOCOL")
	checkArgs := cmd.Args
	cmd.Args = func(cmd *cobra.Command, args []string) (err error) {
		switch {
		case !cmd.Flags().Changed(fleetFlag):
			return checkArgs(cmd, args)
		case len(args) > 1 || len(args) == 1 && (slices.Contains(protocol.Names(), args[0]) || strings.HasSuffix(args[0], ".yaml")):
			return errors.New("--fleet takes no PROTOCOL, and one PAYLOAD at most: the file names each device's protocol")
		}
		cmd.Flags().Visit(func(f *pflag.Flag) {
			if err == nil && !slices.Contains(withFleet, f.Name) {
				err = fmt.Errorf("--%s does not apply to --fleet: a device's settings are columns of the file", f.Name)
			}
		})
		return err
	}
	return path
}

// fleetDecoder prints the packets of a fleet's devices.
type fleetDecoder struct {
	fleet    *fleet.Fleet
	out      *protocol.Printer
	readings bool
	encoding string
	port     protocol.Port
	// mbus knows the lines that receivers print.
	mbus *protocol.Codec

	sawBody, sawPacket bool
}

func decodeFleet(cmd *cobra.Command, args []string, path, encoding string, flags *protocol.Flags, format *protocol.OutputFlags) error {
	loader := builtin.Loader()
	loader.LoadSpec = specfleet.Loader(flags.Files.ImportRoot)
	devices, err := loader.Load(path)
	if err != nil {
		return cli.Usagef("%w", err)
	}
	for _, warning := range devices.Warnings() {
		cli.Warn(cmd, cli.Warningf("%s", warning))
	}
	d := &fleetDecoder{fleet: devices, readings: format.Readings, encoding: encoding, port: flags.Choices().Port}
	if d.mbus, err = protocol.DefaultCodec("mbus"); err != nil {
		return err
	}
	if d.out, err = format.Printer(cmd, nil); err != nil {
		return err
	}
	batch := &input.Batch{Cmd: cmd, Out: d.out.Output, Args: args}
	if encoding == input.Raw {
		return batch.RunRaw(func(packet []byte) error { return d.print(meterwire.Uplink{Payload: packet}) })
	}
	if err = batch.RunPackets(encoding, d.read); err == nil && d.sawBody && !d.sawPacket {
		cli.Warn(cmd, protocol.ErrOnlyEvents)
	}
	return err
}

func (d *fleetDecoder) read(rec input.Record) error {
	switch {
	case rec.Row != nil:
		return d.print(*rec.Row)
	case !rec.IsJSON && !rec.IsProtobuf, rec.IsJSON && d.mbus.OwnsJSON(rec.Text):
		return d.readPayload(rec.Text)
	}
	d.sawBody = true
	var faults []error
	for uplink, err := range d.fleet.Uplinks(rec.Text) {
		if err == nil {
			err = d.print(uplink)
		}
		faults = append(faults, err)
	}
	return errors.Join(faults...)
}

// readPayload is for packets that name their own device.
func (d *fleetDecoder) readPayload(line []byte) error {
	text, ok, err := d.mbus.Unwrap(line)
	if !ok || err != nil {
		return err
	}
	packet, _, err := input.AppendPayload(nil, text, d.encoding)
	if err != nil {
		return err
	}
	return d.print(meterwire.Uplink{Payload: packet})
}

func (d *fleetDecoder) print(uplink meterwire.Uplink) error {
	d.sawPacket = true
	if uplink.Port == 0 {
		uplink.Port = d.port.Value
	}
	from := protocol.FromUplink(uplink).Origin
	if !d.readings {
		msg, err := d.fleet.Decode(uplink)
		if err != nil {
			return withPortAdvice(uplink, err)
		}
		return d.out.Print(msg, from)
	}
	readings, err := d.fleet.UplinkReadings(uplink)
	err = withPortAdvice(uplink, err)
	for _, reading := range readings {
		if fault := d.out.PrintReading(reading, from); fault != nil {
			err = errors.Join(err, fault)
		}
	}
	return err
}

func withPortAdvice(uplink meterwire.Uplink, err error) error {
	if errors.Is(err, meterwire.ErrNoPort) {
		return fmt.Errorf("device %s: the packet comes with no port: --port is needed", printable.Quote(uplink.Device))
	}
	return err
}
