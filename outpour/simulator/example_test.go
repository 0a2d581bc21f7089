package simulator_test

import (
	"fmt"
	"slices"
	"time"

	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/simulator"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A unit from boot to a red flag, with the server's commands in between.
func Example() {
	unit := must(simulator.New(simulator.Options{Start: time.Date(2025, 6, 1, 9, 0, 0, 0, time.UTC)}))
	ethiopia := time.FixedZone("EAT", 3*60*60)
	model := must(outpour.NewRedFlagModel(1))
	queue := func(command outpour.Downlink) {
		if err := unit.Queue(command); err != nil {
			panic(err)
		}
	}

	// The server sets the clock, and then makes the unit's days start at local midnight.
	serve := func(uplinks []simulator.Uplink) {
		for _, uplink := range uplinks {
			switch msg := uplink.Message.(type) {
			case *outpour.FinalAssembly:
				fmt.Println("the unit has booted")
				queue(must(outpour.NewClockUpdateFrom(1, msg, uplink.ReceivedAt)))
			case *outpour.OTAReply:
				fmt.Println("it has received the", msg.Opcode)
				if msg.Opcode == outpour.OpcodeClockUpdate {
					queue(outpour.NewStorageAlignment(2, ethiopia, uplink.ReceivedAt))
				}
			case *outpour.DailyLog:
				date := "no date"
				if start, ok := msg.Start(); ok {
					date = start.In(ethiopia).Format(time.DateOnly)
				}
				liters, _ := msg.TotalLiters()
				flag, _ := msg.RedFlag()
				fmt.Printf("%s: %.0f L, red flag %v, model %s\n", date, liters, flag, must(model.ObserveLog(msg)))
			case *outpour.CheckIn, *outpour.Retry, *outpour.SOS:
			}
		}
	}
	day := func(millilitersAnHour uint32) []uint32 { return slices.Repeat([]uint32{millilitersAnHour}, 24) }

	serve(unit.Advance(90 * time.Second)) // the final assembly
	serve(unit.Advance(90 * time.Second)) // the check-in, which fetches the clock update
	for range 9 {
		serve(unit.Pump(day(80_000)...)) // the first day activates the unit
	}
	serve(unit.Pump(day(8_000)...)) // the pump breaks

	// Output:
	// the unit has booted
	// it has received the clock_update
	// no date: 1920 L, red flag false, model unchanged
	// it has received the storage_alignment
	// no date: 1920 L, red flag false, model unchanged
	// 2025-06-04: 1920 L, red flag false, model unchanged
	// 2025-06-05: 1920 L, red flag false, model unchanged
	// 2025-06-06: 1920 L, red flag false, model unchanged
	// 2025-06-07: 1920 L, red flag false, model unchanged
	// 2025-06-08: 1920 L, red flag false, model unchanged
	// 2025-06-09: 1920 L, red flag false, model unchanged
	// 2025-06-10: 1920 L, red flag false, model unchanged
	// 2025-06-11: 192 L, red flag true, model raised
}
