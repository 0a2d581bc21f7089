package readout_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/readout"
	"github.com/meterwire/meterwire/c1219/simulator"
)

func Example() {
	// A c1218.Client reads a real meter in the same way.
	noon := time.Date(2025, 6, 1, 12, 0, 0, 0, time.UTC)
	meter, err := simulator.New(simulator.Config{Now: func() time.Time { return noon }})
	if err != nil {
		log.Fatal(err)
	}
	options := readout.Options{Zone: time.UTC, LoadProfile: true, Since: noon.Add(-30 * time.Minute)}
	out, err := readout.Read(context.Background(), meter, options)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range out.Readings {
		if r.Kind == meterwire.KindInterval {
			fmt.Println(r.Time.Format("15:04"), r.Channel, r.Value, r.Unit)
		}
	}
	// Output:
	// 11:30 forward 0 Wh
	// 11:30 reverse 210 Wh
	// 11:45 forward 0 Wh
	// 11:45 reverse 210 Wh
}
