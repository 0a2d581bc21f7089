package qalcosonic_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/examples/devices/qalcosonic"
)

func Example() {
	packet, _ := hex.DecodeString("01c2f0e6656487d61200" +
		"01c0ff0f00008003803e1000350139b0005055a9aa0900a0f001a00f000000f00000fa808001100002")
	var day qalcosonic.DailyLog
	if err := day.UnmarshalBinary(packet); err != nil {
		log.Fatal(err)
	}
	liters, err := day.CurrentLiters()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(day.Time(), liters, "L, backflow:", day.Status.Backflow())
	// Output: 2024-03-05 10:15:30 +0000 UTC 1318322 L, backflow: true
}
