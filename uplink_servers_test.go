package meterwire_test

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// The bodies here are constructed, from the sources that docs/uplinks.md names.

const (
	stackIDs   = `"end_device_ids":{"dev_eui":"70B3D57ED00000FF"}`
	stackBody  = `{` + stackIDs + `,"uplink_message":{"f_port":7,"f_cnt":3,"frm_payload":"+/8=","received_at":"2025-06-01T08:30:00Z"}}`
	stackJoin  = `{` + stackIDs + `,"join_accept":{}}`
	parkFields = `"Time":"2025-06-01T10:30:00.000+02:00","DevEUI":"70B3D57ED00000FF","payload_hex":"fbff"`
	kerlink    = `{"endDevice":{"devEui":"70B3D57ED00000FF"},"fPort":7,"fCntUp":3,"recvTime":1748766600000,`
	heliumLog  = `{"category":"uplink","device_id":"id-1","reported_at":"1748766600000","data":`
	everynet   = `{"meta":{"device":"70b3d57ed00000ff"},"params":{"port":7,"counter_up":3,"rx_time":1748766600.337586,"encrypted_payload":"AAA="`
	senmlBase  = `[{"bn":"urn:dev:DEVEUI:70B3D57ED00000FF:","bt":1.7487666E9`
	liveLoRa   = `{"timestamp":"2025-06-01T08:30:00.000Z","metadata":{"network":{"lora":{"devEUI":"70B3D57ED00000FF","port":7,"fcnt":3,"messageType":`
)

// proto returns protobuf, written in hex with a field between each two spaces.
func proto(fields string) string {
	body, err := hex.DecodeString(strings.ReplaceAll(fields, " ", ""))
	if err != nil {
		panic(err)
	}
	return string(body)
}

var (
	// 1748766600 is the varint 889ff0c106.
	deviceInfo = proto("1a15 3a016d 4210") + eui
	protoV4    = proto("0a0161 120608889ff0c106") + deviceInfo + proto("2801 3803 4007 5202fbff 6200 6200 82010165")
	protoV3    = proto("0801 220870b3d57ed00000ff 4803 5007 5a02fbff 82010608889ff0c106")
)

func with(uplink meterwire.Uplink, edit func(*meterwire.Uplink)) meterwire.Uplink {
	edit(&uplink)
	return uplink
}

func uncounted(u *meterwire.Uplink) { u.Counter = meterwire.Optional[uint32]{} }

