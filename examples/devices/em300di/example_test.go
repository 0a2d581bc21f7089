package em300di_test

import (
	"fmt"
	"log"

	"github.com/meterwire/meterwire/examples/devices/em300di"
)

func Example() {
	var report em300di.Report
	if err := report.UnmarshalBinary([]byte{0x03, 0x67, 0xef, 0xfe, 0x05, 0xc8, 0x70, 0x11, 0x01, 0x00}); err != nil {
		log.Fatal(err)
	}
	for _, item := range report.Items {
		switch value := item.Value.(type) {
		case *em300di.Temperature:
			fmt.Println(value.TemperatureC(), "°C")
		case *em300di.Pulses:
			fmt.Println(value.Pulses, "pulses")
		}
	}
	// Output:
	// -27.3 °C
	// 70000 pulses
}

func ExampleConfigure() {
	hourly := em300di.Configure{Settings: []em300di.Setting{{Value: &em300di.ReportInterval{Seconds: 3600}}}}
	packet, err := hourly.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("port %d: % x\n", em300di.ConfigurePort, packet)
	// Output: port 85: ff 03 10 0e
}
