// Package envelope is the AMI header around a protobuf body.
//
// It is internal because a header means nothing without the rest of a profile,
// which package c1219 applies.
package envelope

//go:generate go run ../../../cmd/meterwire-gen --out . ../../../spec/c1219.yaml
