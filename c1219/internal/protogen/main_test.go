package main

import (
	"bytes"
	"os"
	"testing"
)

func TestCommittedTypesAreCurrent(t *testing.T) {
	got, err := generate("../../../spec/c1219.proto")
	if err != nil {
		t.Fatal(err)
	}
	committed, err := os.ReadFile("../../c1219.pb.go")
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(got, committed) {
		t.Error("c1219.pb.go differs from what spec/c1219.proto gives: run go generate ./c1219")
	}
}
