// Package h2odegree decodes and encodes the LoRaWAN uplinks of H2O Degree's
// L54120 water meter and L542xx pulse meters.
//
// Every payload is 11 bytes, and its port selects the layout. [DecodeUplink]
// gives the message, [Readings] gives litres and alarms, and [DescribePort] says
// what else the port tells. [ParseLabel] reads the QR code on a device.
//
// The vendor has published no downlinks.
package h2odegree

//go:generate go run ../cmd/meterwire-gen --out . ../spec/h2odegree.yaml
