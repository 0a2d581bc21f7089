package mbus_test

import (
	"encoding/hex"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire/hayen/mbus"
)

func unhex(tb testing.TB, text string) []byte {
	tb.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func decode(tb testing.TB, text string) *mbus.Telegram {
	tb.Helper()
	telegram, err := mbus.Decode(unhex(tb, text))
	if err != nil {
		tb.Fatalf("%s: %v", text, err)
	}
	return telegram
}

// describe gives "quantity of other [qualifiers] = value unit".
func describe(r mbus.Record) string {
	text := r.Quantity
	if r.Of != "" {
		text += " of " + r.Of
	}
	if len(r.Qualifiers) > 0 {
		text += fmt.Sprint(" ", r.Qualifiers)
	}
	switch v := r.Value.(type) {
	case mbus.Invalid:
		return text + " = invalid"
	case mbus.Text:
		text += fmt.Sprintf(" = %q", string(v))
	case mbus.Bytes:
		text += " = hex " + v.String()
	case mbus.Decimal, mbus.Time:
		text += " = " + v.String()
	}
	return strings.TrimSpace(text + " " + r.Unit)
}

// recordVectors are constructed, and their values worked out from the standard's tables.
var recordVectors = []struct{ hex, want string }{
	// Integers are signed, unless they are identifiers or flags.
	{"01 2b fe", "power = -2 W"},
	{"02 2b 0180", "power = -32767 W"},
	{"03 2b ffff7f", "power = 8388607 W"},
	{"04 13 87d61200", "volume = 1234.567 m3"},
	{"06 2b feffffffffff", "power = -2 W"},
	{"07 10 ffffffffffffff7f", "volume = 9223372036854.775807 m3"},
	{"07 07 ffffffffffffff7f", "energy = 92233720368547758070000 Wh"},
	{"02 2b 0080", "power = invalid"},
	{"07 03 0000000000000080", "energy = invalid"},
	{"02 fd17 0080", "error_flags = 32768"},
	{"07 fd17 ffffffffffffffff", "error_flags = 18446744073709551615"},
	{"01 7a fa", "bus_address = 250"},
	{"00 13", "volume = invalid"},
	{"08 13", "volume = invalid"},

	// BCD
	{"09 5b 99", "flow_temperature = 99 °C"},
	{"0a 5a 2103", "flow_temperature = 32.1 °C"},
	{"0b 61 5001f0", "temperature_difference = -1.5 K"},
	{"0a 5b 00f0", "flow_temperature = 0 °C"},
	{"0c 78 21436587", "fabrication_number = 87654321"},
	{"0c 78 214365f7", "fabrication_number = invalid"},
	{"0e 03 129078563412", "energy = 123456789012 Wh"},
	{"0c 13 ffffffff", "volume = invalid"},
	{"0b 3b bdebdd", "volume_flow = invalid"},
	{"0a 13 e100", "volume = invalid"},
	{"0a 13 0b00", "volume = invalid"},

	// Reals
	{"05 5b 3333af41", "flow_temperature = 21.9 °C"},
	{"05 2e 0000c0bf", "power = -1500 W"},
	{"05 2b 00000080", "power = 0 W"},
	{"05 2b 0000c07f", "power = invalid"},
	{"05 2b 000080ff", "power = invalid"},

	// Variable length
	{"0d fd11 03 636261", `customer = "abc"`},
	{"0d fd11 00", `customer = ""`},
	{"0d fd11 03 001be9", `customer = "é\x1b\x00"`},
	{"0d 13 01 37", `volume = "7"`},
	{"0d 13 c3 563412", "volume = 123.456 m3"},
	{"0d 13 d2 3412", "volume = -1.234 m3"},
	{"0d 13 c1 f1", "volume = invalid"},
	{"0d 13 c0", "volume = invalid"},
	{"0d 13 e5 0000000001", "volume = 4294967.296 m3"},
	{"0d 13 e9 010203040506070809", "volume = hex 010203040506070809"},
	{"0d 78 f0" + strings.Repeat("ab", 16), "fabrication_number = hex " + strings.Repeat("ab", 16)},
	{"0d 78 f4" + strings.Repeat("ab", 32), "fabrication_number = hex " + strings.Repeat("ab", 32)},
	{"0d 78 f5" + strings.Repeat("ab", 48), "fabrication_number = hex " + strings.Repeat("ab", 48)},
	{"0d 78 f6" + strings.Repeat("ab", 64), "fabrication_number = hex " + strings.Repeat("ab", 64)},

	// Types G, F, I and J
	{"02 6c 1d32", "date = 2024-02-29"},
	{"02 6c 7fcc", "date = 1999-12-31"},
	{"02 6c 01a1", "date = 2080-01-01"},
	{"02 6c 21a1", "date = 1981-01-01"},
	{"02 6c fd22", "date = invalid"}, // 29 February 2023
	{"02 6c 0000", "date = invalid"},
	{"02 6c ffff", "date = invalid"},
	{"02 6c 0031", "date = invalid"}, // day 0
	{"02 6c 013d", "date = invalid"}, // month 13
	{"02 6c e1f1", "date = invalid"}, // every year
	{"02 6c 81c1", "date = invalid"}, // year 100
	{"0a 6c 0101", "date = invalid"},
	{"03 6c 010101", "date = invalid"},
	{"04 6d 0f0a0533", "date_time = 2024-03-05T10:15:00"},
	{"04 6d 3b377fcc", "date_time = 2099-12-31T23:59:00"},
	{"04 6d 22484136", "date_time = 2026-06-01T08:34:00"},
	{"04 6d 22684136", "date_time = 2026-06-01T08:34:00"},
	{"04 6d 008c0137", "date_time [summer_time] = 2024-07-01T12:00:00"},
	{"04 6d 8f0a0533", "date_time = invalid"},
	{"04 6d 3c0a0533", "date_time = invalid"},
	{"04 6d 0f180533", "date_time = invalid"},
	{"06 6d 9e0f4a05330a", "date_time = 2024-03-05T10:15:30"},
	{"06 6d 5e0f2a01371b", "date_time [summer_time] = 2024-07-01T10:15:30"},
	{"06 6d 1e8f4a05330a", "date_time = invalid"},
	{"06 6d 3c0f4a05330a", "date_time = invalid"},
	{"03 6d 1e0f0a", "date_time = 10:15:30"},
	{"01 6d 01", "date_time = invalid"},
	{"0d 6d e4 0f0a0533", "date_time = hex 0f0a0533"},

	// The last code of each range of the primary table
	{"01 07 02", "energy = 20000 Wh"},
	{"01 0f 02", "energy = 20000000 J"},
	{"01 17 02", "volume = 20 m3"},
	{"01 1f 02", "mass = 20000 kg"},
	{"01 23 02", "on_time = 172800 s"},
	{"01 27 02", "operating_time = 172800 s"},
	{"01 2f 02", "power = 20000 W"},
	{"01 37 02", "power = 20000000 J/h"},
	{"01 3f 02", "volume_flow = 20 m3/h"},
	{"01 47 02", "volume_flow = 120 m3/h"},
	{"01 4f 02", "volume_flow = 72 m3/h"},
	{"01 57 02", "mass_flow = 20000 kg/h"},
	{"01 5f 02", "return_temperature = 2 °C"},
	{"01 63 02", "temperature_difference = 2 K"},
	{"01 67 02", "external_temperature = 2 °C"},
	{"01 6b 02", "pressure = 2 bar"},
	{"01 6e 02", "heat_cost_units = 2"},
	{"01 73 02", "averaging_duration = 172800 s"},
	{"01 77 02", "actuality_duration = 172800 s"},
	{"01 79 02", "enhanced_identification = 2"},

	// Table FB
	{"01 fb01 02", "energy = 2000000 Wh"},
	{"01 fb03 02", "reactive_energy = 20000 varh"},
	{"01 fb05 02", "apparent_energy = 20000 VAh"},
	{"01 fb09 02", "energy = 2000000000 J"},
	{"01 fb0d 02", "energy = 2000000 cal"},
	{"01 fb11 02", "volume = 2000 m3"},
	{"01 fb17 02", "reactive_power = 2000 var"},
	{"01 fb19 02", "mass = 2000000 kg"},
	{"01 fb1a 02", "relative_humidity = 0.2 %"},
	{"01 fb20 01", "volume = 0.028316846592 m3"},
	{"01 fb21 0a", "volume = 0.028316846592 m3"},
	{"01 fb22 0a", "volume = 0.003785411784 m3"},
	{"01 fb23 01", "volume = 0.003785411784 m3"},
	{"02 fb24 e803", "volume_flow = 0.22712470704 m3/h"},
	{"01 fb25 01", "volume_flow = 0.22712470704 m3/h"},
	{"01 fb26 3c", "volume_flow = 0.22712470704 m3/h"},
	{"01 fb29 02", "power = 2000000 W"},
	{"02 fb2a b004", "phase_voltage_to_voltage = 120 °"},
	{"01 fb2b fb", "phase_voltage_to_current = -0.5 °"},
	{"02 fb2d 8913", "frequency = 50.01 Hz"},
	{"01 fb31 02", "power = 2000000000 J/h"},
	{"01 fb37 02", "apparent_power = 2000 VA"},
	{"01 fb5b 02", "flow_temperature = 2 °F"},
	{"01 fb5f 02", "return_temperature = 2 °F"},
	{"01 fb63 02", "temperature_difference = 2 °F"},
	{"01 fb67 02", "external_temperature = 2 °F"},
	{"01 fb73 02", "temperature_limit = 2 °F"},
	{"01 fb77 02", "temperature_limit = 2 °C"},
	{"01 fb79 02", "cumulative_maximum_power = 0.02 W"},

	// Table FD
	{"01 fd01 02", "credit = 0.02"},
	{"01 fd07 02", "debit = 2"},
	{"01 fd08 82", "access_number = 130"},
	{"01 fd0f 02", "software_version = 2"},
	{"01 fd18 02", "error_mask = 2"},
	{"01 fd1b 02", "digital_input = 2"},
	{"02 fd1c 0096", "baud_rate = 38400 Bd"},
	{"01 fd1d 0b", "response_delay = 11 bit times"},
	{"01 fd22 02", "storage_block_size = 2"},
	{"01 fd25 0f", "storage_interval = 900 s"},
	{"01 fd28 02", "storage_interval = 2 month"},
	{"01 fd29 02", "storage_interval = 2 year"},
	{"01 fd2b 02", "time_point_second = 2"},
	{"01 fd2e 02", "duration_since_readout = 7200 s"},
	{"02 fd30 0533", "tariff_start = 2024-03-05"},
	{"01 fd31 02", "tariff_duration = 120 s"},
	{"01 fd39 02", "tariff_period = 2 year"},
	{"01 fd3a fe", "dimensionless = -2"},
	{"0d fd3b 02 0102", "wireless_container = hex 0102"},
	{"01 fd3d 02", "transmission_period = 120 s"},
	{"02 fd48 fd08", "voltage = 230.1 V"},
	{"01 fd5f 02", "current = 2000 A"},
	{"01 fd64 02", "week_number = 2"},
	{"03 fd65 000006", "day_change = 06:00:00"},
	{"01 fd67 02", "supplier_information = 2"},
	{"01 fd68 02", "duration_since_cumulation = 7200 s"},
	{"01 fd6e 02", "battery_operating_time = 2 month"},
	{"04 fd70 0f0a0533", "battery_change = 2024-03-05T10:15:00"},
	{"01 fd71 b0", "rf_level = -80 dBm"},
	{"01 fd74 02", "remaining_battery_life = 172800 s"},
	{"01 fd75 02", "stop_counter = 2"},
	{"01 fdfd02 30", "remaining_battery_life = 48 month"},

	// Plain text, before and after the VIFEs
	{"01 7c 03 6c6167 02", "plain_text = 2 gal"},
	{"02 fc 03 485225 74 d711", "plain_text = 45.67 %RH"},
	{"02 fc 74 03 485225 d711", "plain_text = 45.67 %RH"},
	{"0c fc a273 04 6c616769 26088475", "plain_text_per_hour = 75840.826 igal/h"},
	{"0d 7c 02 6469 02 3741", `plain_text = "A7" id`},
	{"01 7c 00 02", "plain_text = 2"},

	// VIFEs
	{"01 9300 02", "volume = 0.002 m3"},
	{"01 9315 02", "volume = invalid"},
	{"01 9316 02", "volume = invalid"},
	{"01 ab12 02", "power [average] = 2 W"},
	{"0d 931f 04 01020304", "profile of volume = hex 01020304"},
	{"0d 931e 01 01", "profile of volume [with_registers] = hex 01"},
	{"0d 9313 01 01", "profile of volume [inverse] = hex 01"},
	{"01 9314 02", "relative_deviation of volume = 2"},
	{"06 933f 000001000007", "obis_code of volume = hex 000001000007"},
	{"01 9323 02", "volume_per_day = 0.002 m3/d"},
	{"01 9329 02", "volume_per_input_pulse [channel_1] = 0.002 m3/pulse"},
	{"01 832a 02", "energy_per_output_pulse [channel_0] = 2 Wh/pulse"},
	{"01 ee22 02", "heat_cost_units_per_hour = 2 1/h"},
	{"01 ab36 02", "power_times_second = 2 W*s"},
	{"02 9339 0533", "time_point of volume [start] = 2024-03-05"},
	{"01 933b 02", "volume [forward] = 0.002 m3"},
	{"01 93bc7e 02", "volume [backward future] = 0.002 m3"},
	{"01 bb40 02", "volume_flow [lower_limit] = 0.002 m3/h"},
	{"01 bb49 82", "count of volume_flow [above_upper_limit] = 130"},
	{"04 bb42 0f0a0533", "time_point of volume_flow [below_lower_limit first begin] = 2024-03-05T10:15:00"},
	{"02 bb4f 0533", "time_point of volume_flow [above_upper_limit last end] = 2024-03-05"},
	{"01 bb51 02", "duration of volume_flow [below_lower_limit first] = 120 s"},
	{"01 bb5e 02", "duration of volume_flow [above_upper_limit last] = 7200 s"},
	{"01 bb67 02", "duration of volume_flow [last] = 172800 s"},
	{"01 936c 02", "volume [above_upper_limit] = 0.002 m3"},
	{"04 da6b 0f0a0533", "time_point of flow_temperature [first end] = 2024-03-05T10:15:00"},
	{"01 9370 02", "volume = 0.000000002 m3"},
	{"01 9377 02", "volume = 0.02 m3"},
	{"01 937d 02", "volume = 2 m3"},
	{"01 fb82f53c 02", "reactive_energy [backward] = 200 varh"},
	{"01 9679 02", "volume [additive_correction] = 0.02 m3"},
	{"01 fdc9fc02 7f", "voltage [l2] = 127 V"},
	{"01 83fc8b3c 02", "energy [quadrant_4 backward] = 2 Wh"},
	{"01 83fc11 80", "energy = 128 Wh"},
	{"04 a9ff8215 00000000", "power [manufacturer_specific] = invalid"},
	{"01 a9ff15 00", "power [manufacturer_specific] = 0 W"},
	{"01 93ff74 02", "volume [manufacturer_specific] = 0.002 m3"},
	{"01 93" + strings.Repeat("80", 9) + "74 02", "volume = 0.00002 m3"},

	// Codes that are not known keep the number as it was sent.
	{"02 6f 3412", "unknown = 4660"},
	{"02 ef74 3412", "unknown = 4660"},
	{"0a 7b 3412", "unknown = 1234"},
	{"01 7d 80", "unknown = -128"},
	{"01 fb40 02", "unknown = 2"},
	{"01 fd7c 02", "unknown = 2"},
	{"01 9344 02", "unknown of volume = 2"},
	{"01 933d 02", "unknown of volume = 2"},
	{"01 93fc7f 02", "unknown of volume = 2"},
	{"02 ff74 0080", "manufacturer_specific = -32768"},
}

func TestRecords(t *testing.T) {
	for _, v := range recordVectors {
		// The second record shows that the first took just its own bytes.
		records := decode(t, "78"+v.hex+"01 5b 2a").Records
		if len(records) != 2 || describe(records[1]) != "flow_temperature = 42 °C" {
			t.Errorf("%s: the next record is lost: %v", v.hex, records)
			continue
		}
		if got := describe(records[0]); got != v.want {
			t.Errorf("%s:\n got %s\nwant %s", v.hex, got, v.want)
		}
	}
}

func TestDigits(t *testing.T) {
	for text, want := range map[string]string{
		"0c 78 28170500":          "00051728",
		"0e 78 9986012401ff":      "FF0124018699",
		"0c 79 01000000":          "00000001",
		"07 79 21436507 e5360107": "07654321",
		"0d fd11 c3 560400":       "000456",
		"04 78 28170500":          "",
		"0c 13 28170500":          "",
	} {
		if got := decode(t, "78"+text).Records[0].Digits; got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestHighByteFirst(t *testing.T) {
	const header = "76 07654321 36e5 01 07 2a 00 0000"
	for text, want := range map[string]string{
		"04 13 0012d687":     "volume = 1234.567 m3",
		"0b 61 f00150":       "temperature_difference = -1.5 K",
		"05 5b 41af3333":     "flow_temperature = 21.9 °C",
		"04 6d 33050a0f":     "date_time = 2024-03-05T10:15:00",
		"0d fd11 03 616263":  `customer = "abc"`,
		"01 7c 03 67616c 02": "plain_text = 2 gal",
		"0d fd3b 02 0102":    "wireless_container = hex 0102",
		"0f 0102":            "manufacturer_data = hex 0102",
	} {
		got := decode(t, header+text)
		if describe(got.Records[0]) != want || got.ID != "07654321" || got.Manufacturer != "MWE" {
			t.Errorf("%s: got %s of %s %s", text, describe(got.Records[0]), got.Manufacturer, got.ID)
		}
	}
}

func TestStrayBytes(t *testing.T) {
	for _, stray := range []string{"c4", "01", "dd2f", "fed0", "ffff", "0413", "3f"} {
		got := decode(t, "78"+volumeRecord+"2f"+stray)
		if len(got.Records) != 1 || hex.EncodeToString(got.Trailing) != stray {
			t.Errorf("%s: got %v and %x", stray, got.Records, got.Trailing)
		}
	}
}

func TestEveryPrimaryCodeIsKnown(t *testing.T) {
	for vif := range 0x7b {
		r := decode(t, fmt.Sprintf("78 01 %02x 01", vif)).Records[0]
		if reserved := vif == 0x6f; reserved != (r.Quantity == "unknown") {
			t.Errorf("VIF %#x is %s", vif, r.Quantity)
		}
	}
}

func TestDataInformation(t *testing.T) {
	for dif, want := range map[string]string{
		"01":                                   "instantaneous 0 0 0",
		"51":                                   "maximum 1 0 0",
		"a1 0f":                                "minimum 30 0 0",
		"b1 60":                                "during_error 0 2 1",
		"c1 92 63":                             "instantaneous 101 9 2",
		"c1" + strings.Repeat("ff", 9) + " 7f": "instantaneous 2199023255551 1048575 1023",
	} {
		r := decode(t, "78"+dif+"13 01").Records[0]
		if got := fmt.Sprint(r.Function, " ", r.Storage, r.Tariff, r.Subunit); got != want {
			t.Errorf("%s: got %s, want %s", dif, got, want)
		}
	}
}

func TestTimeIn(t *testing.T) {
	value := decode(t, "78 04 6d 0f0a0533").Records[0].Value.(mbus.Time)
	got, want := value.In(time.FixedZone("", 3600)), time.Date(2024, 3, 5, 9, 15, 0, 0, time.UTC)
	if !got.Equal(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
