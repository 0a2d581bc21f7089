package fleet_test

import (
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/fleet/builtin"
	"github.com/meterwire/meterwire/fleet/outpourfleet"
	"github.com/meterwire/meterwire/hayen"
)

// The packets are vectors of the specs, and frames from the tests of package mbus.
const (
	pulses    = "00000003 00000007 a3 0001" // 3 and 7 pulses
	ticks     = "69 000000000000 0000000005a3 000000000000 000000008399"
	sos       = "0106 00 555555555555 8192 5555555555"
	hayenData = "7e01e90300000012000120ede665b0040000220000008e0400000009a37e" // 1200, 34 and 1166 pulses
	// hayenInfo has the K factors 10:100.
	hayenInfo = "7e00e9030000006b0020ede6653439303135343230333233373531380045636c69707365204c50000000000000" +
		"383930303130313233343536373839303132330030303130313031323334353637383900312e332e30000000" +
		"3139322e302e322e313700000000000089130c001a0e0100111201624b7e"

	// All are from meter 87654321 of MWE.
	key          = "000102030405060708090a0b0c0d0e0f"
	encrypted    = "3344e5362143658701078c202a900f002c2501020300b8a365a4357979277a2a00100710264c8bd35766876ee71418226ab89692"
	fullFrame    = "1444e5362143658701077a2a000000041387d61200"
	compactFrame = "1244e5362143658701077960bd046688d61200"
	// history has 1000 m3 stored for 31 December 2023.
	history = "1e44e5362143658701077a2a000000041387d61200426cff2c441340420f00"
)

var received = time.Date(2025, 6, 1, 8, 0, 0, 0, time.UTC)

func uplink(device string, port uint8, packet string) meterwire.Uplink {
	payload, err := hex.DecodeString(strings.ReplaceAll(packet, " ", ""))
	if err != nil {
		panic(err)
	}
	return meterwire.Uplink{Device: device, Port: port, Payload: payload, ReceivedAt: received}
}

func body(device string, port uint8, packet string) string {
	return fmt.Sprintf(`{"deviceInfo":{"devEui":%q},"time":"2025-06-01T08:00:00Z","fPort":%d,"data":%q}`,
		device, port, base64.StdEncoding.EncodeToString(uplink("", 0, packet).Payload))
}

// read loads text as if it were a file beside the frozen one.
func read(text string) (*fleet.Fleet, error) {
	return builtin.Loader().Read(strings.NewReader(text), "testdata/v1/f.csv")
}

func mustRead(t testing.TB, text string) *fleet.Fleet {
	t.Helper()
	f, err := read(text)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func version1(t testing.TB) *fleet.Fleet {
	t.Helper()
	f, err := builtin.Loader().Load("testdata/v1/devices.csv")
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// totals shows the running totals, with any time but that of reception.
func totals(readings []meterwire.Reading) string {
	var list []string
	for _, r := range readings {
		if r.Kind == meterwire.KindTotal {
			text := strings.TrimSpace(fmt.Sprint(r.Channel, " ", int64(r.Value*1000), " m", r.Unit))
			if !r.Time.Equal(received) {
				text += r.Time.UTC().Format(" at 2006-01-02T15")
			}
			list = append(list, text)
		}
	}
	return strings.Join(list, ", ")
}

func checkTotals(t *testing.T, f *fleet.Fleet, u meterwire.Uplink, want string) {
	t.Helper()
	if readings, err := f.UplinkReadings(u); err != nil || totals(readings) != want {
		t.Errorf("device %q: got %q, %v; want %q", u.Device, totals(readings), err, want)
	}
}

var version1Cases = []struct {
	uplink          meterwire.Uplink
	message, totals string
}{
	{uplink("70b3d57ed0000001", 170, pulses), "PulseCounts", "1 30000 mL, 2 3500 mL"},
	{uplink("70b3d57ed0000002", 1, ticks), "KeepAlive", "2 1443 mL, 4 100000 mL"},
	{uplink("70b3d57ed0000003", 5, "00000064 50"), "Count", "250000 mL"},
	{uplink("70b3d57ed0000004", 5, "00000064"), "Count", "1000000 mL"},
	{uplink("012896007936825", 0, sos), "SOS", ""},
	{uplink("", 0, hayenData), "Notification", "forward 120000 mL at 2024-03-05T10, reverse 3400 mL at 2024-03-05T10, compensated 116600 mL at 2024-03-05T10"},
	{uplink("", 0, encrypted), "Telegram", "1234567000 mL"},
	{uplink("70b3d57ed0000005", 1, encrypted), "Telegram", "87654321 1234567000 mL"},
	{uplink("70b3d57ed0000005", 1, history), "Telegram", "87654321 1000000000 mL at 2023-12-30T23, 87654321 1234567000 mL"},
	{uplink("70b3d57ed0000006", 1, "50"+encrypted), "Report", "87654321 1234567000 mL"},
	{uplink("70b3d57ed0000006", 1, "50"+history), "Report", "87654321 1000000000 mL at 2023-12-30T22, 87654321 1234567000 mL"},
}

// The files in testdata/v1 are frozen: every later release must read them like this.
// The goroutines are for the race detector.
func TestVersion1(t *testing.T) {
	f := version1(t)
	want := []string{`testdata/v1/devices.csv: columns that no protocol knows are ignored: "address"`}
	if f.Len() != 9 || !slices.Equal(f.Warnings(), want) {
		t.Errorf("%d devices, warnings %q", f.Len(), f.Warnings())
	}
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() {
			for _, c := range slices.Repeat(version1Cases, 10) {
				checkTotals(t, f, c.uplink, c.totals)
				if msg, err := f.Decode(c.uplink); err != nil || msg.MessageName() != c.message {
					t.Errorf("device %q: message %v, %v", c.uplink.Device, msg, err)
				}
			}
		})
	}
	all.Wait()
}

