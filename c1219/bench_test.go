package c1219_test

import (
	"slices"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
)

// fullRequest is a valid program of nearly 50 KB: writes of one size, each with its audit.
func fullRequest(writeSize int) *c1219.Request {
	request := &c1219.Request{CorrId: proto.Uint32(2), NumRetries: proto.Uint32(1)}
	size := c1219.HeaderSize + proto.Size(request)
	for offset := uint32(0); ; offset += uint32(writeSize) {
		data := noise(byte(offset), writeSize)
		pair := program(c1219.WritePartial(mt67, offset, data), c1219.Audit(c1219.ReadPartial(mt67, offset, 4), c1219.IsBytes(data[:4])))
		if size += proto.Size(pair); size > c1219.MaxMessageSize {
			return request
		}
		request.Operations = append(request.Operations, pair.Operations...)
	}
}

var shapes = []struct {
	name      string
	writeSize int
}{{"small_writes", 4}, {"80_operations", 1225}, {"one_write", 51000}}

func decodePlainly(packet []byte, r *c1219.Request) error {
	return proto.Unmarshal(packet[c1219.HeaderSize:], r)
}

// decodeFully does all that a receiver does.
func decodeFully(packet []byte, r *c1219.Request) error {
	if err := r.UnmarshalBinary(packet); err != nil {
		return err
	}
	return r.Validate()
}

// BenchmarkDecodeRequest compares decoding, with the CRC and Validate, to the protobuf
// library alone. The two take turns, so that a busy machine slows both alike. The
// medians leave out interruptions, but also most garbage collection; the means have both.
func BenchmarkDecodeRequest(b *testing.B) {
	for _, shape := range shapes {
		b.Run(shape.name, func(b *testing.B) {
			packet := mustEncode(b, fullRequest(shape.writeSize), c1219.Profile{})
			var request c1219.Request
			timed := func(decode func([]byte, *c1219.Request) error) float64 {
				start := time.Now()
				if err := decode(packet, &request); err != nil {
					b.Fatal(err)
				}
				return float64(time.Since(start))
			}
			var plain, full []float64
			for b.Loop() {
				plain, full = append(plain, timed(decodePlainly)), append(full, timed(decodeFully))
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(plain), "protobuf-median-ns")
			b.ReportMetric(median(full)/median(plain), "median-ratio")
			b.ReportMetric(sum(full)/sum(plain), "mean-ratio")
		})
	}
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

func TestDecodeAllocatesNoMoreThanProtobuf(t *testing.T) {
	packet := mustEncode(t, fullRequest(1225), c1219.Profile{})
	var request c1219.Request
	allocations := func(decode func([]byte, *c1219.Request) error) float64 {
		return testing.AllocsPerRun(5, func() {
			if err := decode(packet, &request); err != nil {
				t.Fatal(err)
			}
		})
	}
	if full, plain := allocations(decodeFully), allocations(decodePlainly); full > plain {
		t.Errorf("%v allocations, and %v for proto.Unmarshal", full, plain)
	}
}
