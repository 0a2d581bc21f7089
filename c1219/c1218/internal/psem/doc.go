// Package psem holds the requests and responses that C12.18 packets carry.
package psem

//go:generate go run ../../../../cmd/meterwire-gen --out . ../../../../spec/psem.yaml
