package meterwire_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/h2odegree"
)

// From the body of a webhook to litres.
func Example() {
	body := []byte(`{
	  "time": "2025-06-01T08:30:00Z",
	  "deviceInfo": {"devEui": "70B3D57ED0000001"},
	  "fPort": 212,
	  "data": "AACNFD8k4kToDiI="
	}`)
	uplink, err := meterwire.ParseUplink(body)
	if err != nil {
		log.Fatal(err)
	}
	msg, err := h2odegree.DecodeUplink(uplink.Port, uplink.Payload)
	if err != nil {
		log.Fatal(err)
	}
	readings, err := h2odegree.Readings(msg, h2odegree.ReadingOptions{Device: uplink.Device, ReceivedAt: uplink.ReceivedAt})
	if err != nil {
		log.Fatal(err)
	}
	line, err := json.Marshal(readings[0])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(line))
	// Output:
	// {"device":"70b3d57ed0000001","time":"2025-06-01T08:30:00Z","quantity":"volume","value":136714.8635571252,"unit":"L","kind":"total"}
}

// Joins and other events reach the same URL as uplinks, and are no fault.
func ExampleParseUplink_join() {
	_, err := meterwire.ParseUplink([]byte(`{"dev_eui": "70B3D57ED0000001", "type": "join"}`))
	fmt.Println(errors.Is(err, meterwire.ErrNotUplink))
	// Output: true
}

func ExampleError() {
	_, err := h2odegree.DecodeUplink(212, []byte{0x00, 0x00, 0x8d, 0x14, 0x3f, 0x24})
	var fault *meterwire.Error
	if errors.As(err, &fault) {
		fmt.Println(fault.Message, fault.Field, fault.Offset, errors.Is(err, meterwire.ErrShort))
	}
	// Output: h2odegree.WaterUsage flow_events 5 true
}
