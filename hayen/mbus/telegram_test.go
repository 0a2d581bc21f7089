package mbus_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
)

const (
	waterData  = "72 21436587 e536 01 07 2a 00 0000 041387d61200"
	waterFrame = "68151568 0805" + waterData + "a216"
	block      = "000102030405060708090a0b0c0d0e0f"

	volumeJSON = `{"quantity":"volume","unit":"m3","value":1234.567,"function":"instantaneous","storage":0,"tariff":0,"subunit":0,"dif":"04","vif":"13","data":"87d61200"}`
	noAddress  = `"unread":"the data is encrypted (mode 5), and without the meter's address it cannot be decrypted",`
	waterJSON  = `"ci":114,"id":"87654321","manufacturer":"MWE","version":1,"medium":"water","access_number":42,"status":0,"configuration":0,"records":[` + volumeJSON + `]}`
)

var telegramVectors = []struct{ name, hex, want string }{
	{"long frame", waterFrame, `{"control":8,"address":5,` + waterJSON},
	{"bare data", waterData, `{` + waterJSON},
	{
		"hex digits in the ID, and a medium with no name", "72 3e020005 2d2c 81 c1 ff 84 0000",
		`{"ci":114,"id":"0500023E","manufacturer":"KAM","version":129,"medium":193,"access_number":255,"status":132,"configuration":0,"records":[]}`,
	},
	{"short header", "7a 01 02 0000 041387d61200", `{"ci":122,"access_number":1,"status":2,"configuration":0,"records":[` + volumeJSON + `]}`},
	{"filler", "78 2f2f 041387d61200 2f", `{"ci":120,"records":[` + volumeJSON + `]}`},
	{"stray bytes", "78 041387d61200 bb6d", `{"ci":120,"records":[` + volumeJSON + `],"trailing":"bb6d"}`},
	{
		"digits", "78 0c 78 28170500",
		`{"ci":120,"records":[{"quantity":"fabrication_number","unit":"","value":51728,"digits":"00051728","function":"instantaneous","storage":0,"tariff":0,"subunit":0,"dif":"0c","vif":"78","data":"28170500"}]}`,
	},
	{"busy", "70 08", `{"ci":112,"application_error":"busy","records":[]}`},
	{"error with no code", "70", `{"ci":112,"application_error":"unspecified","records":[]}`},
	{"encrypted", "7a 01 00 1005" + block, `{"ci":122,"access_number":1,"status":0,"configuration":1296,` + noAddress + `"encrypted":"` + block + `","records":[]}`},
	{
		"encrypted in part", "7a 01 00 1005" + block + "041387d61200",
		`{"ci":122,"access_number":1,"status":0,"configuration":1296,` + noAddress + `"encrypted":"` + block + `","records":[` + volumeJSON + `]}`,
	},
	{"encrypted and cut short", "7a 01 00 2005 0001", `{"ci":122,"access_number":1,"status":0,"configuration":1312,` + noAddress + `"encrypted":"0001","records":[]}`},
	{"DES that looks like a record", "7a 01 00 0802 041387d612002f2f", `{"ci":122,"access_number":1,"status":0,"configuration":520,"unread":"the data is encrypted (mode 2) in a way that is not supported","encrypted":"041387d612002f2f","records":[]}`},
	{"an old signature", "7a 01 00 ffff 041387d61200", `{"ci":122,"access_number":1,"status":0,"configuration":65535,"records":[` + volumeJSON + `]}`},
	{
		"invalid value", "78 42 ec7e 0000",
		`{"ci":120,"records":[{"quantity":"date","qualifiers":["future"],"unit":"","value":null,"invalid":"the date is not set","function":"instantaneous","storage":1,"tariff":0,"subunit":0,"dif":"42","vif":"ec7e","data":"0000"}]}`,
	},
	{
		"wide integer", "78 07 78 0100000000002000",
		`{"ci":120,"records":[{"quantity":"fabrication_number","unit":"","value":"9007199254740993","function":"instantaneous","storage":0,"tariff":0,"subunit":0,"dif":"07","vif":"78","data":"0100000000002000"}]}`,
	},
	{
		"control characters", "78 0d 7c 01 9b 02 7f1b",
		`{"ci":120,"records":[{"quantity":"plain_text","unit":"\u009b","value":"\u001b\u007f","function":"instantaneous","storage":0,"tariff":0,"subunit":0,"dif":"0d","vif":"7c019b","data":"027f1b"}]}`,
	},
	{
		"manufacturer data", "78 0f 2f0413",
		`{"ci":120,"records":[{"quantity":"manufacturer_data","unit":"","value":"2f0413","storage":0,"tariff":0,"subunit":0,"dif":"0f","data":"2f0413"}]}`,
	},
}

