package fleet_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/fleet/builtin"
	"github.com/meterwire/meterwire/fleet/h2odegreefleet"
)

func asUTF16(text string) string {
	data := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

func TestFilesAsSpreadsheetsSaveThem(t *testing.T) {
	for name, text := range map[string]string{
		"semicolons":     "device;protocol;liters_per_pulse\r\n70b3d57ed0000001;h2odegree;1=10 2=0,5\r\n",
		"tabs in UTF-16": asUTF16("device\tprotocol\tliters_per_pulse\r\n70b3d57ed0000001\th2odegree\t1=10 2=0,5\r\n"),
		"Windows-1252":   "Z\xe4hler\n\nStra\xdfe;device;protocol;liters_per_pulse\nM\xfchlweg;70b3d57ed0000001;h2odegree;1=10 2=0,5\n",
		"letter case":    "\ufeffDevice,PROTOCOL,Liters per Pulse\n70-B3-D5-7E-D0-00-00-01,H2ODegree,1=10 2=0.5\n",
		"title":          "Meters of 2025,,\n,,\ndevice,protocol,liters_per_pulse\n,,\n\n70:b3:d5:7e:d0:00:00:01,h2odegree,1 = 10; 2 = 0.5\n,,\n",
		"as in a flag":   "device,protocol,liters_per_pulse\n70b3d57ed0000001,h2odegree,\"1=10,2=0.5\"\n",
		"all commas":     "device,protocol,liters_per_pulse\n70b3d57ed0000001,h2odegree,\"2=0,5,1=10,0\"\n",
		"said twice":     "device,protocol,liters_per_pulse\n70b3d57ed0000001,h2odegree,1=10 2=0.5\n70B3D57ED0000001,h2odegree,2=.5 1=10.0\n",
	} {
		t.Run(name, func(t *testing.T) {
			checkTotals(t, mustRead(t, text), uplink("70b3d57ed0000001", 170, pulses), "1 30000 mL, 2 3500 mL")
		})
	}
	f := mustRead(t, "device;protocol;liters_per_pulse;has_battery\nGas-7;specs\\gas.yaml;2,5;TRUE\ngas-7;./specs/gas.yaml;2.50;true\n")
	checkTotals(t, f, uplink("GAS-7", 5, "00000064 50"), "250000 mL")
}

func TestAllFaultsAreReportedWithTheirLines(t *testing.T) {
	_, err := read(`Meters
device;protocol;liters_per_pulse;sensor_type;has_battery;k_factors;crc;time_zone;framing
1,02E+14;outpour
a1;h2odegree;10
A1;h2odegree;100
a1;volumeter
a2;h2odegree;-1
a3;h2odegree;1,000
a4;h2odegree;1=1.000
a5;h2odegree;3=1
a6;volumeter;10;dn30
a7;h2o
a8;
;outpour
a9;h2odegree;;;true
b1;specs/gas.yaml;5000;;maybe
b2;specs/none.yaml
b3;specs/none.yaml
b4;hayen;;;;10:100
b5;mbus;;;;;;Mars;tight
b6;outpour;;;;;;;;1
`)
	want := `3: device "1,02E+14": a spreadsheet has rounded it like a number: format the column as text, and enter it again
5: device "a1" has another protocol or other settings in line 4
6: device "a1" has another protocol or other settings in line 4
7: liters_per_pulse: want a number above zero, such as 10 or 0.5
8: liters_per_pulse: the comma in 1,000 may mark decimals or thousands: write 1.000 or 1000
9: liters_per_pulse: the point before 000 may mark decimals or thousands: write the number without it
10: liters_per_pulse: "3=1" is not N=VALUE with N from 1 to 2
11: sensor_type: want dn20 or dn25, or a list such as 2=dn20,4=dn25
11: liters_per_pulse does not apply to volumeter: leave the cell empty
12: unknown protocol "h2o": want one of h2odegree, hayen, mbus, outpour, volumeter, the path of a spec that ends in .yaml
13: the protocol is missing
14: the device is missing
15: has_battery does not apply to h2odegree: leave the cell empty
16: has_battery: have "maybe", want true or false
16: liters_per_pulse: have "5000", want a number from 0.001 to 1000
17: there is no spec at testdata/v1/specs/none.yaml
19: k_factors: it needs liters_per_pulse
20: time_zone: want a time zone such as Europe/Berlin, UTC or +01:00
20: framing: want one of auto, wired, wireless, wireless-crc, application
21: the row has 10 cells and the header 9: put quotes around a cell that holds ';'`
	if diff := cmp.Diff(want, strings.ReplaceAll(filepath.ToSlash(fmt.Sprint(err)), "testdata/v1/f.csv:", "")); diff != "" {
		t.Error(diff)
	}
}

func TestAFaultInEveryRowIsCutShort(t *testing.T) {
	_, err := read("device,protocol\n" + strings.Repeat("a,b\n", 5000))
	if text := fmt.Sprint(err); strings.Count(text, "\n") != 1000 || !strings.HasSuffix(text, "there are more faults than these 1000") {
		t.Errorf("got %d lines", strings.Count(text, "\n")+1)
	}
}

func TestNoErrorShowsAKey(t *testing.T) {
	const secret = "2b7e151628aed2a6abf7158809cf4f3c"
	columns := []string{"device", "protocol", "key", "liters_per_pulse", "sensor_type", "has_battery", "crc", "k_factors", "time_zone", "framing"}
	spellings := []string{
		secret, secret[1:], strings.ToUpper(secret), "1=" + secret, secret + "=1",
		"2b 7e 15 16 28 ae d2 a6 ab f7 15 88 09 cf 4f 3c", "2b7e1516=28aed2a6abf7158809cf4f3c",
	}
	for _, protocol := range []string{"h2odegree", "volumeter", "hayen", "mbus", "specs/gas.yaml", "specs/heat.yaml"} {
		for _, spelling := range spellings {
			text := strings.Join(columns, ",") + "\n"
			for i := range columns {
				row := append([]string{fmt.Sprint("d", i), protocol}, make([]string, len(columns)-2)...)
				row[i] = spelling
				text += strings.Join(row, ",") + "\n" + row[0] + ",outpour\n"
			}
			_, err := read(text)
			if shown := strings.ToLower(strings.ReplaceAll(fmt.Sprint(err), " ", "")); err == nil || strings.Contains(shown, "7e1516") || strings.Contains(shown, "cf4f3c") {
				t.Errorf("%s, %s: %v", protocol, spelling, err)
			}
		}
	}
	if shown := fmt.Sprintf("%+v %#[1]v", *version1(t)); strings.Contains(shown, key[4:]) || strings.Contains(shown, "13 14 15") {
		t.Errorf("a printed fleet shows its key: %s", shown)
	}
}

func TestEachSpecIsLoadedOnce(t *testing.T) {
	loader, loads := builtin.Loader(), 0
	loadSpec := loader.LoadSpec
	loader.LoadSpec = func(path, folder string) (fleet.Protocol, error) {
		loads++
		return loadSpec(path, folder)
	}
	const text = "device,protocol,liters_per_pulse\na,specs/gas.yaml,1\nb,./specs/gas.yaml,2\nc,specs\\gas.yaml,3\n"
	if _, err := loader.Read(strings.NewReader(text), "testdata/v1/f.csv"); err != nil || loads != 1 {
		t.Errorf("%d loads, %v", loads, err)
	}
}

func TestSpecsAreFoundFromTheFleetFile(t *testing.T) {
	top := t.TempDir()
	if err := os.CopyFS(top, os.DirFS("testdata/v1")); err != nil {
		t.Fatal(err)
	}
	if _, err := builtin.Loader().Load(filepath.Join(top, "devices.csv")); err != nil {
		t.Error(err)
	}
	// From here, the spec's import leaves the fleet file's folder.
	_, err := builtin.Loader().Read(strings.NewReader("device,protocol\na,gas.yaml\n"), filepath.Join(top, "specs", "f.csv"))
	if text := fmt.Sprint(err); !strings.Contains(text, "f.csv:2: ") || !strings.Contains(text, "gas.yaml:4:") || !strings.Contains(text, "outside") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyRegisteredProtocolsAreKnown(t *testing.T) {
	loader := fleet.Loader{Protocols: []fleet.Protocol{h2odegreefleet.Protocol()}}
	_, err := loader.Read(strings.NewReader("device,protocol\na,volumeter\nb,gas.yaml\n"), "f.csv")
	want := "f.csv:2: unknown protocol \"volumeter\": want one of h2odegree\nf.csv:3: this program does not load specs: want one of h2odegree"
	if fmt.Sprint(err) != want {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	frozen, err := os.ReadFile("testdata/v1/devices.csv")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(frozen), uplink("", 0, encrypted).Payload)
	loader := builtin.Loader()
	loader.LoadSpec = nil // it would read any file that the input names
	f.Add("device;protocol;liters_per_pulse\na;h2odegree;1=0,5\n1001;hayen;1", uplink("", 0, hayenData).Payload)
	f.Fuzz(func(t *testing.T, text string, packet []byte) {
		loaded, err := loader.Read(strings.NewReader(text), "f.csv")
		if (loaded == nil) == (err == nil) {
			t.Fatalf("got %v, %v", loaded, err)
		}
		if err == nil {
			u := uplink("", 170, "")
			u.Payload = packet
			_, _ = loaded.UplinkReadings(u)
			_, _ = loaded.Readings(packet)
		}
	})
}

// BenchmarkLoad reads a million rows, and reports the memory that the fleet keeps.
func BenchmarkLoad(b *testing.B) {
	models := []string{"h2odegree,1=10 2=0.5,,", "volumeter,,2=dn20 4=dn25,", "specs/gas.yaml,2.5,,", "h2odegree,100,,"}
	for name, row := range map[string]func(int) string{
		"mixed":       func(i int) string { return models[i%len(models)] },
		"own-keys":    func(i int) string { return fmt.Sprintf("mbus,,,%032x", i) },
		"own-factors": func(i int) string { return fmt.Sprintf("specs/gas.yaml,1.%06d,,", i) },
	} {
		b.Run(name, func(b *testing.B) {
			text := []byte("device,protocol,liters_per_pulse,sensor_type,key,address\n")
			for i := range 1_000_000 {
				text = fmt.Appendf(text, "70B3D57ED0%06X,%s,%d Mill Lane\n", i, row(i), i)
			}
			before := liveHeap()
			var f *fleet.Fleet
			for b.Loop() {
				var err error
				if f, err = builtin.Loader().Read(bytes.NewReader(text), "testdata/v1/f.csv"); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric((liveHeap()-before)/1e6, "MB-kept")
			runtime.KeepAlive(f)
			runtime.KeepAlive(text)
		})
	}
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
