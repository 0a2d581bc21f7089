package bench

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
)

// stackBody is constructed with the keys of an unfiltered webhook, heard by two gateways.
const stackBody = `{"end_device_ids":{"device_id":"meter-1","application_ids":{"application_id":"water"},"dev_eui":"70B3D57ED0000001",` +
	`"join_eui":"70B3D57ED0000000","dev_addr":"260B0001"},"correlation_ids":["as:up:01J00000000000000000000001",` +
	`"gs:uplink:01J00000000000000000000002","ns:uplink:01J00000000000000000000003"],"received_at":"2025-06-01T08:00:00.312345678Z",` +
	`"uplink_message":{"session_key_id":"AAAAAAAAAAAAAAAAAAAAAA==","f_port":212,"f_cnt":7,"frm_payload":"AACNFD8k4kToDiI=",` +
	`"decoded_payload":{"gallons":36116.24609375,"flow_events":9442,"flow_minutes":17640,"battery_mv":3618},` +
	`"rx_metadata":[` + stackGateway + `,` + stackGateway + `],"settings":{"data_rate":{"lora":{"bandwidth":125000,"spreading_factor":7,` +
	`"coding_rate":"4/5"}},"frequency":"868100000","timestamp":1010590159},"received_at":"2025-06-01T08:00:00.112345678Z",` +
	`"consumed_airtime":"0.061696s","network_ids":{"net_id":"000013","tenant_id":"ttn","cluster_id":"eu1"}}}`

const stackGateway = `{"gateway_ids":{"gateway_id":"roof-1","eui":"0102030405060708"},"time":"2025-06-01T08:00:00.012345Z",` +
	`"timestamp":1010590159,"rssi":-92,"channel_rssi":-92,"snr":5.8,"location":{"latitude":52.1,"longitude":4.9,"source":"SOURCE_REGISTRY"},` +
	`"uplink_token":"AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA","channel_index":5,"received_at":"2025-06-01T08:00:00.062345678Z"}`

// stackFields has only what an Uplink has.
type stackFields struct {
	IDs struct {
		DevEUI   string `json:"dev_eui"`
		DeviceID string `json:"device_id"`
	} `json:"end_device_ids"`
	Simulated bool `json:"simulated"`
	Message   struct {
		Port       uint8     `json:"f_port"`
		Counter    uint32    `json:"f_cnt"`
		Payload    []byte    `json:"frm_payload"`
		ReceivedAt time.Time `json:"received_at"`
	} `json:"uplink_message"`
}

func BenchmarkParseUplink(b *testing.B) {
	body := []byte(stackBody)
	var theirs stackFields
	ours, err := meterwire.ParseUplink(body)
	must(b, err)
	must(b, json.Unmarshal(body, &theirs))
	if m := theirs.Message; !strings.EqualFold(ours.Device, theirs.IDs.DevEUI) || ours.Port != m.Port ||
		ours.Counter.Value != m.Counter || !bytes.Equal(ours.Payload, m.Payload) || !ours.ReceivedAt.Equal(m.ReceivedAt) {
		b.Fatalf("%+v is not %+v", ours, theirs)
	}
	b.Run("by=meterwire", func(b *testing.B) {
		for b.Loop() {
			_, err := meterwire.ParseUplink(body)
			must(b, err)
		}
	})
	b.Run("by=stdlib", func(b *testing.B) {
		for b.Loop() {
			must(b, json.Unmarshal(body, new(stackFields)))
		}
	})
}