func TestTelegrams(t *testing.T) {
	for _, v := range telegramVectors {
		got, err := json.Marshal(decode(t, v.hex))
		if err != nil || string(got) != v.want {
			t.Errorf("%s: %v\n got %s\nwant %s", v.name, err, got, v.want)
		}
	}
}

func TestMoreRecordsFollow(t *testing.T) {
	for text, want := range map[string]bool{"78": false, "78 0f": false, "78 01131f": false, "78 011301 1f": true, "78 1f 0102": true} {
		if got := decode(t, text).MoreRecordsFollow(); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func TestFixedData(t *testing.T) {
	for text, want := range map[string][]string{
		"00 e9 7e 78563412 01000000": {"water", "volume = 12345.678 m3", "stored volume = 0.001 m3"},
		"01 0d 57 00010000 feffffff": {"heat_outlet", "energy = 25600000 J", "power = -2000 W"},
		"02 39 bf 12000000 ffffffff": {"heat_cost_allocator", "stored heat_cost_units = 12", "stored dimensionless = invalid"},
		"00 f8 fa 00150200 07000000": {"unknown", "temperature = 21.5 °C", "unknown = 7"},
		"00 25 37 01000000 01000000": {"other", "power = 100000000000 J/h", "volume_flow = 100 m3/h"},
	} {
		telegram := decode(t, "73 21436587 2a"+text)
		got := []string{telegram.Medium.Value.String()}
		for _, r := range telegram.Records {
			got = append(got, strings.Repeat("stored ", int(r.Storage))+describe(r))
		}
		if diff := cmp.Diff(want, got); diff != "" || telegram.ID != "87654321" {
			t.Errorf("%s: ID %s %s", text, telegram.ID, diff)
		}
	}
}

var faultVectors = []struct {
	hex  string
	kind error
	want string
}{
	{"78 011301 04 13 0102", meterwire.ErrShort, "records[1].data at byte 6: need 4 bytes, have 2"},
	{"68060668 0805 78 041301 9d16", meterwire.ErrShort, "records[0].data at byte 9: need 4 bytes, have 1"},
	{"7a 01 00 1005" + block + "848080", meterwire.ErrShort, "records[0].dif at byte 24: need 1 byte, have 0"},
	{"78 04", meterwire.ErrShort, "records[0].vif at byte 2: need 1 byte, have 0"},
	{"78 04 fd", meterwire.ErrShort, "records[0].vif at byte 3: need 1 byte, have 0"},
	{"78 04 7c 05 41", meterwire.ErrShort, "records[0].vif at byte 4: need 5 bytes, have 1"},
	{"78 0d 13 bf 41", meterwire.ErrShort, "records[0].data at byte 4: need 191 bytes, have 1"},
	{"78 81" + strings.Repeat("80", 10) + "00 13 01", meterwire.ErrRange, "records[0].dif at byte 12: more than 10 extension bytes"},
	{"78 01 93" + strings.Repeat("80", 10) + "00 01", meterwire.ErrRange, "records[0].vif at byte 13: more than 10 extension bytes"},
	{"78 01 fc 01 41" + strings.Repeat("80", 10) + "00 01", meterwire.ErrRange, "records[0].vif at byte 15: more than 10 extension bytes"},
	{"78 0d 13 f7 00", meterwire.ErrRange, "records[0].data at byte 3: the length code 0xf7 is reserved"},
	{"78 3f 00", meterwire.ErrRange, "records[0].dif at byte 1: DIF 0x3f has no meaning"},
	{"73 21436587 2a 00 69 e9 00000001 00000002", meterwire.ErrUnknownMessage, "medium at byte 7: medium 13 of fixed data is in mode 2"},
	{"68151568 0805" + waterData + "a316", meterwire.ErrChecksum, "content.checksum at byte 25"},
	{"e5", meterwire.ErrUnknownMessage, "content at byte 1"},
	{"", meterwire.ErrShort, "start_or_ci at byte 0"},
}

func TestFaults(t *testing.T) {
	for _, v := range faultVectors {
		telegram, err := mbus.Decode(unhex(t, v.hex))
		if telegram != nil || !errors.Is(err, v.kind) || !strings.HasPrefix(err.Error(), "mbus.Telegram."+v.want) {
			t.Errorf("%s:\n got %v\nwant %s", v.hex, err, v.want)
		}
	}
}
