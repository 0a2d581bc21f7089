// Package mbuscmd adds the protocol mbus to the command.
package mbuscmd

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

func init() {
	protocol.Register(protocol.Protocol{
		Name:    "mbus",
		Summary: "M-Bus long frames and application data (EN 13757-3)",
		Spec:    "mbus.yaml",
		Setup: func(protocol.OwnFlags) protocol.Opener {
			return func() (*protocol.Codec, error) {
				return &protocol.Codec{Messages: []meterwire.Message{new(mbusTelegram)}, Readings: mbusReadings, Refine: layOutMBus}, nil
			}
		},
	})
}

func mbusReadings(msg meterwire.Message, from protocol.Origin) ([]meterwire.Reading, error) {
	return mbus.Readings(msg.(*mbusTelegram).decoded, mbus.ReadingOptions{Device: from.Device, ReceivedAt: from.ReceivedAt})
}

// mbusRawKey is added to a telegram's JSON, and holds its bytes.
const mbusRawKey = "raw"

// mbusTelegram makes a message of a telegram. One value can be coded in many ways,
// so it keeps its bytes, and encoding gives just those.
type mbusTelegram struct {
	decoded *mbus.Telegram
	raw     []byte
}

func (*mbusTelegram) MessageName() string { return "Telegram" }

func (m *mbusTelegram) UnmarshalBinary(data []byte) (err error) {
	m.raw = append(m.raw[:0], data...)
	m.decoded, err = mbus.Decode(data)
	return err
}

func (m *mbusTelegram) AppendBinary(dst []byte) ([]byte, error) { return append(dst, m.raw...), nil }
func (m *mbusTelegram) MarshalBinary() ([]byte, error)          { return m.AppendBinary(nil) }
func (m *mbusTelegram) MarshalJSON() ([]byte, error)            { return m.AppendJSON(nil) }

func (m *mbusTelegram) AppendJSON(dst []byte) ([]byte, error) {
	object, err := m.decoded.MarshalJSON()
	if err != nil {
		return dst, err
	}
	return fmt.Appendf(dst, `%s,%q:"%x"}`, bytes.TrimSuffix(object, []byte("}")), mbusRawKey, m.raw), nil
}

// UnmarshalJSON refuses a field that disagrees with the bytes, so that an edit is never ignored.
func (m *mbusTelegram) UnmarshalJSON(text []byte) error {
	var given, actual map[string]any
	if err := json.Unmarshal(text, &given); err != nil {
		return errors.New("the fields of an M-Bus telegram must be an object")
	}
	digits, ok := given[mbusRawKey].(string)
	raw, err := hex.DecodeString(digits)
	if !ok || err != nil {
		return fmt.Errorf("an M-Bus telegram is encoded from %q, which must hold its bytes in hex", mbusRawKey)
	}
	if err := m.UnmarshalBinary(raw); err != nil {
		return err
	}
	object, err := m.decoded.MarshalJSON()
	if err == nil {
		err = json.Unmarshal(object, &actual)
	}
	if err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if value, known := actual[key]; key != mbusRawKey && (!known || !reflect.DeepEqual(given[key], value)) {
			return fmt.Errorf("%.60q is not what %q holds: an M-Bus telegram cannot be edited", key, mbusRawKey)
		}
	}
	return nil
}