var serverBodies = map[string]meterwire.Uplink{
	`{"name":"as.up.data.forward","identifiers":[],"data":` + stackBody + `}`:            frame(meterwire.ServerThingsStack, 3, received),
	`{"result":{"name":"as.up.data.forward","identifiers":[],"data":` + stackBody + `}}`: frame(meterwire.ServerThingsStack, 3, received),
	`{"result":` + stackBody + `}`:                                         frame(meterwire.ServerThingsStack, 3, received),
	`[` + stackJoin + `,` + stackBody + `]`:                                frame(meterwire.ServerThingsStack, 3, received),
	`{"simulated":true,` + stackBody[1:]:                                   with(frame(meterwire.ServerThingsStack, 3, received), func(u *meterwire.Uplink) { u.Simulated = true }),
	`{"simulated":false,"gateway":"` + "\xff" + `\ud800",` + stackBody[1:]: frame(meterwire.ServerThingsStack, 3, received),

	`{"deviceInfo":{"devEui":"70-b3-d5-7e-d0-00-00-ff"},"time":"2025-06-01 10:30:00+0200","fPort":7,"fCnt":3,"data":"+/8="}`: frame(meterwire.ServerChirpStackV4, 3, received),

	`{"devEUI":"70b3d57ed00000ff","fPort":7,"fCnt":3,"data":"FBFF","data_encode":"hexstring","timestamp":1748766600}`: frame(meterwire.ServerChirpStackV3, 3, received),
	`{"devEUI":"70b3d57ed00000ff","fPort":7,"fCnt":3,"data":"+/8=","data_encode":"base64"}`:                           frame(meterwire.ServerChirpStackV3, 3, time.Time{}),

	protoV4:        frame(meterwire.ServerChirpStackV4, 3, received),
	protoV4 + "\n": frame(meterwire.ServerChirpStackV4, 3, received),
	protoV3:        frame(meterwire.ServerChirpStackV3, 3, received),

	`{"dev_eui":"70B3D57ED00000FF","port":"7","fcnt":"3","payload":"+/8=","reported_at":"1748766600000"}`: frame(meterwire.ServerHelium, 3, received),
	`{"dev_eui":"70B3D57ED00000FF","port":7,"payload":"+/8="}`:                                            with(frame(meterwire.ServerHelium, 0, time.Time{}), uncounted),
	heliumLog + `{"port":7,"fcnt":3,"payload":"+/8="}}`:                                                   with(frame(meterwire.ServerHelium, 3, received), func(u *meterwire.Uplink) { u.Device = "id-1" }),

	`{"DevEUI_uplink":{` + parkFields + `,"FPort":7,"FCntUp":3}}`:     frame(meterwire.ServerThingPark, 3, received),
	`{"DevEUI_uplink":{` + parkFields + `,"FPort":"7","FCntUp":"3"}}`: frame(meterwire.ServerThingPark, 3, received),
	`{` + parkFields + `,"FPort":7,"FCntUp":3}`:                       frame(meterwire.ServerThingPark, 3, received),

	`{"cmd":"rx","EUI":"70B3D57ED00000FF","ts":1748766600000,"fcnt":3,"port":7,"data":"FBFF"}`:                                           frame(meterwire.ServerLoriot, 3, received),
	`{"cmd":"gw","EUI":"70B3D57ED00000FF","ts":1748766600000,"fcnt":3,"port":7,"data":"fbff","encdata":"0000"}`:                          frame(meterwire.ServerLoriot, 3, received),
	`{"cmd":"cq","page":1,"total":1,"cache":[{"cmd":"rx","EUI":"70B3D57ED00000FF","ts":1748766600000,"fcnt":3,"port":7,"data":"fbff"}]}`: frame(meterwire.ServerLoriot, 3, received),

	`[{"devEui":"70b3d57ed0ff","sensorType":"other","fCntUp":3,"payload":"fbff","fPort":"7"}]`:                                    with(frame(meterwire.ServerNetmore, 3, time.Time{}), func(u *meterwire.Uplink) { u.Device = "70b3d57ed0ff" }),
	`[{"devEui":"70b3d57ed00000ff","messageType":"payload","timestamp":"2025-06-01T08:30:00.000Z","payload":"fbff","fPort":"7"}]`: with(frame(meterwire.ServerNetmore, 0, received), uncounted),

	everynet + `,"payload":"+/8=","duplicate":false},"type":"uplink"}`: frame(meterwire.ServerEverynet, 3, received.Add(337586*time.Microsecond)),
	everynet + `,"payload":"+/8=","duplicate":true},"type":"uplink"}`:  with(frame(meterwire.ServerEverynet, 3, received.Add(337586*time.Microsecond)), func(u *meterwire.Uplink) { u.Duplicate = true }),

	senmlBase + `,"n":"payload","vs":"fbff"},{"n":"port","v":7.0},{"n":"timeOrigin","vs":"NETWORK"}]`: with(frame(meterwire.ServerKPNThings, 0, received), uncounted),
	senmlBase + `},{"n":"port","v":7},{"n":"payload","vs":"fbff","t":-1.5}]`:                          with(frame(meterwire.ServerKPNThings, 0, received.Add(-1500*time.Millisecond)), uncounted),

	liveLoRa + `"CONFIRMED_DATA_UP"}}},"value":{"payload":"fbff","temperature":21}}`: frame(meterwire.ServerLiveObjects, 3, received),

	kerlink + `"encrypted":false,"payload":"FBFF","encodingType":"HEXA"}`:               frame(meterwire.ServerKerlink, 3, received),
	kerlink + `"payload":"fbff"}`:                                                       frame(meterwire.ServerKerlink, 3, received),
	kerlink + `"payload":"+/8="}`:                                                       frame(meterwire.ServerKerlink, 3, received),
	`{"page":1,"list":[` + kerlink + `"payload":"+/8=","encodingType":"BASE64"}` + `]}`: frame(meterwire.ServerKerlink, 3, received),
}

