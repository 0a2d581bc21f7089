package meterwire_test

import (
	"fmt"

	"github.com/meterwire/meterwire"
)

func ExampleParseUplinks() {
	body := []byte(`[
		{"cmd":"rx","EUI":"70B3D57ED0000001","fcnt":7,"port":212,"data":"00008d143f24e244e80e22"},
		{"cmd":"txd","EUI":"70B3D57ED0000001"},
		{"cmd":"rx","EUI":"70B3D57ED0000002","fcnt":3,"port":212,"encdata":"5a17c0"}
	]`)
	for uplink, err := range meterwire.ParseUplinks(body) {
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Printf("%s sent %x on port %d\n", uplink.Device, uplink.Payload, uplink.Port)
	}
	// Output:
	// 70b3d57ed0000001 sent 00008d143f24e244e80e22 on port 212
	// item 3: loriot webhook: payload is still encrypted
}
