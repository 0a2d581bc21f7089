package bodytrace

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
	"github.com/meterwire/meterwire/internal/text/webhookjson"
	"github.com/meterwire/meterwire/outpour"
)

// Webhook is one message from a unit, with what BodyTrace adds to it.
type Webhook struct {
	// IMEI has 15 digits.
	IMEI string
	// ReceivedAt is the network's time, in UTC. It is zero if the body has none.
	ReceivedAt time.Time
	// RSSI, SignalStrength, ADC and Voltage are the modem's figures as BodyTrace
	// gives them. Their units are not documented.
	RSSI, SignalStrength, ADC, Voltage meterwire.Optional[float64]
	// Packet is the unit's bytes. If BodyTrace parsed them, they are put together again.
	Packet  []byte
	Message outpour.Uplink
}

// ParseWebhook reads the JSON body of a webhook. It has the packet either in base64
// under "data", or parsed by BodyTrace under "values"; both give the same message.
//
// If the body is sound and only its packet is refused, the error is a
// [*meterwire.Error], and comes with all that is known of the Webhook. Errors never
// quote the body. Its limit is [meterwire.MaxWebhookBody].
func ParseWebhook(body []byte) (Webhook, error) {
	object, err := webhookjson.Parse(body)
	if err != nil {
		return Webhook{}, fmt.Errorf("bodytrace webhook: %w", err)
	}
	defer object.Release()
	if object.Kind() != jsonscan.Object {
		return Webhook{}, fmt.Errorf("bodytrace webhook: %w", webhookjson.ErrNotObject)
	}
	hook := Webhook{
		IMEI:           readIMEI(object),
		ReceivedAt:     object.UnixMilli("ts"),
		RSSI:           readFigure(object, "rssi"),
		SignalStrength: readFigure(object, "signalStrength"),
		ADC:            readFigure(object, "adc"),
		Voltage:        readFigure(object, "voltage"),
	}
	switch {
	case object.Has("data"):
		hook.Packet = object.Base64("data")
	case object.Has("values"):
		hook.Packet, err = packetFromValues(object)
	default:
		return Webhook{}, errors.New("bodytrace webhook: body has neither data nor values")
	}
	if fault := object.Err(); fault != nil {
		return Webhook{}, fmt.Errorf("bodytrace webhook: %w", fault)
	}
	if err == nil {
		hook.Message, err = outpour.DecodeUplink(hook.Packet)
	}
	return hook, err
}

// readIMEI restores the leading zeros that an IMEI loses as a number.
func readIMEI(body webhookjson.Object) string {
	value := body.Value("imei")
	digits := string(value.Text())
	if value.Kind() == jsonscan.Number && len(digits) > imeiDigits {
		digits = strings.TrimLeft(digits, "0")
	}
	imei := strings.Repeat("0", max(0, imeiDigits-len(digits))) + digits
	if digits == "" || !isIMEI(imei) {
		body.Fail("imei", "up to 15 digits")
	}
	return imei
}

// readFigure takes a figure that is no number as absent: it is not worth a day's log.
func readFigure(body webhookjson.Object, key string) meterwire.Optional[float64] {
	figure, ok := body.Number(key)
	return meterwire.Optional[float64]{Value: figure, Present: ok}
}