func TestABadUplinkLosesNoOther(t *testing.T) {
	simulated := `{"end_device_ids":{"dev_eui":"70B3D57ED0000004"},"simulated":true,"uplink_message":{"f_port":5,"frm_payload":"AAAAAQ=="}}`
	bodies := []string{
		body("70b3d57ed00000ff", 5, "00"), body("70B3D57ED0000001", 170, pulses), body("70b3d57ed0000001", 170, "00"),
		`{"deviceInfo":{"devEui":"70b3d57ed00000ee"},"margin":7}`, simulated, `{}`, body("70b3d57ed0000004", 5, "00000064"),
	}
	readings, err := version1(t).Readings([]byte("[" + strings.Join(bodies, ",") + "]"))
	if got, want := totals(readings), "1 30000 mL, 2 3500 mL, 1000000 mL"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if !errors.Is(err, fleet.ErrUnlisted) || !errors.Is(err, meterwire.ErrShort) || strings.Count(err.Error(), "\n") != 2 ||
		!strings.HasPrefix(err.Error(), `device "70b3d57ed00000ff": not in the fleet file`) {
		t.Errorf("got %v", err)
	}
}

func TestErrorsTellWhatIsMissing(t *testing.T) {
	f := mustRead(t, "device,protocol\na,h2odegree\nb,specs/gas.yaml\nc,mbus\n1001,volumeter\n")
	for _, c := range []struct {
		uplink meterwire.Uplink
		want   error
	}{
		{uplink("x", 170, pulses), fleet.ErrUnlisted},
		{uplink("", 170, pulses), fleet.ErrUnlisted},
		{uplink("", 0, fullFrame), fleet.ErrUnlisted},
		{uplink("", 0, hayenData), fleet.ErrUnlisted}, // 1001 is another kind of device
		{uplink("a", 0, pulses), meterwire.ErrNoPort},
		{uplink("b", 0, "00000001"), meterwire.ErrNoPort},
		{uplink("b", 6, "00000001"), meterwire.ErrUnknownMessage},
		{uplink("c", 1, encrypted), meterwire.ErrEncrypted},
	} {
		_, err := f.UplinkReadings(c.uplink)
		if !errors.Is(err, c.want) || errors.Is(err, fleet.ErrUnlisted) != errors.Is(c.want, fleet.ErrUnlisted) {
			t.Errorf("%+v: got %v, want %v", c.uplink, err, c.want)
		}
	}
}

func TestUplinksNeedNoListedDevice(t *testing.T) {
	f := mustRead(t, "device,protocol\n")
	for text, want := range map[string]meterwire.Uplink{
		`{"imei":012896007936825,"ts":1748764800000,"data":"/w=="}`:                      {Server: outpourfleet.ServerBodyTrace, Device: "012896007936825", ReceivedAt: received},
		`{"deviceInfo":{"devEui":"70b3d57ed0000001","tags":{"imei":"1"}},"data":"/w=="}`: {Server: meterwire.ServerChirpStackV4, Device: "70b3d57ed0000001"},
	} {
		count := 0
		for got, err := range f.Uplinks([]byte(text)) {
			if count++; err != nil || got.Server != want.Server || got.Device != want.Device || !got.ReceivedAt.Equal(want.ReceivedAt) || string(got.Payload) != "\xff" {
				t.Errorf("%s: got %+v, %v", text, got, err)
			}
		}
		if count != 1 {
			t.Errorf("%s: %d uplinks", text, count)
		}
	}
}

