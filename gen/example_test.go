package gen_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/gen"
)

func Example() {
	spec, err := gen.Load("tank.yaml", []byte(`
meterwire: 1
package: tank
messages:
  Report:
    fields:
      - {name: level_cm, type: u16, endian: big}
vectors:
  - {name: half full, source: constructed, message: Report, hex: 01 2c, value: {level_cm: 300}}
`))
	if err != nil {
		log.Fatal(err)
	}
	files, _, err := spec.Generate(gen.Go)
	if err != nil {
		log.Fatal(err)
	}
	for _, file := range files {
		fmt.Println(file.Name)
	}
	// Output:
	// tank.gen.go
	// tank.json.gen.go
	// tank.gen_test.go
}

func ExampleDiagnostics() {
	_, err := gen.Load("tank.yaml", []byte(`meterwire: 1
package: tank
messages:
  Report:
    fields:
      - {name: level, type: u7}
      - {name: trend, type: i9}
`))
	var diagnostics gen.Diagnostics
	if errors.As(err, &diagnostics) {
		for _, d := range diagnostics {
			fmt.Println(d.Filename, d.Line, d.Column)
		}
	}
	// Output:
	// tank.yaml 6 29
	// tank.yaml 7 29
}
