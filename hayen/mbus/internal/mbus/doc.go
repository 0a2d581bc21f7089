// Package mbus is the generated codec of M-Bus frames and headers. It has the
// name of the public package that wraps it, so that errors name that one.
package mbus

//go:generate go run ../../../../cmd/meterwire-gen --out . ../../../../spec/mbus.yaml
