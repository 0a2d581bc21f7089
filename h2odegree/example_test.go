package h2odegree_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/h2odegree"
)

func Example() {
	payload, _ := hex.DecodeString("00008d143f24e244e80e22")
	msg, err := h2odegree.DecodeUplink(212, payload)
	if err != nil {
		log.Fatal(err)
	}
	switch m := msg.(type) {
	case *h2odegree.WaterUsage:
		fmt.Printf("%v gal, %.1f L, %d mV\n", m.Gallons(), m.Liters(), m.BatteryMV)
	case *h2odegree.WaterHealth:
		fmt.Println("alarms:", m.Alarms())
	}
	// Output: 36116.24609375 gal, 136714.9 L, 3618 mV
}

// Only channel 1 has a factor, so channel 2 stays in pulses.
func ExampleReadings() {
	counts := &h2odegree.PulseCounts{Channel1: 3, Channel2: 40, BatteryMVRaw: 161}
	readings, err := h2odegree.Readings(counts, h2odegree.ReadingOptions{LitersPerPulse: [2]float64{0.1, 0}})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range readings {
		fmt.Printf("%s %q: %v%s\n", r.Quantity, r.Channel, r.Value, r.Unit)
	}
	// Output:
	// volume "1": 0.3L
	// pulses "2": 40
	// battery_voltage "": 3.61V
}

func ExampleDescribePort() {
	if info, ok := h2odegree.DescribePort(152); ok {
		fmt.Printf("%s; %s\n", info.Trigger, info.Generation)
	}
	// Output: event; L542xx, firmware 10 or 11
}

func ExampleParseLabel() {
	label, err := h2odegree.ParseLabel("70B3D57ED0000001, 70B3D57ED00000FF,000102030405060708090A0B0C0D0E0F")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", label)
	fmt.Printf("%x\n", label.AppKey.Reveal())
	// Output:
	// {DevEUI:70b3d57ed0000001 AppEUI:70b3d57ed00000ff AppKey:[hidden]}
	// 000102030405060708090a0b0c0d0e0f
}
