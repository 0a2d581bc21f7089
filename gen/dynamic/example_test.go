package dynamic_test

import (
	"fmt"
	"log"
	"time"

	"github.com/meterwire/meterwire/gen/dynamic"
	"github.com/meterwire/meterwire/hayen/mbus"
)

const flowSpec = `
meterwire: 1
package: flowmeter
endian: big
messages:
  Report:
    direction: uplink
    ports: [10]
    fields:
      - bits: u8
        fields:
          - {name: version, at: 0-3, const: 1}
          - {name: leak, at: 7}
      - {name: total_m3, type: u32, scale: 0.001, unit: m3}
      - {name: hourly_l, type: u16, unit: L, sentinel: 0xffff, total_size: rest}
`

func Example() {
	codec, err := dynamic.Load("flowmeter.yaml", []byte(flowSpec))
	if err != nil {
		log.Fatal(err)
	}

	var m dynamic.Message // use it again for the next packet
	packet := []byte{0x81, 0x00, 0x01, 0xe2, 0x40, 0x00, 0x0c, 0xff, 0xff}
	if err := codec.DecodeUplink(&m, 10, packet); err != nil {
		log.Fatal(err)
	}

	if total, ok := m.Get("total_m3").Float(); ok {
		fmt.Println(m.MessageName(), total)
	}
	text, err := m.AppendJSON(nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(text))
	// Output:
	// Report 123.456
	// {"leak":true,"total_m3":123.456,"hourly_l":[12,null]}
}

func ExampleCodec_DecodeJSON() {
	codec, err := dynamic.Load("flowmeter.yaml", []byte(flowSpec))
	if err != nil {
		log.Fatal(err)
	}
	var m dynamic.Message
	if err := codec.DecodeJSON(&m, "Report", []byte(`{"leak": false, "total_m3": 0.258, "hourly_l": [1]}`)); err != nil {
		log.Fatal(err)
	}
	packet, err := m.MarshalBinary()
	fmt.Printf("%x on port %d, %v\n", packet, m.Ports()[0], err)
	// Output: 01000001020001 on port 10, <nil>
}

// A packet that does not decode still shows how far it got.
func ExampleMessage_Spans() {
	codec, err := dynamic.Load("flowmeter.yaml", []byte(flowSpec))
	if err != nil {
		log.Fatal(err)
	}
	var m dynamic.Message
	err = codec.DecodeUplink(&m, 10, []byte{0x81, 0x00, 0x01, 0xe2, 0x40, 0x00})
	for s := range m.Spans() {
		fmt.Printf("%d+%d %08b %s = %s\n", s.Offset, s.Size, s.Mask, s.Path, s.Value)
	}
	fmt.Println(err)
	// Output:
	// 0+1 [00001111] version = 0x1
	// 0+1 [10000000] leak = true
	// 0+1 [01110000] reserved_bits = 0x00
	// 1+4 [] total_m3 = 123.456
	// flowmeter.Report.hourly_l[0] at byte 5: need 2 bytes, have 1
}

func ExampleWithExternal() {
	const spec = `
meterwire: 1
package: heatmeter
messages:
  Report:
    direction: uplink
    fields:
      - {name: records, external: github.com/meterwire/meterwire/hayen/mbus.Records, size: rest}
    readings:
      - {from: records}
`
	codec, err := dynamic.Load("heatmeter.yaml", []byte(spec),
		dynamic.WithExternal("github.com/meterwire/meterwire/hayen/mbus.Records", func() dynamic.External { return new(mbus.Records) }))
	if err != nil {
		log.Fatal(err)
	}
	var m dynamic.Message
	// One record: 300 units of 0.01 m3.
	if err := codec.DecodeUplink(&m, 0, []byte{0x02, 0x14, 0x2c, 0x01}); err != nil {
		log.Fatal(err)
	}
	readings, err := m.AppendReadings(nil, "meter-1", time.Time{})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range readings {
		fmt.Println(r.Device, r.Quantity, r.Value, r.Unit)
	}
	// Output: meter-1 volume 3000 L
}
