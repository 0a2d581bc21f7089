package c1218_test

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"log"
	"net"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/simulator"
	"github.com/meterwire/meterwire/c1219/tables"
)

func Example() {
	ctx := context.Background()

	// A simulated meter on a pipe stands in for a serial port or a socket.
	line, meterEnd := net.Pipe()
	defer line.Close()
	simulated, err := simulator.New(simulator.Config{})
	if err != nil {
		log.Fatal(err)
	}
	go func() { _ = c1218.Serve(ctx, meterEnd, simulated, c1218.ServerOptions{}) }()

	password, err := c1218.NewPassword([]byte("example"), c1218.PadSpaces)
	if err != nil {
		log.Fatal(err)
	}
	client, err := c1218.NewClient(line, c1218.ClientOptions{User: "reader", Password: password})
	if err != nil {
		log.Fatal(err)
	}
	defer client.Close()

	data, err := client.Read(ctx, meter.StandardTable(1))
	if err != nil {
		log.Fatal(err)
	}
	var id tables.ManufacturerID
	if err := id.UnmarshalBinary(data); err != nil {
		log.Fatal(err)
	}
	fmt.Println(id.Manufacturer, id.Model, id.Serial.Value)
	fmt.Println(client.Write(ctx, meter.StandardTable(1), data))
	// Output:
	// MWIR SIM 00000001
	// write ST1: meter answered iar (inappropriate action requested)
}

func ExampleScanPacket() {
	// An ACK, a request to read table 52, and another ACK.
	capture := []byte{0x06, 0xee, 0x00, 0x00, 0x00, 0x00, 0x03, 0x30, 0x00, 0x34, 0x7b, 0x6b, 0x06}

	scanner := bufio.NewScanner(bytes.NewReader(capture))
	scanner.Split(c1218.ScanPacket)
	for scanner.Scan() {
		var packet c1218.Packet
		if err := packet.UnmarshalBinary(scanner.Bytes()); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("% x\n", packet.Data)
	}
	// Output: 30 00 34
}
