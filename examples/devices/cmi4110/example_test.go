package cmi4110_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/examples/devices/cmi4110"
)

func Example() {
	packet, _ := hex.DecodeString("00" + "0c0678563412" + "0c1432547698" + "0b2d071500" + "0b3b682400" +
		"0a5a8507" + "0a5e9203" + "0c7863728190" + "02fd171280")
	var report cmi4110.Report
	if err := report.UnmarshalBinary(packet); err != nil {
		log.Fatal(err)
	}
	values, err := report.Values()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("meter %d: %.0f kWh, %.2f m³, %g kW\n", values.Serial, values.EnergyKWh, values.VolumeM3, values.PowerKW)
	// Output: meter 90817263: 12345678 kWh, 987654.32 m³, 150.7 kW
}
