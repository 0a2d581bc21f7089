package meterwire

import "github.com/meterwire/meterwire/internal/text/webhookjson"

// NetworkServer names a kind of LoRaWAN network server.
type NetworkServer string

// The servers that [ParseUplink] knows.
const (
	ServerThingsStack  NetworkServer = "things-stack"
	ServerChirpStackV3 NetworkServer = "chirpstack-v3"
	ServerChirpStackV4 NetworkServer = "chirpstack-v4"
	ServerHelium       NetworkServer = "helium"
	ServerAWS          NetworkServer = "aws"
	ServerThingPark    NetworkServer = "thingpark"
	ServerLoriot       NetworkServer = "loriot"
	ServerNetmore      NetworkServer = "netmore"
	ServerEverynet     NetworkServer = "everynet"
	ServerKPNThings    NetworkServer = "kpn-things"
	ServerLiveObjects  NetworkServer = "live-objects"
	ServerKerlink      NetworkServer = "kerlink"
)

// The codings of payloads and times.
var (
	base64Bytes = webhookjson.Object.Base64
	hexBytes    = webhookjson.Object.Hex
	hexOrBase64 = webhookjson.Object.HexOrBase64
	rfc3339     = webhookjson.Object.Time
	unixMilli   = webhookjson.Object.UnixMilli
	unixSeconds = webhookjson.Object.Unix
)

