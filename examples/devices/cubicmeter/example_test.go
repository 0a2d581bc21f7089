package cubicmeter_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/examples/devices/cubicmeter"
)

func Example() {
	packet, _ := hex.DecodeString("00000000" + "0000" + "71110100" + "000000000000000000000000" + "00" + "e180" + "313e4c")
	msg, err := cubicmeter.DecodeUplink(cubicmeter.StatusReportPort, packet)
	if err != nil {
		log.Fatal(err)
	}
	if report, ok := msg.(*cubicmeter.StatusReport); ok {
		fmt.Println(report.TotalLiters, "L,", report.WaterMinC(), "°C, sensing:", report.Sensing)
	}
	// Output: 70001 L, 4.5 °C, sensing: true
}
