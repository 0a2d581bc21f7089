package fleet_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/fleet/h2odegreefleet"
	"github.com/meterwire/meterwire/fleet/volumeterfleet"
)

func Example() {
	const file = `device,protocol,liters_per_pulse,sensor_type
70b3d57ed0000001,h2odegree,1=10 2=0.5,
70b3d57ed0000002,volumeter,,2=dn20 4=dn25
`
	loader := fleet.Loader{Protocols: []fleet.Protocol{h2odegreefleet.Protocol(), volumeterfleet.Protocol()}}
	devices, err := loader.Read(strings.NewReader(file), "devices.csv")
	if err != nil {
		log.Fatal(err)
	}

	body := `{"deviceInfo":{"devEui":"70b3d57ed0000001"},"fPort":170,"data":"AAAAAwAAAAejAAE="}`
	readings, err := devices.Readings([]byte(body))
	if err != nil {
		log.Print(err) // the readings that were good come with it
	}
	for _, r := range readings {
		fmt.Println(r.Device, r.Quantity, r.Value, r.Unit)
	}
	// Output:
	// 70b3d57ed0000001 volume 30 L
	// 70b3d57ed0000001 volume 3.5 L
	// 70b3d57ed0000001 battery_voltage 3.63 V
}
