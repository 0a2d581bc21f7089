package wiretest

import "testing"

// Benchmark times decoding, encoding and the JSON form for each good vector, all into reused memory.
func (m *Message[P]) Benchmark(b *testing.B) {
	for _, v := range m.goodVectors() {
		packet, value := unhex(b, v.Hex), m.fresh()
		var buf []byte
		measure(b, v.Name+"/decode", packet, func() error { return decode(value, packet, v.Params) })
		measure(b, v.Name+"/encode", packet, func() (err error) {
			buf, err = encode(buf[:0], v.Value, v.Params)
			return err
		})
		measure(b, v.Name+"/json", packet, func() (err error) {
			buf, err = v.Value.AppendJSON(buf[:0])
			return err
		})
	}
}

// Benchmark times dispatch for each good vector.
func (d *Dispatch[P]) Benchmark(b *testing.B) {
	for _, m := range d.Messages {
		for _, v := range m.goodVectors() {
			packet := unhex(b, v.Hex)
			measure(b, m.Type.MessageName()+"/"+v.Name, packet, func() error {
				_, err := d.Decode(v.Port, packet, v.Params)
				return err
			})
		}
	}
}

func measure(b *testing.B, name string, packet []byte, work func() error) {
	b.Run(name, func(b *testing.B) {
		b.SetBytes(int64(len(packet)))
		b.ReportAllocs()
		for b.Loop() {
			if err := work(); err != nil {
				b.Fatal(err)
			}
		}
	})
}
