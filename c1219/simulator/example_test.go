package simulator_test

import (
	"context"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/simulator"
)

func Example() {
	config, err := simulator.ParseConfig("tables.yaml", []byte(`
version: 1
tables:
  MT67: {hex: 0104, size: 4}
`))
	if err != nil {
		log.Fatal(err)
	}
	m, err := simulator.New(config)
	if err != nil {
		log.Fatal(err)
	}

	ctx, table := context.Background(), meter.ManufacturerTable(67)
	if err := m.WritePartial(ctx, table, 3, []byte{0xff}); err != nil {
		log.Fatal(err)
	}
	data, err := m.Read(ctx, table)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% x\n", data)
	fmt.Println(m.WritePartial(ctx, table, 4, []byte{0xff}))
	// Output:
	// 01 04 00 ff
	// write MT67: meter answered onp (operation not possible)
}
