package mbus

import (
	"encoding/hex"
	"encoding/json"
	"math/big"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// MarshalJSON leaves out what the header lacks. The key records is always there.
func (t Telegram) MarshalJSON() ([]byte, error) {
	return marshalInert(struct {
		Control          *uint8   `json:"control,omitempty"`
		Address          *uint8   `json:"address,omitempty"`
		CI               uint8    `json:"ci"`
		ID               string   `json:"id,omitempty"`
		Manufacturer     string   `json:"manufacturer,omitempty"`
		Version          *uint8   `json:"version,omitempty"`
		Medium           *Medium  `json:"medium,omitempty"`
		AccessNumber     *uint8   `json:"access_number,omitempty"`
		Status           *Status  `json:"status,omitempty"`
		Configuration    *uint16  `json:"configuration,omitempty"`
		ApplicationError string   `json:"application_error,omitempty"`
		Encrypted        string   `json:"encrypted,omitempty"`
		Records          []Record `json:"records"`
	}{
		pointer(t.Control), pointer(t.Address), t.CI,
		t.ID, t.Manufacturer, pointer(t.Version), pointer(t.Medium),
		pointer(t.AccessNumber), pointer(t.Status), pointer(t.Configuration),
		t.ApplicationError, hex.EncodeToString(t.Encrypted), append([]Record{}, t.Records...),
	})
}

// MarshalJSON writes the name, or the number if there is none.
func (m Medium) MarshalJSON() ([]byte, error) {
	if name := m.String(); !strings.HasSuffix(name, ")") {
		return json.Marshal(name)
	}
	return json.Marshal(uint8(m))
}

// MarshalJSON writes an [Invalid] value as null, with the reason under the key invalid.
func (r Record) MarshalJSON() ([]byte, error) {
	reason, _ := r.Value.(Invalid)
	return marshalInert(struct {
		Quantity   string   `json:"quantity"`
		Of         string   `json:"of,omitempty"`
		Qualifiers []string `json:"qualifiers,omitempty"`
		Unit       string   `json:"unit"`
		Value      any      `json:"value"`
		Invalid    Invalid  `json:"invalid,omitempty"`
		Function   Function `json:"function,omitempty"`
		Storage    uint64   `json:"storage"`
		Tariff     uint32   `json:"tariff"`
		Subunit    uint16   `json:"subunit"`
		DIF        string   `json:"dif,omitempty"`
		VIF        string   `json:"vif,omitempty"`
		Data       string   `json:"data"`
	}{
		r.Quantity, r.Of, r.Qualifiers, r.Unit, jsonValue(r.Value), reason,
		r.Function, r.Storage, r.Tariff, r.Subunit,
		hex.EncodeToString(r.DIF), hex.EncodeToString(r.VIF), hex.EncodeToString(r.Data),
	})
}

func jsonValue(value Value) any {
	switch v := value.(type) {
	case nil, Invalid:
		return nil
	case Decimal:
		if !v.isWideInteger() {
			return json.Number(v)
		}
	}
	return value.String()
}

// isWideInteger reports whether d is a whole number that many JSON readers would round.
func (d Decimal) isWideInteger() bool {
	const float64Bits = 53
	whole, ok := new(big.Int).SetString(string(d), 10)
	return ok && whole.BitLen() > float64Bits
}

func marshalInert(value any) ([]byte, error) {
	text, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	return []byte(printable.Text(string(text))), nil
}

func pointer[T any](o meterwire.Optional[T]) *T {
	if !o.Present {
		return nil
	}
	return &o.Value
}
