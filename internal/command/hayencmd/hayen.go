// Package hayencmd adds the protocol hayen, and "meterwire hayen listen".
package hayencmd

import (
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/mbuscmd"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/reading/kfactors"
)

func init() {
	const summary = "Hayen Eclipse pulse and M-Bus modems over UDP"
	cli.AddGroup("hayen", summary, newListen)
	protocol.Register(protocol.Protocol{
		Name:    "hayen",
		Summary: summary,
		Spec:    "hayen.yaml",
		Setup: func(flags protocol.OwnFlags) protocol.Opener {
			params, reader := addParamFlags(flags.Codec), addReadingFlags(flags.Readings)
			return func() (*protocol.Codec, error) {
				if err := reader.open(); err != nil {
					return nil, err
				}
				up, down := &hayen.UplinkDecoder{Params: *params}, &hayen.DownlinkDecoder{Params: *params}
				return &protocol.Codec{
					Messages: []meterwire.Message{new(hayen.Notification), new(hayen.Response)},
					Uplink:   protocol.ByTag(up.Decode),
					Downlink: protocol.ByTag(down.Decode),
					Params:   protocol.ParamsAt(params),
					Readings: reader.readings,
				}, nil
			}
		},
	})
}

func addParamFlags(flags *pflag.FlagSet) *hayen.Params {
	params := new(hayen.Params)
	flags.TextVar(&params.CRC, "crc", params.CRC, "the CRC `VARIANT` of notifications: ccitt_false, xmodem, kermit or aug_ccitt")
	flags.TextVar(&params.BCC, "bcc", params.BCC, "the BCC `VARIANT` of responses: with_start or without_start")
	return params
}

// reader gives readings. It remembers each modem's K factors, which only its device info has.
type reader struct {
	litersPerPulse cli.FactorFlag
	fallback       kFactorsFlag
	remembered     kfactors.Memory

	meters mbuscmd.MeterFlags
	mbus   *mbus.Decoder
	zone   *time.Location
}

func addReadingFlags(flags *pflag.FlagSet) *reader {
	r := new(reader)
	flags.Var(&r.litersPerPulse, "liters-per-pulse", "what one of the meter's own pulses is worth, before the K factors")
	flags.Var(&r.fallback, "k-factors", "the K factors of a modem until its device info is seen, such as 10:100")
	r.meters = mbuscmd.AddMeterFlags(flags, flags)
	return r
}

// open is called once the flags have their values.
func (r *reader) open() (err error) {
	if r.fallback != (kFactorsFlag{}) && r.litersPerPulse == 0 {
		return cli.Usagef("--k-factors needs --liters-per-pulse")
	}
	r.mbus, r.zone, err = r.meters.Open()
	return err
}

func (r *reader) readings(msg meterwire.Message, from protocol.Origin) ([]meterwire.Reading, error) {
	n := msg.(*hayen.Notification)
	opts := hayen.ReadingOptions{
		Device: from.Device, ReceivedAt: from.ReceivedAt, LitersPerPulse: float64(r.litersPerPulse), MBus: r.mbus, Zone: r.zone,
	}
	if opts.LitersPerPulse != 0 {
		opts.KFactors = r.remembered.For(n, hayen.KFactors(r.fallback))
	}
	return hayen.Readings(n, opts)
}

// kFactorsFlag is K1:K2, as on the label of a pulse unit.
type kFactorsFlag hayen.KFactors

func (*kFactorsFlag) Type() string { return "K1:K2" }

func (f *kFactorsFlag) String() string {
	if *f == (kFactorsFlag{}) {
		return ""
	}
	return fmt.Sprintf("%d:%d", f.K1, f.K2)
}

func (f *kFactorsFlag) Set(text string) error {
	k, err := kfactors.Parse(text)
	*f = kFactorsFlag(k)
	return err
}
