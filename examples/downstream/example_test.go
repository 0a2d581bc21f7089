package flow_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"example.com/flow"
)

func Example() {
	payload, _ := hex.DecodeString("0587d61200e7ff027800409c3866")
	msg, err := flow.DecodeUplink(10, payload)
	if err != nil {
		log.Fatal(err)
	}
	if report, ok := msg.(*flow.Report); ok {
		fmt.Println(report.VolumeM3(), report.TemperatureC(), report.Valve, report.HourlyLiters)
	}

	command := flow.SetInterval{IntervalMin: 360}
	packet, err := command.MarshalBinary()
	fmt.Printf("port %d: %x %v\n", flow.SetIntervalPort, packet, err)

	_, err = flow.DecodeUplink(10, payload[:6])
	fmt.Println(err)
	// Output:
	// 1234.567 -2.5 open [120 40000]
	// port 11: 6801 <nil>
	// flow.Report.temperature_c at byte 5: need 2 bytes, have 1
}
