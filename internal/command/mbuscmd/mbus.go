// Package mbuscmd adds the protocol mbus to the command.
package mbuscmd

import (
	"errors"
	"fmt"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/explain"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/reading/mbusmeter"
)

func init() {
	protocol.Register(protocol.Protocol{
		Name:            "mbus",
		Summary:         "wired and wireless M-Bus frames, and application data (EN 13757)",
		Spec:            "mbus.yaml",
		ExternalPackage: "github.com/meterwire/meterwire/hayen/mbus",
		Setup:           setup,
	})
}

func setup(flags protocol.OwnFlags) protocol.Opener {
	meters := AddMeterFlags(flags.Codec, flags.Readings)
	framing := cli.NewChoice("auto", "wired", "wireless", "wireless-crc", "application")
	flags.Codec.Var(framing, "framing", "what is around the application data")

	return func() (*protocol.Codec, error) {
		decoder, zone, err := meters.Open()
		if err != nil {
			return nil, err
		}
		decoder.Framing = mbusmeter.Framings[framing.Value]
		return &protocol.Codec{
			Messages: []meterwire.Message{&telegram{mbusmeter.Telegram{Frame: mbus.Frame{Decoder: decoder, Zone: zone}}}},
			Readings: readings,
			Explain:  func(packet []byte) *explain.Explanation { return layOut(decoder, packet) },
			Unwrap:   unwrap,
			OwnsJSON: isRtl433,
			Externals: map[string]func() protocol.External{
				"Frame":   func() protocol.External { return &mbus.Frame{Decoder: decoder, Zone: zone} },
				"Records": func() protocol.External { return &mbus.Records{Zone: zone} },
			},
		}, nil
	}
}

// telegram names the flag that settles an ambiguous framing.
type telegram struct{ mbusmeter.Telegram }

func (m *telegram) UnmarshalBinary(data []byte) error {
	return withAdvice(m.Frame.UnmarshalBinary(data))
}

func withAdvice(err error) error {
	if errors.Is(err, mbus.ErrAmbiguous) {
		return fmt.Errorf("%w: use --framing wireless or --framing application", err)
	}
	return err
}

func readings(msg meterwire.Message, from protocol.Origin) ([]meterwire.Reading, error) {
	m := msg.(*telegram)
	t := m.Frame.Telegram()
	list, err := mbus.Readings(t, mbus.ReadingOptions{Device: from.Device, ReceivedAt: from.ReceivedAt, Zone: m.Zone})
	if t.KeyNeeded != "" {
		err = fmt.Errorf("%w in the file of --keys", err)
	}
	if len(t.Trailing) > 0 {
		err = errors.Join(err, cli.Warningf("the bytes %x after the last record are no record, and were left out", t.Trailing))
	}
	return list, err
}

func layOut(decoder *mbus.Decoder, packet []byte) *explain.Explanation {
	e := decoder.Explain(packet)
	title := "mbus.Telegram"
	if e.Decrypted {
		title += ", shown decrypted"
	}
	if e.Unread != "" {
		title += " (" + e.Unread + ")"
	}
	return &explain.Explanation{
		Title: title, Packet: e.Bytes, Fault: withAdvice(e.Err),
		Entries: func(yield func(explain.Entry) bool) {
			e.Spans(func(path string, offset, size int, value, unit string) bool {
				return yield(explain.Entry{Path: path, Offset: offset, Size: size, Value: value, Unit: unit})
			})
		},
	}
}
