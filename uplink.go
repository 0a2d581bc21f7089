package meterwire

import (
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/meterwire/meterwire/internal/text/webhookjson"
)

// MaxWebhookBody is the longest webhook body that is parsed, in bytes: 1 MiB.
const MaxWebhookBody = webhookjson.MaxBody

var (
	// ErrNotUplink means that a webhook body is sound but carries nothing from the
	// meter: a join, an acknowledgement, a status event or a frame of MAC commands.
	// A webhook should answer it with success.
	ErrNotUplink = errors.New("not an uplink")
	// ErrEncrypted means that the network server has left the payload encrypted.
	ErrEncrypted = errors.New("payload is still encrypted")
)

// Uplink is a packet as a LoRaWAN network server delivers it.
type Uplink struct {
	// Server is the kind of server that sent the body.
	Server NetworkServer
	// Device is the DevEUI in lower-case hex or, if the body has none, the server's
	// own ID of the device.
	Device string
	// Port is 0 if the server did not pass one on, as AWS can do.
	Port uint8
	// Payload may be empty.
	Payload []byte
	// Counter is the frame counter.
	Counter Optional[uint32]
	// ReceivedAt is in UTC, and zero if the body does not say.
	ReceivedAt time.Time
}

// NetworkServer names a kind of LoRaWAN network server.
type NetworkServer string

// The servers that [ParseUplink] knows.
const (
	ServerThingsStack  NetworkServer = "things-stack"
	ServerChirpStackV3 NetworkServer = "chirpstack-v3"
	ServerChirpStackV4 NetworkServer = "chirpstack-v4"
	ServerHelium       NetworkServer = "helium"
	ServerAWS          NetworkServer = "aws"
)

// networkServers pairs each server with the key that only its bodies have.
var networkServers = []struct {
	name  NetworkServer
	key   string
	parse func(body webhookjson.Object) (Uplink, error)
}{
	{ServerThingsStack, "end_device_ids", parseThingsStack},
	{ServerChirpStackV4, "deviceInfo", parseChirpStackV4},
	{ServerChirpStackV3, "devEUI", parseChirpStackV3},
	{ServerHelium, "dev_eui", parseHelium},
	{ServerAWS, "WirelessDeviceId", parseAWS},
}

// ParseUplink reads the JSON body of a webhook from The Things Stack v3,
// ChirpStack v3 or v4, Helium Console or AWS IoT Core, and tells them apart by
// their keys.
//
// Other events that reach the same URL give [ErrNotUplink]. Errors never quote
// the body, which can hold tokens, so they are safe to log.
func ParseUplink(body []byte) (Uplink, error) {
	object, err := webhookjson.Parse(body)
	if err != nil {
		return Uplink{}, fmt.Errorf("webhook: %w", err)
	}
	for _, server := range networkServers {
		if !object.Has(server.key) {
			continue
		}
		uplink, err := server.parse(object)
		// A malformed port reads as none, which must not pass for "not an uplink".
		if fault := object.Err(); fault != nil {
			err = fault
		}
		if err == nil && uplink.Device == "" {
			err = errors.New("body names no device")
		}
		if err != nil {
			return Uplink{}, fmt.Errorf("%s webhook: %w", server.name, err)
		}
		uplink.Server = server.name
		return uplink, nil
	}
	return Uplink{}, errors.New("webhook: body is not from The Things Stack v3, ChirpStack, Helium or AWS IoT Core")
}

func parseThingsStack(body webhookjson.Object) (Uplink, error) {
	message := body.Object("uplink_message")
	uplink, err := parseFrame(message, "f_port", "frm_payload", "f_cnt")
	if err != nil {
		return Uplink{}, err
	}
	if message.Has("app_s_key") {
		return Uplink{}, ErrEncrypted
	}
	ids := body.Object("end_device_ids")
	if uplink.Device = hexEUI(ids, "dev_eui"); uplink.Device == "" {
		uplink.Device = ids.String("device_id")
	}
	if uplink.ReceivedAt = message.Time("received_at"); uplink.ReceivedAt.IsZero() {
		uplink.ReceivedAt = body.Time("received_at")
	}
	return uplink, nil
}

