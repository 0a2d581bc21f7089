package c1219_test

import (
	"encoding/hex"
	"fmt"
	"log"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/meter"
)

func Example() {
	firmwareVersion := c1219.ReadPartial(meter.StandardTable(1), 14, 1)
	request := &c1219.Request{
		CorrId:     proto.Uint32(2),
		Operations: []*c1219.Operation{c1219.Compatibility(firmwareVersion, c1219.IsNumber(4))},
	}
	if err := request.Validate(); err != nil {
		log.Fatal(err)
	}
	packet, err := request.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	for _, fragment := range c1219.Split(1, packet) {
		fmt.Printf("%x\n", fragment.Data)
	}
	// Output: 010026ebb3b40802a2011308011002200128013000380e4001aa01021004
}

func ExampleResponse() {
	packet, _ := hex.DecodeString("02004cb37a3d0802108aceb7a005a2011408011003200228433000389a014002a201022477a80101b00196ceb7a005")
	var response c1219.Response
	if err := response.UnmarshalBinary(packet); err != nil {
		log.Fatal(err)
	}
	fmt.Println(response.GetCorrId(), response.GetResultCode())
	for _, result := range response.Results {
		table, _ := result.Table()
		fmt.Printf("%v at %d: %x\n", table, result.GetOffset(), result.TableData)
	}
	// Output:
	// 2 SUCCESS
	// MT67 at 154: 2477
}

func ExampleRequest_Validate() {
	settings := meter.ManufacturerTable(67)
	request := &c1219.Request{Operations: []*c1219.Operation{
		c1219.Write(settings, nil),
		c1219.SetTime(),
		c1219.SetBits(settings, 3, 0x30, 0x01),
	}}
	fmt.Println(request.Validate())
	// Output:
	// operations[0]: a write needs data
	// operations[2]: value 0x01 has bits outside mask 0x30: give it in its place in the byte
}