// bodyFormats describes every JSON body that is read. The first row whose marks a body
// has is its format. docs/uplinks.md says what each was checked against.
var bodyFormats = []bodyFormat{
	{
		server: ServerThingsStack, marks: []string{"end_device_ids|uplink_message|join_accept"},
		eui: "end_device_ids.dev_eui", id: "end_device_ids.device_id",
		port: "uplink_message.f_port", counter: "uplink_message.f_cnt", omitsZeroCounter: true,
		payload: "uplink_message.frm_payload", bytes: base64Bytes,
		time: "uplink_message.received_at|received_at", clock: rfc3339,
		decoded:   "uplink_message.decoded_payload.*|uplink_message.normalized_payload.*",
		encrypted: "uplink_message.app_s_key", simulated: "simulated",
	},
	{
		// The console's events. Others show the same frame again, or still encrypted.
		server: ServerThingsStack, marks: []string{"identifiers|isSynthetic|data.end_device_ids"},
		event: "name", uplinks: []string{"as.up.data.forward"}, contents: "data",
	},
	{
		// No other event has a port, so the ?event= of the URL is not needed.
		server: ServerChirpStackV4, marks: []string{"deviceInfo"},
		eui: "deviceInfo.devEui", port: "fPort", counter: "fCnt", omitsZeroCounter: true,
		payload: "data", bytes: base64Bytes, time: "time", clock: rfc3339,
		encrypted: "joinServerContext",
	},
	{
		// The server in RAK's gateways has the keys of ChirpStack 3, but may put hex in data.
		server: ServerChirpStackV3, marks: []string{"data_encode", "devEUI"},
		eui: "devEUI", port: "fPort", counter: "fCnt", omitsZeroCounter: true,
		payload: "data", bytes: base64Bytes, coding: "data_encode", time: "timestamp", clock: unixSeconds,
	},
	{
		server: ServerChirpStackV3, marks: []string{"devEUI"},
		eui: "devEUI", euiInBase64: true, port: "fPort", counter: "fCnt", omitsZeroCounter: true,
		payload: "data", bytes: base64Bytes, time: "publishedAt|rxInfo.*.time", clock: rfc3339,
	},
	{
		server: ServerHelium, marks: []string{"dev_eui", "payload|port|type|fcnt|app_eui|decoded"},
		event: "type", uplinks: []string{"uplink"}, others: []string{"join"},
		eui: "dev_eui", port: "port", counter: "fcnt",
		payload: "payload", bytes: base64Bytes, time: "reported_at", clock: unixMilli,
		decoded: "decoded.payload.*", payloadSize: "payload_size",
	},
	{
		// The event log.
		server: ServerHelium, marks: []string{"category", "device_id", "reported_at"},
		event: "category", uplinks: []string{"uplink"},
		id: "device_id", port: "data.port", counter: "data.fcnt",
		payload: "data.payload", bytes: base64Bytes, time: "reported_at", clock: unixMilli,
		payloadSize: "data.payload_size",
	},
	{
		server: ServerAWS, marks: []string{"WirelessMetadata.Sidewalk", "PayloadData"},
		refusal: "the body is from Amazon Sidewalk, not LoRaWAN, and its PayloadData is coded another way",
	},
	{
		server: ServerAWS, marks: []string{"WirelessDeviceId"},
		eui: "WirelessMetadata.LoRaWAN.DevEui", id: "WirelessDeviceId",
		port: "WirelessMetadata.LoRaWAN.FPort|WirelessMetadata.LoRaWAN.Fport", noPort: 225,
		counter: "WirelessMetadata.LoRaWAN.FCnt",
		payload: "PayloadData", bytes: base64Bytes, time: "WirelessMetadata.LoRaWAN.Timestamp", clock: rfc3339,
	},
	{
		// The legacy form has the same keys without the object around them.
		server: ServerThingPark, marks: []string{"DevEUI_uplink|payload_hex|rawJoinRequest"}, within: "DevEUI_uplink",
		eui: "DevEUI", port: "FPort", counter: "FCntUp",
		payload: "payload_hex", bytes: hexBytes, time: "Time", clock: rfc3339,
		decoded: "payload.*", encrypted: "AppSKey",
	},
	{
		server: ServerThingPark, marks: []string{"DevEUI_downlink|DevEUI_downlink_Sent|DevEUI_downlink_Rejected|DevEUI_location|DevEUI_notification|DevEUI_multicast_summary"},
	},
	{
		// The answer to a cache query.
		server: ServerLoriot, marks: []string{"cmd", "cache"}, contents: "cache",
	},
	{
		server: ServerLoriot, marks: []string{"cmd", "EUI"},
		event: "cmd", uplinks: []string{"rx", "gw"}, others: []string{"tx", "txd", "join"},
		eui: "EUI", port: "port", counter: "fcnt",
		payload: "data", bytes: hexBytes, time: "ts", clock: unixMilli,
		encryptedPayload: "encdata",
	},
	{
		server: ServerNetmore, marks: []string{"devEui", "messageType|sensorType"},
		event: "messageType", uplinks: []string{"payload"}, others: []string{},
		eui: "devEui", id: "devEui", port: "fPort", counter: "fCntUp",
		payload: "payload", bytes: hexBytes, time: "timestamp", clock: rfc3339,
	},
	{
		server: ServerEverynet, marks: []string{"type", "meta", "params"},
		event: "type", uplinks: []string{"uplink"},
		eui: "meta.device", port: "params.port", counter: "params.counter_up",
		payload: "params.payload", bytes: base64Bytes, time: "params.rx_time|meta.time", clock: unixSeconds,
		encryptedPayload: "params.encrypted_payload", duplicate: "params.duplicate",
	},
	{
		server: ServerKPNThings, marks: []string{"bn=.bn"}, isArray: true,
		eui: "bn=.bn", euiPrefix: "urn:dev:DEVEUI:", port: "n=port.v|n=port.vs",
		payload: "n=payload.vs", bytes: hexBytes, time: "bt=.bt", clock: unixSeconds, timeOffset: "n=payload.t",
	},
	{
		server: ServerLiveObjects, marks: []string{"metadata.network.lora"},
		event:   "metadata.network.lora.messageType",
		uplinks: []string{"UNCONFIRMED_DATA_UP", "CONFIRMED_DATA_UP"},
		others:  []string{"JOIN", "JOIN_REQUEST", "JOIN_ACCEPT", "UNCONFIRMED_DATA_DOWN", "CONFIRMED_DATA_DOWN"},
		eui:     "metadata.network.lora.devEUI", port: "metadata.network.lora.port", counter: "metadata.network.lora.fcnt",
		payload: "value.payload", bytes: hexBytes, time: "timestamp", clock: rfc3339,
		decoded: "value.*",
	},
	{
		// What has neither of the second marks may be a downlink, and is not known.
		server: ServerKerlink, marks: []string{"endDevice", "fCntUp|recvTime"},
		eui: "endDevice.devEui", port: "fPort", counter: "fCntUp",
		payload: "payload", bytes: hexOrBase64, coding: "encodingType", time: "recvTime", clock: unixMilli,
		encrypted: "encrypted",
	},
	// The Things Stack's storage and event APIs, and a page from Kerlink's.
	{marks: []string{"result"}, contents: "result"},
	{marks: []string{"list", "pageSize|page|totalCount"}, contents: "list"},
}
