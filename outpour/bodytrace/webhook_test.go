package bodytrace_test

import (
	"encoding/base64"
	"encoding/hex"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour/bodytrace"
)

// The envelope, final assembly and reply are the vendor's examples. The log is constructed.
const (
	envelope = `{"deviceId":1289600793682,"ts":1399504535103,"adc":4212,"rssi":71,"imei":"012896007936825",`

	assemblyValues = `{"productId":0,"gmtSecond":49,"gmtMinute":2,"gmtHour":0,"gmtDay":1,"gmtMonth":1,"gmtYear":15,
		"fwVersionMajor":1,"fwVersionMinor":3,"dayCount":1,"reserved":"AAbM"}`
	assemblyHex = "01000031020001010f010300010006cc"

	replyValues = `{"msgNumber":39612,"dayCount":1,"productId":0,"gmtYear":15,"gmtMonth":1,"gmtHour":0,"reserved":"AQbM",
		"gmtDay":10,"gmtSecond":17,"fwVersionMajor":1,"fwVersionMinor":3,"gmtMinute":1,"otaMessageId":5}`
	replyHex = "0103001101000a010f010300010106cc059abc"

	logValues = `{"productId":0,"gmtSecond":1,"gmtMinute":2,"gmtHour":21,"gmtDay":4,"gmtMonth":3,"gmtYear":24,
		"fwVersionMajor":2,"fwVersionMinor":1,"dayCount":40,"reserved":"BQKl",
		"liters":[2500,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1000,65535],
		"padMax":[1,2,3,4,5,6],"padMin":[7,8,9,10,11,12],"padSubmerged":[13,14,15,16,17,18],
		"comparedAverage":300,"unknowns":7,"redFlag":1,"reserved2":"//////////////////////////////8="}`
)

var logHex = "0101000102150403180201" + "0028" + "0502a5" + "09c4" + strings.Repeat("0000", 21) + "03e8ffff" +
	"000100020003000400050006" + "000700080009000a000b000c" + "000d000e000f001000110012" + "012c000701" + strings.Repeat("ff", 23)

func withValues(values string) string { return envelope + `"values":` + values + `}` }

func withLog(old, replacement string) string {
	return withValues(strings.Replace(logValues, old, replacement, 1))
}

func parse(t *testing.T, body string) bodytrace.Webhook {
	t.Helper()
	hook, err := bodytrace.ParseWebhook([]byte(body))
	if err != nil {
		t.Fatalf("%s: %v", body, err)
	}
	return hook
}

func TestBothFormsGiveOneMessage(t *testing.T) {
	for packetHex, forms := range map[string][]string{
		assemblyHex: {assemblyValues, `{"finalAssembly":` + assemblyValues + `}`},
		replyHex:    {replyValues, `{"otaReply":` + replyValues + `}`},
		"0104":      {`"Retry"`, `{"Retry":null}`, `{"retry":{}}`},
		logHex: {
			logValues, `{"dailyLog":` + logValues + `}`, `{"waterDailyLog":` + logValues + `}`,
			strings.Replace(logValues, `"redFlag":1`, `"overflow":0,"redFlag":true`, 1),
		},
	} {
		packet, err := hex.DecodeString(packetHex)
		if err != nil {
			t.Fatal(err)
		}
		want := parse(t, envelope+`"data":"`+base64.StdEncoding.EncodeToString(packet)+`"}`)
		if back, err := want.Message.MarshalBinary(); err != nil || hex.EncodeToString(back) != packetHex {
			t.Errorf("%s encodes to %x, %v", packetHex, back, err)
		}
		for _, values := range forms {
			if diff := cmp.Diff(want, parse(t, withValues(values))); diff != "" {
				t.Errorf("%s: %s", values, diff)
			}
		}
	}
}

func TestEnvelope(t *testing.T) {
	for _, imei := range []string{`"012896007936825"`, `"12896007936825"`, `12896007936825`, ` 012896007936825`} {
		got := parse(t, `{"imei":`+imei+`,"deviceId":01289600793682,"ts":1399504535103,"rssi":71,"voltage":"3.6","adc":"n/a","data":"AQQ="}`)
		want := bodytrace.Webhook{
			IMEI: "012896007936825", ReceivedAt: time.Date(2014, 5, 7, 23, 15, 35, 103e6, time.UTC),
			RSSI: meterwire.Some(71.0), Voltage: meterwire.Some(3.6), Packet: []byte{1, 4}, Message: got.Message,
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", imei, diff)
		}
	}
}