func TestServers(t *testing.T) {
	for body, want := range serverBodies {
		got, err := meterwire.ParseUplink([]byte(body))
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", body, err, diff)
		}
		if all := describe(meterwire.ParseUplinks([]byte(body))); all != "port 7" {
			t.Errorf("%q: ParseUplinks gives %s", body, all)
		}
	}
}

func TestOtherEventsAndEncryptedPayloads(t *testing.T) {
	for want, bodies := range map[error][]string{
		meterwire.ErrNotUplink: {
			`[]`,
			`{"name":"ns.up.data.forward","identifiers":[],"data":` + stackBody + `}`,
			`{"name":"as.up.data.receive","identifiers":[]}`,
			`{"name":"synthetic.status.paused","isSynthetic":true}`,
			`{` + stackIDs + `,"uplink_message":{"f_cnt":5,"decoded_payload":{}}}`,
			deviceInfo + proto("22026162"),        // a join
			deviceInfo + proto("2807 450000c842"), // a status, whose field 8 is a float
			proto("0a00 12") + deviceInfo[1:],     // a log event
			proto("0801 220870b3d57ed00000ff 4007 5200"),
			heliumLog + `{"integration":{}}}`,
			strings.Replace(heliumLog, "uplink", "downlink", 1) + `{"port":7,"payload":"+/8="}}`,
			`{"DevEUI_downlink_Sent":{"DevEUI":"70B3D57ED00000FF","FPort":7}}`,
			`{"DevEUI_uplink":{"DevEUI":"70B3D57ED00000FF","rawJoinRequest":"00"}}`,
			`{"DevEUI_downlink_Rejected":{"DevEUI":"70B3D57ED00000FF","FPort":7}}`,
			`{"cmd":"cq","cache":[]}`,
			`{"cmd":"join","EUI":"70B3D57ED00000FF","port":7,"data":"fbff"}`,
			liveLoRa + `"JOIN"}}},"value":{"payload":"00"}}`,
			`{"cmd":"tx","EUI":"70B3D57ED00000FF","port":7,"data":"fbff"}`,
			`{"cmd":"rx","EUI":"70B3D57ED00000FF","fcnt":3}`,
			`[{"devEui":"70b3d57ed00000ff","messageType":"other"}]`,
			everynet + `,"payload":"+/8="},"type":"downlink"}`,
			senmlBase + `,"n":"locOrigin","vs":"KPNLORA"},{"n":"latitude","v":52}]`,
			liveLoRa + `"JOIN_REQUEST"}}},"value":{"payload":"00"}}`,
		},
		meterwire.ErrEncrypted: {
			protoV4 + proto("7a00"),
			`{"DevEUI_uplink":{` + parkFields + `,"FPort":7,"AppSKey":"00"}}`,
			`{"cmd":"rx","EUI":"70B3D57ED00000FF","port":7,"encdata":"fbff"}`,
			everynet + `},"type":"uplink"}`,
			everynet + `,"payload":""},"type":"uplink"}`,
			kerlink + `"encrypted":true,"payload":"FBFF","encodingType":"HEXA"}`,
		},
	} {
		for _, body := range bodies {
			if _, err := meterwire.ParseUplink([]byte(body)); !errors.Is(err, want) {
				t.Errorf("%q: got %v, want %v", body, err, want)
			}
		}
	}
}

