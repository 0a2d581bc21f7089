package tables_test

import (
	"fmt"
	"log"
	"time"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

func Example() {
	table0 := []byte{0x03, 0x0c, 0x00} // big-endian, seconds since 1970
	table52 := []byte{0x65, 0xe0, 0x8b, 0x16, 0x14}

	var config tables.ConfigStart
	if err := config.UnmarshalBinary(table0); err != nil {
		log.Fatal(err)
	}
	var clock tables.Clock
	if err := clock.UnmarshalWith(table52, config.Format.Params()); err != nil {
		log.Fatal(err)
	}
	now, _ := clock.Now.Time()
	fmt.Println(now.Format(time.DateTime), time.Weekday(clock.Qualifier.Weekday), "GMT:", clock.Qualifier.GMT)
	// Output: 2024-02-29 13:48:06 Thursday GMT: true
}

func ExampleSetClockParameters() {
	noon := time.Date(2025, 12, 31, 12, 0, 0, 0, time.UTC)
	parameters, err := tables.SetClockParameters(noon, meter.Format{Time: meter.TimeBCD})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% x\n", parameters)
	// Output: 03 25 12 31 12 00 00 03
}
