package pulse4_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/examples/devices/pulse4"
)

func Example() {
	packet, _ := hex.DecodeString("5bc5" + "000186a0" + "9c4000000201" + "1504c9c2")
	var frame pulse4.Frame
	if err := frame.UnmarshalBinary(packet); err != nil {
		log.Fatal(err)
	}
	if at, ok := frame.Time(); ok {
		fmt.Println(at)
	}
	if history, ok := frame.Body.(*pulse4.History); ok {
		counts, err := history.Counts()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(frame.Code, counts)
	}
	// Output:
	// 2024-03-05 10:15:30 +0000 UTC
	// history_b [100000 60000 60000 59487]
}
