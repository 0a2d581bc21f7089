package mbus_test

import (
	"bytes"
	"reflect"
	"runtime"
	"testing"

	"github.com/meterwire/meterwire/hayen/mbus"
)

// A list that grows step by step takes about five times its final size in all.
func TestManyRecordsAreAllocatedOnce(t *testing.T) {
	const records = 15_000
	data := append([]byte{0x78}, bytes.Repeat([]byte{0x01, 0x13, 0x01}, records)...)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	telegram := mustDecode(t, nil, data)
	runtime.ReadMemStats(&after)
	size := records * uint64(reflect.TypeFor[mbus.Record]().Size())
	if took := after.TotalAlloc - before.TotalAlloc; len(telegram.Records) != records || took > 2*size {
		t.Errorf("%d records of %d bytes in all took %d bytes", len(telegram.Records), size, took)
	}
}
