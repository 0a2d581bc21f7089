// Package volumeter decodes and encodes the frames of the Volumeter, which counts
// the ticks of up to four flow sensors.
//
// [DecodeUplink] gives a [KeepAlive], and [Readings] turns that into litres. A
// frame does not say what type its sensors are, and the types differ threefold,
// so ticks stay ticks until the caller names each [SensorType].
package volumeter

//go:generate go run ../cmd/meterwire-gen --out . ../spec/volumeter.yaml