// None of these may pass for "not an uplink", which a webhook answers with success.
func TestBodiesThatWouldLoseAReading(t *testing.T) {
	for body, want := range map[string]string{
		`{` + stackIDs + `,"uplink_message":{"frm_payload":"+/8="}}`:                 "things-stack webhook: uplink_message.f_port: want a value, have none",
		`{` + stackIDs + `,"uplink_message":{"decoded_payload":{"TOKEN":1}}}`:        "things-stack webhook: uplink_message.frm_payload: want a value, have none",
		`{` + stackIDs + `,"uplink_message":{"f_port":7,"decoded_payload":{"a":0}}}`: "things-stack webhook: uplink_message.frm_payload: want a value, have none",
		`{"uplink_message":{"f_port":7,"frm_payload":"+/8="}}`:                       "things-stack webhook: body names no device: want end_device_ids.dev_eui",
		`{"name":"as.up.data.forward","identifiers":[]}`:                             "things-stack webhook: data: want a value, have none",

		`{"WirelessDeviceId":"id-1","PayloadData":"MDA=","WirelessMetadata":{"Sidewalk":{}}}`: "aws webhook: the body is from Amazon Sidewalk, not LoRaWAN, and its PayloadData is coded another way",

		`{"deviceInfo":{},"fPort":7,"time":"2025-06-01 08:30:00"}`:                 "chirpstack-v4 webhook: time: want an RFC 3339 time",
		heliumLog + `{"port":7,"payload_size":2}}`:                                 "helium webhook: data.payload: want a value, have none",
		`{"dev_eui":"70B3D57ED00000FF","f_port":7,"raw_payload":"fbff"}`:           "webhook: body is not from a known network server",
		`{"DevEUI_uplink":{"DevEUI":"70B3D57ED00000FF","payload_hex":"TOKEN"}}`:    "thingpark webhook: DevEUI_uplink.payload_hex: want pairs of hex digits",
		`{"devEui":"70b3d57ed00000ff","messageType":"TOKEN","payload":"fbff"}`:     `netmore webhook: messageType: want "payload"`,
		senmlBase + `,"n":"payload","vs":"00"},{"n":"payload","vs":"01"}]`:         "kpn-things webhook: [1]: want only one item with n=payload",
		senmlBase + `},{"bn":"TOKEN","n":"payload","vs":"01"},{"n":"port","v":7}]`: "kpn-things webhook: [1]: want only one item with bn",
		liveLoRa + `"CONFIRMED_DATA_UP"}}},"value":{"temperature":21}}`:            "live-objects webhook: value.payload: want a value, have none",
		kerlink + `"payload":"FBFF"}`:                                              "kerlink webhook: payload: want its coding to be named, because it may be hex or base64",
		kerlink + `"payload":"fbf"}`:                                               "kerlink webhook: payload: want pairs of hex digits",
		kerlink + `"payload":"fbff","encodingType":"TOKEN"}`:                       "kerlink webhook: encodingType: want the name of hex or base64",

		`{"endDevice":{"devEui":"70B3D57ED00000FF"},"fPort":7,"payload":"00"}`: "webhook: body is not from a known network server",
		`[` + stackBody + `,` + stackBody + `]`:                                "webhook: body holds several uplinks: read it with ParseUplinks",
		`[` + stackBody + `,1]`:                                                "webhook: body holds several events: item 2: webhook: body is not a JSON object",
		protoV4 + protoV4:                                                      "chirpstack-v4 webhook: the protobuf is cut short, or is several events with nothing to part them: give one at a time, or set the integration to JSON",
		deviceInfo + proto("408002"):                                           "chirpstack-v4 webhook: the protobuf's f_port or f_cnt is too large",
	} {
		_, err := meterwire.ParseUplink([]byte(body))
		if err == nil || err.Error() != want || errors.Is(err, meterwire.ErrNotUplink) {
			t.Errorf("%q: got %v, want %s", body, err, want)
		}
	}
}

