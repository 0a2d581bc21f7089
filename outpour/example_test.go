package outpour_test

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"log"
	"time"

	"github.com/meterwire/meterwire/outpour"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func receive(packet string) outpour.Uplink {
	return must(outpour.DecodeUplink(must(hex.DecodeString(packet))))
}

// A unit's life, from the factory to its first log, as its server sees it.
func Example_lifeCycle() {
	// With its battery in, the unit reports a clock that started at 2015-01-01.
	assembly := receive("0100003b000001010f020100000006cc").(*outpour.FinalAssembly)
	networkTime := time.Date(2015, 8, 7, 14, 30, 5, 0, time.UTC)
	update := must(outpour.NewClockUpdate(1, assembly, networkTime))
	fmt.Printf("queue %x: forward %dd %dh %dm %ds\n", must(update.MarshalBinary()), update.Days, update.Hours, update.Minutes, update.Seconds)

	// It checks in a minute later, fetches the command and replies.
	reply := receive("01030006020001010f020100000006cc010001").(*outpour.OTAReply)
	fmt.Println("clock update received:", reply.Answers(update))

	// It is installed in Ethiopia, where midnight is at 21:00 UTC.
	installed := time.Date(2015, 9, 1, 9, 0, 0, 0, time.UTC)
	alignment := outpour.NewStorageAlignment(2, time.FixedZone("EAT", 3*60*60), installed)
	fmt.Printf("queue %x\n", must(alignment.MarshalBinary()))

	// A day of real use activates it. It sends its logs, and then fetches the alignment.
	fmt.Println("a day of 40 activates:", outpour.DeviceLiters(40).Activates())
	fmt.Println("a day of 900 activates:", outpour.DeviceLiters(900).Activates())
	reply = receive("010300000f0e04090f020100020506cc020002").(*outpour.OTAReply)
	activated, _ := reply.Header.Activated()
	fmt.Println("alignment received:", reply.Answers(alignment), "activated:", activated)

	// From then on it sends a log of each local day, stamped one second early.
	daily := &outpour.DailyLog{
		Header:          outpour.Header{Time: outpour.HeaderTime{Year: 15, Month: 9, Day: 5, Hour: 20, Minute: 59, Second: 59}},
		HourlyLitersRaw: [24]uint16{6: 20000, 17: 8125},
	}
	for _, r := range must(outpour.Readings(daily, outpour.ReadingOptions{})) {
		if r.Value > 0 {
			fmt.Println(r.Time.Format(time.RFC3339), r.Interval, r.Quantity, r.Value, r.Unit)
		}
	}
	// Output:
	// queue 010001061d0e00da: forward 218d 14h 29m 6s
	// clock update received: true
	// queue 020002000021
	// a day of 40 activates: false
	// a day of 900 activates: true
	// alignment received: true activated: true
	// 2015-09-06T03:00:00Z 1h0m0s volume 640 L
	// 2015-09-06T14:00:00Z 1h0m0s volume 260 L
	// 2015-09-05T21:00:00Z 24h0m0s daily_volume 900 L
}

func ExampleDecodeUplink() {
	packet, _ := hex.DecodeString("0103001101000a010f010300010106cc059abc")
	msg, err := outpour.DecodeUplink(packet)
	if err != nil {
		log.Fatal(err)
	}
	switch m := msg.(type) {
	case *outpour.DailyLog:
		fmt.Println(m.TotalLiters())
	case *outpour.OTAReply:
		fmt.Println("reply to", m.Opcode, "number", m.MessageNumber)
	}
	// Output: reply to activate number 39612
}

func ExampleRedFlagModel() {
	model := must(outpour.NewRedFlagModel(1))
	day := time.Date(2025, 6, 1, 0, 0, 0, 0, time.UTC)
	for _, total := range []outpour.DeviceLiters{3200, 2700, 3200, 3100, 3100, 3000, 2900, 3300, 400} {
		if event := must(model.Observe(day, total)); event != outpour.RedFlagUnchanged {
			fmt.Println(day.Format(time.DateOnly), event)
		}
		day = day.AddDate(0, 0, 1)
	}

	// The server restarts, and the pump is repaired.
	saved := must(json.Marshal(model))
	var restored outpour.RedFlagModel
	if err := json.Unmarshal(saved, &restored); err != nil {
		log.Fatal(err)
	}
	fmt.Println(day.Format(time.DateOnly), must(restored.Observe(day, 2900)))
	// Output:
	// 2025-06-09 raised
	// 2025-06-10 cleared
}
