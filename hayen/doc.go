// Package hayen is the head-end for Hayen Eclipse modems, which report pulse
// counters and M-Bus meters over UDP.
//
// A modem sends a [Notification] and waits for a [Response]. [Server] does that
// exchange, and acknowledges a notification only once its [Handler] has stored it.
// [Modem] plays the other side, for tests and simulations. [Readings] turns a
// notification into values in common units.
//
// No capture of a modem is public, so the package follows the vendor's document
// alone. That leaves the exact checksums open, and [Params] selects them.
package hayen

//go:generate go run ../cmd/meterwire-gen --out . ../spec/hayen.yaml