func TestBodyTraceIsRoutedByIMEI(t *testing.T) {
	text := fmt.Sprintf(`{"imei":"012896007936825","ts":1748764800000,"data":%q}`, base64.StdEncoding.EncodeToString(uplink("", 0, sos).Payload))
	// The spreadsheet has dropped the leading zero.
	readings, err := mustRead(t, "device,protocol\n12896007936825,outpour\n").Readings([]byte(text))
	if err != nil || len(readings) != 1 || readings[0].Device != "012896007936825" || readings[0].Quantity != meterwire.QuantitySensorFault {
		t.Errorf("got %+v, %v", readings, err)
	}
}

func TestAMetersKeyComesBeforeItsBridges(t *testing.T) {
	const wrong = "ffffffffffffffffffffffffffffffff"
	for _, rows := range []string{
		"bridge,PROTOCOL," + key,
		"bridge,PROTOCOL," + wrong + "\n87654321,mbus," + key,
		"bridge,PROTOCOL," + key + "\n87654321,mbus,NOKEY",
		"bridge,PROTOCOL,\n87654321,mbus," + wrong + "\nmwe87654321,mbus," + key,
	} {
		for protocol, header := range map[string]string{"mbus": "", "specs/heat.yaml": "50"} {
			f := mustRead(t, "device,protocol,key\nother,"+protocol+","+wrong+"\n"+strings.ReplaceAll(rows, "PROTOCOL", protocol))
			checkTotals(t, f, uplink("bridge", 1, header+encrypted), "87654321 1234567000 mL")
		}
	}
	f := mustRead(t, "device,protocol,key\nbridge,mbus,"+wrong)
	if readings, err := f.UplinkReadings(uplink("bridge", 1, encrypted)); len(readings) > 0 || !errors.Is(err, meterwire.ErrChecksum) || strings.Contains(err.Error(), "ffff") {
		t.Errorf("with a wrong key: %v, %v", readings, err)
	}
}

func TestAModemsMetersHaveKeysAndZones(t *testing.T) {
	n := hayen.Notification{ModemID: 1001, Payload: &hayen.MBusData{Samples: []hayen.MBusSample{
		{TimeRaw: uint32(received.Unix()), MeterID: 1, Data: uplink("", 0, encrypted).Payload},
		{TimeRaw: uint32(received.Unix()), MeterID: 2, Data: uplink("", 0, history).Payload},
	}}}
	packet, err := n.AppendWith(nil, hayen.Params{CRC: hayen.CRCVariantKermit})
	if err != nil {
		t.Fatal(err)
	}
	f := mustRead(t, "device,protocol,crc,time_zone,key\n1001,hayen,Kermit,+01:00\n87654321,mbus,,,"+key)
	checkTotals(t, f, meterwire.Uplink{Payload: packet},
		"1/87654321 1234567000 mL, 2/87654321 1000000000 mL at 2023-12-30T23, 2/87654321 1234567000 mL")
}

func TestWhatDevicesHaveToldOutlastsAReload(t *testing.T) {
	loader := builtin.Loader()
	load := func() *fleet.Fleet {
		f, err := loader.Load("testdata/v1/devices.csv")
		if err != nil {
			t.Fatal(err)
		}
		return f
	}
	if _, err := load().UplinkReadings(uplink("", 0, compactFrame)); !errors.Is(err, meterwire.ErrUnknownMessage) {
		t.Errorf("a compact frame before a full one: %v", err)
	}
	checkTotals(t, load(), uplink("70b3d57ed0000005", 1, fullFrame), "87654321 1234567000 mL")
	checkTotals(t, load(), uplink("", 0, compactFrame), "1234568000 mL")

	checkTotals(t, load(), uplink("", 0, hayenInfo), "")
	checkTotals(t, load(), uplink("", 0, hayenData),
		"forward 1200000 mL at 2024-03-05T10, reverse 34000 mL at 2024-03-05T10, compensated 11660000 mL at 2024-03-05T10")
}
