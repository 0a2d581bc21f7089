package meterwire_test

import (
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

const eui = "70b3d57ed00000ff"

var (
	payload  = []byte{0xfb, 0xff} // "+/8=" in base64
	received = time.Date(2025, 6, 1, 8, 30, 0, 0, time.UTC)
)

func frame(server meterwire.NetworkServer, counter uint32, at time.Time) meterwire.Uplink {
	return meterwire.Uplink{Server: server, Device: eui, Port: 7, Payload: payload, Counter: meterwire.Some(counter), ReceivedAt: at}
}

var goodBodies = []struct {
	name, body string
	want       meterwire.Uplink
}{
	{
		"Things Stack prefers the time of the frame",
		`{"end_device_ids":{"dev_eui":"70B3D57ED00000FF"},"received_at":"2025-06-01T08:30:09Z","uplink_message":{"f_port":7,"f_cnt":4294967295,"frm_payload":"+/8=","received_at":"2025-06-01T08:30:00Z"}}`,
		frame(meterwire.ServerThingsStack, 4294967295, received),
	},
	{
		"Things Stack first frame",
		`{"end_device_ids":{"dev_eui":"70B3D57ED00000FF"},"received_at":"2025-06-01T08:30:00Z","uplink_message":{"f_port":7,"frm_payload":"+/8="}}`,
		frame(meterwire.ServerThingsStack, 0, received),
	},
	{
		"Things Stack device with no EUI, empty payload",
		`{"end_device_ids":{"device_id":"abp-1"},"uplink_message":{"f_port":7}}`,
		meterwire.Uplink{Server: meterwire.ServerThingsStack, Device: "abp-1", Port: 7, Counter: meterwire.Some[uint32](0)},
	},
	{
		"ChirpStack v4 with a BOM, an offset and URL-safe base64",
		"\ufeff" + `{"deviceInfo":{"devEui":"70b3d57ed00000ff"},"time":"2025-06-01T14:15:00+05:45","fPort":7,"data":"-_8","joinServerContext":null}`,
		frame(meterwire.ServerChirpStackV4, 0, received),
	},
	{
		"ChirpStack v3 with a base64 EUI",
		`{"devEUI":"cLPVftAAAP8=","fPort":7,"fCnt":3,"data":"+/8=","publishedAt":"2025-06-01T08:30:00Z","rxInfo":[{"time":"2020-01-01T00:00:00Z"}]}`,
		frame(meterwire.ServerChirpStackV3, 3, received),
	},
	{
		"ChirpStack v3 with a hex EUI and a gateway's time",
		`{"devEUI":"70B3D57ED00000FF","fPort":7,"fCnt":3,"data":"+/8=","rxInfo":[{"time":null},{"time":"2025-06-01T08:30:00Z"},{}]}`,
		frame(meterwire.ServerChirpStackV3, 3, received),
	},
	{
		"ChirpStack v3 with no time and null data",
		`{"devEUI":"70b3d57ed00000ff","fPort":7,"fCnt":3,"data":null}`,
		meterwire.Uplink{Server: meterwire.ServerChirpStackV3, Device: eui, Port: 7, Counter: meterwire.Some[uint32](3)},
	},
	{
		"Helium",
		`{"dev_eui":"70B3D57ED00000FF","type":"uplink","port":7,"fcnt":3,"payload":"+/8=","reported_at":1748766600250}`,
		frame(meterwire.ServerHelium, 3, received.Add(250*time.Millisecond)),
	},
	{
		"AWS with Fport",
		`{"WirelessDeviceId":"id-1","PayloadData":"+/8=","WirelessMetadata":{"LoRaWAN":{"DevEui":"70b3d57ed00000ff","Fport":7,"FCnt":3,"Timestamp":"2025-06-01T08:30:00Z"}}}`,
		frame(meterwire.ServerAWS, 3, received),
	},
	{
		"AWS port 225",
		`{"WirelessDeviceId":"id-1","PayloadData":"+/8=","WirelessMetadata":{"LoRaWAN":{"DevEui":"70b3d57ed00000ff","FPort":225}}}`,
		meterwire.Uplink{Server: meterwire.ServerAWS, Device: eui, Payload: payload},
	},
	{
		"AWS without metadata",
		`{"WirelessDeviceId":"id-1","PayloadData":"+/8="}`,
		meterwire.Uplink{Server: meterwire.ServerAWS, Device: "id-1", Payload: payload},
	},
}

func TestParseUplink(t *testing.T) {
	for _, tt := range goodBodies {
		t.Run(tt.name, func(t *testing.T) {
			got, err := meterwire.ParseUplink([]byte(tt.body))
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(tt.want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestParseUplinkSentinels(t *testing.T) {
	for want, bodies := range map[error][]string{
		meterwire.ErrNotUplink: {
			`{"end_device_ids":{},"join_accept":{"app_s_key":{}}}`,
			`{"end_device_ids":{},"downlink_ack":{"f_port":7,"frm_payload":"AA=="}}`,
			`{"end_device_ids":{},"uplink_message":{"f_cnt":5}}`,
			`{"deviceInfo":{},"devAddr":"00189440","joinServerContext":{}}`,
			`{"deviceInfo":{},"margin":6,"batteryLevel":75.5}`,
			`{"deviceInfo":{},"fCnt":5,"fPort":0,"data":""}`,
			`{"devEUI":"cLPVftAAAP8=","acknowledged":true,"fCnt":15}`,
			`{"dev_eui":"70B3D57ED00000FF","type":"join","port":1}`,
			`{"dev_eui":"70B3D57ED00000FF","type":"uplink","port":0}`,
			`{"WirelessDeviceId":"id-1","PayloadData":"","WirelessMetadata":{"LoRaWAN":{"FPort":225}}}`,
			`{"WirelessDeviceId":"id-1","PayloadData":"Ag==","WirelessMetadata":{"LoRaWAN":{"FPort":0}}}`,
			`{"WirelessDeviceId":"id-1","eventType":"join"}`,
		},
		meterwire.ErrEncrypted: {
			`{"end_device_ids":{},"uplink_message":{"f_port":7,"frm_payload":"AA==","app_s_key":{}}}`,
			`{"deviceInfo":{},"fPort":7,"data":"AA==","joinServerContext":{}}`,
		},
	} {
		for _, body := range bodies {
			if _, err := meterwire.ParseUplink([]byte(body)); !errors.Is(err, want) {
				t.Errorf("%s: got %v, want %v", body, err, want)
			}
		}
	}
}

// The whole text is compared, which shows that nothing of the body is quoted.
func TestParseUplinkErrors(t *testing.T) {
	const helium = `{"dev_eui":"70B3D57ED00000FF","downlink_url":"TOKEN",`
	for body, want := range map[string]string{
		``:              "webhook: body is not JSON: it goes wrong at byte 0",
		`{"a":TOKEN}`:   "webhook: body is not JSON: it goes wrong at byte 6",
		`["TOKEN"]`:     "webhook: body is not a JSON object",
		`null`:          "webhook: body is not a JSON object",
		`{"a":"TOKEN"}`: "webhook: body is not from a known network server",

		strings.Repeat(" ", meterwire.MaxWebhookBody) + "{}": "webhook: body is longer than 1048576 bytes",

		helium + `"payload":"AA=="}`:                  "helium webhook: port: want a value, have none",
		helium + `"type":"Uplink","payload":"AA=="}`:  `helium webhook: type: want "uplink" or "join"`,
		helium + `"port":256}`:                        "helium webhook: port: want a whole number from 0 to 255",
		helium + `"port":"TOKEN"}`:                    "helium webhook: port: want a whole number from 0 to 255",
		helium + `"port":1,"fcnt":-1}`:                "helium webhook: fcnt: want a whole number from 0 to 4294967295",
		helium + `"port":1,"payload":"TOKEN!"}`:       "helium webhook: payload: want base64",
		helium + `"port":1,"reported_at":1748766600}`: "helium webhook: reported_at: want milliseconds since 1970",

		`{"deviceInfo":{"devEui":"TOKEN"},"fPort":1}`:                             "chirpstack-v4 webhook: deviceInfo.devEui: want 16 hex digits",
		`{"deviceInfo":{"devEui":"70b3d57ed00000ff"},"fPort":null,"data":"AA=="}`: "chirpstack-v4 webhook: fPort: want a value, have none",
		`{"deviceInfo":{},"fPort":1}`:                                             "chirpstack-v4 webhook: body names no device: want deviceInfo.devEui",
		`{"devEUI":"AQID","fPort":1}`:                                             "chirpstack-v3 webhook: devEUI: want 8 bytes in hex or base64",
		`{"devEUI":"cLPVftAAAP8=","fPort":1,"rxInfo":[{"time":"TOKEN"}]}`:         "chirpstack-v3 webhook: rxInfo[0].time: want an RFC 3339 time",
		`{"end_device_ids":{"device_id":"abp-1"},"uplink_message":["TOKEN"]}`:     "things-stack webhook: uplink_message: want an object",
	} {
		if _, err := meterwire.ParseUplink([]byte(body)); err == nil || err.Error() != want {
			t.Errorf("%.80s: got %v, want %s", body, err, want)
		}
	}
}

func TestParseUplinkCorpus(t *testing.T) {
	for _, server := range []meterwire.NetworkServer{
		meterwire.ServerThingsStack, meterwire.ServerChirpStackV3, meterwire.ServerChirpStackV4, meterwire.ServerHelium, meterwire.ServerAWS,
	} {
		body, err := os.ReadFile(testenv.Corpus(t, "uplinks/"+string(server)+".json"))
		if err != nil {
			t.Fatal(err)
		}
		got, err := meterwire.ParseUplink(body)
		if err != nil {
			t.Fatal(err)
		}
		want := meterwire.Uplink{
			Server: server, Device: "0102030405060a0b", Port: 212, Counter: meterwire.Some[uint32](41),
			Payload:    []byte("\x00\x00\x8d\x14\x3f\x24\xe2\x44\xe8\x0e\x22"),
			ReceivedAt: time.Date(2024, 3, 5, 10, 15, 30, 0, time.UTC),
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", server, diff)
		}
	}
}

func FuzzParseUplink(f *testing.F) {
	for _, tt := range goodBodies {
		f.Add([]byte(tt.body))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		uplink, err := meterwire.ParseUplink(body)
		if err != nil {
			return
		}
		if uplink.Device == "" || uplink.Port == 0 && uplink.Server != meterwire.ServerAWS {
			t.Errorf("incomplete uplink %+v", uplink)
		}
		if _, err := (meterwire.Reading{Device: uplink.Device, Time: uplink.ReceivedAt}).MarshalJSON(); err != nil {
			t.Errorf("its readings could not be written: %v", err)
		}
	})
}