func TestErrNoPortComesWithTheUplink(t *testing.T) {
	got, err := meterwire.ParseUplink([]byte(strings.Replace(stackBody, `"f_port":7,`, "", 1)))
	want := with(frame(meterwire.ServerThingsStack, 3, received), func(u *meterwire.Uplink) { u.Port = 0 })
	if diff := cmp.Diff(want, got); diff != "" || !errors.Is(err, meterwire.ErrNoPort) {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestParseUplinkAllocatesOnlyTheDeviceAndPayload(t *testing.T) {
	body := []byte(stackBody)
	if least := testenv.FewestAllocations(func() { _, _ = meterwire.ParseUplink(body) }); least > 2 {
		t.Errorf("%v allocations", least)
	}
}

func describe(uplinks iter.Seq2[meterwire.Uplink, error]) string {
	var all []string
	for uplink, err := range uplinks {
		if err != nil {
			all = append(all, err.Error())
		} else {
			all = append(all, fmt.Sprint("port ", uplink.Port))
		}
	}
	return strings.Join(all, "; ")
}

func TestParseUplinks(t *testing.T) {
	onPort := func(port string) string { return strings.Replace(stackBody, `"f_port":7`, `"f_port":`+port, 1) }
	const badPort = "things-stack webhook: uplink_message.f_port: want a whole number from 0 to 255"
	many := meterwire.MaxWebhookBody/len(stackBody) + 1
	for body, want := range map[string]string{
		stackJoin: "",
		"TOKEN":   "webhook: body is not JSON: it goes wrong at byte 1",
		"[" + onPort("1") + "," + stackJoin + "," + onPort("-1") + "," + onPort("2") + "]": "port 1; item 3: " + badPort + "; port 2",
		`{"result":` + onPort("1") + "}\r\n\r\n" + `{"result":` + onPort("2") + "}":        "port 1; port 2",
		"v3/a/up " + onPort("-1") + "\n00\nv3/a/up " + onPort("2"):                         "line 1: " + badPort + "; line 2: the line holds no JSON body; port 2",
		"[" + onPort("1") + "," + stackBody[:20]:                                           "port 1; line 1, item 2: invalid JSON: a string does not end in line 1",
		"[" + strings.Repeat(stackBody+",", many) + onPort("2") + "]":                      strings.Repeat("port 7; ", many) + "port 2",
	} {
		if got := describe(meterwire.ParseUplinks([]byte(body))); got != want {
			t.Errorf("%.300s:\n got %.300s\nwant %.300s", body, got, want)
		}
		calls := 0
		meterwire.ParseUplinks([]byte(body))(func(meterwire.Uplink, error) bool { calls++; return false })
		if calls > 1 {
			t.Errorf("%.300s: it goes on after it is told to stop", body)
		}
	}
}

func TestReadUplinksEndsWithTheReadersError(t *testing.T) {
	log := io.MultiReader(strings.NewReader(stackBody+"\n"), iotest.ErrReader(errors.New("broken")))
	if got := describe(meterwire.ReadUplinks(log)); got != "port 7; broken" {
		t.Error(got)
	}
}

func FuzzParseUplinks(f *testing.F) {
	for body := range serverBodies {
		f.Add([]byte(body))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		var good []meterwire.Uplink
		for uplink, err := range meterwire.ParseUplinks(body) {
			if err != nil {
				continue
			}
			good = append(good, uplink)
			if _, err := (meterwire.Reading{Device: uplink.Device, Time: uplink.ReceivedAt}).MarshalJSON(); err != nil || uplink.Device == "" {
				t.Errorf("the readings of %+v could not be written: %v", uplink, err)
			}
		}
		if one, err := meterwire.ParseUplink(body); err == nil && !cmp.Equal(good, []meterwire.Uplink{one}) {
			t.Errorf("ParseUplink gives %+v, and ParseUplinks %+v", one, good)
		}
	})
}
