// Package builtin loads fleet files as the meterwire command does.
package builtin

import (
	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/fleet/h2odegreefleet"
	"github.com/meterwire/meterwire/fleet/hayenfleet"
	"github.com/meterwire/meterwire/fleet/mbusfleet"
	"github.com/meterwire/meterwire/fleet/outpourfleet"
	"github.com/meterwire/meterwire/fleet/specfleet"
	"github.com/meterwire/meterwire/fleet/volumeterfleet"
)

// Loader returns a loader that knows h2odegree, hayen, mbus, outpour, volumeter and specs.
func Loader() fleet.Loader {
	return fleet.Loader{
		Protocols: []fleet.Protocol{
			h2odegreefleet.Protocol(), hayenfleet.Protocol(), mbusfleet.Protocol(), outpourfleet.Protocol(), volumeterfleet.Protocol(),
		},
		LoadSpec: specfleet.Loader(""),
	}
}
