package flow_test

import (
	"encoding/hex"
	"fmt"
	"log"
	"time"

	"example.com/flow"
)

func Example_readings() {
	payload, _ := hex.DecodeString("0587d61200e7ff027800409c3866")
	var report flow.Report
	if err := report.UnmarshalBinary(payload); err != nil {
		log.Fatal(err)
	}
	noon := time.Date(2025, 1, 15, 12, 0, 0, 0, time.UTC)
	readings, err := report.AppendReadings(nil, flow.ReadingParams{Device: "kitchen", ReceivedAt: noon})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range readings {
		fmt.Printf("%s %s %s %s: %.0f%s\n", r.Device, r.Time.Format("15:04"), r.Kind, r.Quantity, r.Value, r.Unit)
	}
	// Output:
	// kitchen 12:00 total volume: 1234567L
	// kitchen 12:00 momentary leak: 1
	// kitchen 10:00 interval volume: 120L
	// kitchen 11:00 interval volume: 40000L
}
