package wire_test

import (
	"fmt"

	"github.com/meterwire/meterwire/gen/wire"
)

// Generated code reads a run of fields like this. The table is used only for a
// packet that is too short, to name the field that was cut off.
func Example() {
	layout := wire.Layout{{Name: "kind", Size: 1}, {Name: "liters", Size: 3}}
	for _, data := range [][]byte{{0x4c, 0x01, 0xe2, 0x40}, {0x4c, 0x01}} {
		if len(data) < 4 {
			fmt.Println(layout.Short(data, 0).Of("tank.Level"))
			continue
		}
		fmt.Println(wire.Big24(data[1:4]))
	}
	// Output:
	// 123456
	// tank.Level.liters at byte 1: need 3 bytes, have 1
}
