// Package wireshark has no Go code. Its folder holds hayen.lua, the generated
// Wireshark dissector for Hayen modems.
package wireshark

//go:generate go run ../cmd/meterwire-gen --target lua --out . ../spec/hayen.yaml