func parseChirpStackV4(body webhookjson.Object) (Uplink, error) {
	uplink, err := parseFrame(body, "fPort", "data", "fCnt")
	if err != nil {
		return Uplink{}, err
	}
	if body.Has("joinServerContext") {
		return Uplink{}, ErrEncrypted
	}
	uplink.Device = hexEUI(body.Object("deviceInfo"), "devEui")
	uplink.ReceivedAt = body.Time("time")
	return uplink, nil
}

func parseChirpStackV3(body webhookjson.Object) (Uplink, error) {
	uplink, err := parseFrame(body, "fPort", "data", "fCnt")
	if err != nil {
		return Uplink{}, err
	}
	// One of its two JSON marshalers writes the EUI in hex, the other in base64.
	if len(body.String("devEUI")) == hex.EncodedLen(euiSize) {
		uplink.Device = hexEUI(body, "devEUI")
	} else if eui := body.Base64("devEUI"); len(eui) == euiSize {
		uplink.Device = hex.EncodeToString(eui)
	} else {
		body.Fail("devEUI", "8 bytes in hex or base64")
	}
	uplink.ReceivedAt = body.Time("publishedAt")
	for _, gateway := range body.Objects("rxInfo") {
		if uplink.ReceivedAt.IsZero() {
			uplink.ReceivedAt = gateway.Time("time")
		}
	}
	return uplink, nil
}

func parseHelium(body webhookjson.Object) (Uplink, error) {
	if event := body.String("type"); event != "" && event != "uplink" {
		if event != "join" && body.String("payload") != "" {
			body.Fail("type", `"uplink" or "join"`) // passing over it could lose a reading
		}
		return Uplink{}, ErrNotUplink
	}
	if body.Has("payload") {
		body.Require("port") // Helium writes zeros, but a user's template can leave it out
	}
	uplink, err := parseFrame(body, "port", "payload", "fcnt")
	if err != nil {
		return Uplink{}, err
	}
	uplink.Device = hexEUI(body, "dev_eui")
	uplink.ReceivedAt = body.UnixMilli("reported_at")
	return uplink, nil
}

func parseAWS(body webhookjson.Object) (Uplink, error) {
	const noPort = 225
	frame := body.Object("WirelessMetadata").Object("LoRaWAN")
	uplink := Uplink{
		Device:     hexEUI(frame, "DevEui"),
		Payload:    body.Base64("PayloadData"),
		ReceivedAt: frame.Time("Timestamp"),
	}
	if uplink.Device == "" {
		uplink.Device = body.String("WirelessDeviceId")
	}
	if frame.Has("FCnt") {
		uplink.Counter = Some(frame.Uint32("FCnt"))
	}
	for _, key := range []string{"FPort", "Fport"} {
		if !frame.Has(key) {
			continue
		}
		if port := frame.Uint8(key); port == 0 {
			return Uplink{}, ErrNotUplink
		} else if port != noPort {
			uplink.Port = port
		}
	}
	if uplink.Port == 0 && len(uplink.Payload) == 0 {
		return Uplink{}, ErrNotUplink
	}
	return uplink, nil
}

// parseFrame reads the servers that always state an application port. Some leave
// out zeros, so no counter is counter 0. No other event has a port, which is how
// ChirpStack's are told apart without the ?event= of their URL.
func parseFrame(frame webhookjson.Object, portKey, payloadKey, counterKey string) (Uplink, error) {
	if frame.Raw(portKey) == "null" && frame.Has(payloadKey) {
		frame.Require(portKey) // no server writes that, so a reading may be at stake
	}
	port := frame.Uint8(portKey)
	if port == 0 {
		return Uplink{}, ErrNotUplink
	}
	return Uplink{Port: port, Payload: frame.Base64(payloadKey), Counter: Some(frame.Uint32(counterKey))}, nil
}

const euiSize = 8

// hexEUI returns the member in lower case, or "" if there is none.
func hexEUI(o webhookjson.Object, key string) string {
	eui, err := hex.DecodeString(o.String(key))
	if err != nil || len(eui) != 0 && len(eui) != euiSize {
		o.Fail(key, "16 hex digits")
		return ""
	}
	return hex.EncodeToString(eui)
}