func TestBadBody(t *testing.T) {
	for body, want := range map[string]string{
		`{"imei":0123,TOKEN}`:                      "body is not JSON: it goes wrong at byte 14",
		`{"data":"AQQ="}`:                          "imei: want up to 15 digits",
		`{"imei":"../TOKEN","data":"AQQ="}`:        "imei: want up to 15 digits",
		`{"imei":1234567890123456,"data":"AQQ="}`:  "imei: want up to 15 digits",
		`{"imei":1,"ts":1399504535,"data":"AQQ="}`: "ts: want milliseconds since 1970",
		envelope + `"data":null}`:                  "body has neither data nor values",
		envelope + `"data":"TOKEN!"}`:              "data: want base64",
		withValues(`[]`):                           "values: want an object",
		withLog(`"gmtHour":21,`, ``):               "values.gmtHour: want a value, have none",
		withLog(`"gmtYear":24`, `"gmtYear":2024`):  "values.gmtYear: want a whole number from 0 to 255",
		withLog(`"liters"`, `"other"`):             "values.liters: want 24 whole numbers from 0 to 65535",
		withLog(`2500,`, ``):                       "values.liters: want 24 whole numbers from 0 to 65535",
		withLog(`2500`, `null`):                    "values.liters: want 24 whole numbers from 0 to 65535",
		withLog(`2500`, `78.125`):                  "values.liters: want 24 whole numbers from 0 to 65535",
		withLog(`2500`, `65536`):                   "values.liters: want 24 whole numbers from 0 to 65535",
		withLog(`"redFlag":1,`, ``):                "values.redFlag: want a value, have none",
		withLog(`BQKl`, `BQ==`):                    "values.reserved: want 3 bytes in base64",
		withLog(`8=`, `//AAAA`):                    "values.reserved2: want at most 23 bytes in base64",

		strings.Repeat(" ", meterwire.MaxWebhookBody) + "{}": "body is longer than 1048576 bytes",
	} {
		if _, err := bodytrace.ParseWebhook([]byte(body)); err == nil || err.Error() != "bodytrace webhook: "+want {
			t.Errorf("%.200s: got %v, want %s", body, err, want)
		}
	}
}

func TestBadPacketKeepsTheDevice(t *testing.T) {
	for body, want := range map[string]error{
		envelope + `"data":"AQEA"}`:               meterwire.ErrShort,
		withValues(`{"weeklyLog":{}}`):            meterwire.ErrUnknownMessage,
		withLog(`"redFlag":1`, `"redFlag":2`):     meterwire.ErrRange,
		withLog(`"productId":0`, `"productId":3`): meterwire.ErrUnknownMessage,

		withValues(`{"dailyLog":` + strings.Replace(assemblyValues, `"productId":0`, `"productId":3`, 1) + `}`): meterwire.ErrUnknownMessage,
	} {
		hook, err := bodytrace.ParseWebhook([]byte(body))
		var fault *meterwire.Error
		if !errors.Is(err, want) || !errors.As(err, &fault) || hook.IMEI != "012896007936825" || hook.Message != nil {
			t.Errorf("%s: got %+v, %v; want %v", body, hook, err, want)
		}
	}
}

func FuzzParseWebhook(f *testing.F) {
	for _, values := range []string{assemblyValues, `{"otaReply":` + replyValues + `}`, logValues, `"Retry"`} {
		f.Add([]byte(withValues(values)))
	}
	f.Add([]byte(`{"imei":012896007936825,"data":"AQQ="}`))
	f.Fuzz(func(t *testing.T, body []byte) {
		hook, err := bodytrace.ParseWebhook(body)
		if err != nil {
			return
		}
		if len(hook.IMEI) != 15 {
			t.Errorf("IMEI %q", hook.IMEI)
		}
		if back, err := hook.Message.MarshalBinary(); err != nil || string(back) != string(hook.Packet) {
			t.Errorf("%x encodes to %x, %v", hook.Packet, back, err)
		}
	})
}
