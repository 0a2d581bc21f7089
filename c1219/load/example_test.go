package load_test

import (
	"fmt"
	"log"

	"github.com/meterwire/meterwire/c1219/load"
)

func Example() {
	request, err := load.Program("program.yaml", []byte(`
version: 1
operations:
  - read: {table: MT67}
`))
	if err != nil {
		log.Fatal(err)
	}
	profile, err := load.Profile("profile.yaml", []byte(`
version: 1
table_types: {std_tbl: 0, mfg_tbl: 1}
`))
	if err != nil {
		log.Fatal(err)
	}
	packet, err := request.AppendWith(nil, profile)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% x\n", packet[6:])
	// Output: a2 01 08 08 01 20 01 28 43 30 01
}
