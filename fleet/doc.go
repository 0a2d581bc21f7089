// Package fleet reads a mix of meters. A CSV file says which device speaks which
// protocol, and with what settings:
//
//	device,protocol,liters_per_pulse,sensor_type
//	70b3d57ed0000001,h2odegree,1=10 2=0.5,
//	70b3d57ed0000002,volumeter,,2=dn20 4=dn25
//	70b3d57ed0000003,specs/gas.yaml,,
//
// [Loader.Load] reads the file, and [Fleet.Readings] then turns the body of any webhook
// into readings. To store packets before they are decoded, use [Fleet.Uplinks] and
// [Fleet.UplinkReadings].
//
// This package imports no protocol. Each has a package below this one, such as
// h2odegreefleet, so that a program links only those that it gives its [Loader].
// Package builtin has a Loader with all of them, and with specs.
package fleet
