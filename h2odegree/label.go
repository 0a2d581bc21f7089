package h2odegree

import (
	"encoding/hex"
	"fmt"
	"io"
	"strings"
)

// Label is the QR code on a device: what a network server needs to let it join.
type Label struct {
	// DevEUI and AppEUI are in lower-case hex, like meterwire.Uplink.Device.
	DevEUI string `json:"dev_eui"`
	AppEUI string `json:"app_eui"`
	AppKey AppKey `json:"app_key"`
}

// ParseLabel reads the text of a QR code: DevEUI, AppEUI and AppKey in hex,
// separated by commas. White space is ignored. Errors never quote the text.
func ParseLabel(text string) (Label, error) {
	const keySize = 16
	fields := [...]struct {
		name string
		size int
	}{{"DevEUI", 8}, {"AppEUI", 8}, {"AppKey", keySize}}

	parts := strings.Split(strings.TrimPrefix(text, "\ufeff"), ",")
	if len(parts) != len(fields) {
		return Label{}, fmt.Errorf("h2odegree: label has %d parts, want DevEUI, AppEUI and AppKey separated by commas", len(parts))
	}
	var values [len(fields)][]byte
	for i, field := range fields {
		value, err := hex.DecodeString(strings.Join(strings.Fields(parts[i]), ""))
		if err != nil || len(value) != field.size {
			return Label{}, fmt.Errorf("h2odegree: the label's %s is not %d hex digits", field.name, 2*field.size)
		}
		values[i] = value
	}
	key := [keySize]byte(values[2])
	return Label{
		DevEUI: hex.EncodeToString(values[0]),
		AppEUI: hex.EncodeToString(values[1]),
		AppKey: AppKey{reveal: func() [keySize]byte { return key }},
	}, nil
}

// AppKey is a device's secret root key. It shows as "[hidden]" in fmt, log/slog
// and JSON; only [AppKey.Reveal] gives its bytes.
type AppKey struct {
	// A closure, because fmt looks inside values without calling their methods
	// when they are in unexported fields.
	reveal func() [16]byte
}

const hiddenKey = "[hidden]"

// Reveal returns the key. That of the zero AppKey is all zeros.
func (k AppKey) Reveal() [16]byte {
	if k.reveal == nil {
		return [16]byte{}
	}
	return k.reveal()
}

// Format writes "[hidden]" for every verb.
func (AppKey) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, hiddenKey) }

// MarshalText returns "[hidden]".
func (AppKey) MarshalText() ([]byte, error) { return []byte(hiddenKey), nil }
