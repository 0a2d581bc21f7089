package volumeter_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/volumeter"
)

func Example() {
	frame, _ := hex.DecodeString("690000000000000000000005a30000000000000000008600e3")
	msg, err := volumeter.DecodeUplink(frame)
	if err != nil {
		log.Fatal(err)
	}
	// Sensor 2 is active too, but its type is not given.
	readings, err := volumeter.Readings(msg, volumeter.ReadingOptions{
		SensorTypes: [4]volumeter.SensorType{3: volumeter.DN25},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range readings {
		fmt.Printf("%s %q: %.3f%s\n", r.Quantity, r.Channel, r.Value, r.Unit)
	}
	// Output:
	// pulses "2": 1443.000
	// volume "4": 26068.007L
	// low_battery "": 1.000
}

func ExampleSensorType_Liters() {
	fmt.Println(volumeter.DN20.Liters(1443))
	// Output: 1.443 true
}
