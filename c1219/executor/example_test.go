package executor_test

import (
	"context"
	"fmt"
	"log"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/executor"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/simulator"
)

func Example() {
	m, err := simulator.New(simulator.Config{}) // or a c1218.Client
	if err != nil {
		log.Fatal(err)
	}
	device := meter.StandardTable(5)
	request := &c1219.Request{Operations: []*c1219.Operation{
		c1219.WritePartial(device, 0, []byte("PUMP HOUSE")),
		c1219.Audit(c1219.ReadPartial(device, 0, 4), c1219.IsBytes([]byte("PUMP"))),
	}}
	e := executor.Executor{Meter: m}
	response, err := e.Run(context.Background(), request)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %s\n", response.GetResultCode(), response.Results[0].TableData)
	// Output: SUCCESS PUMP
}

func ExampleEndpoint() {
	m, err := simulator.New(simulator.Config{})
	if err != nil {
		log.Fatal(err)
	}
	// executor.DirStore("/var/lib/endpoint") would outlast the process.
	endpoint, err := executor.NewEndpoint(executor.Executor{Meter: m}, new(executor.MemoryStore))
	if err != nil {
		log.Fatal(err)
	}

	request := &c1219.Request{Operations: []*c1219.Operation{c1219.ReadPartial(meter.StandardTable(1), 0, 4)}}
	packet, err := request.MarshalBinary()
	if err == nil {
		err = endpoint.Receive(packet)
	}
	if err != nil {
		log.Fatal(err)
	}

	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	err = endpoint.Serve(ctx, func(_ context.Context, packet []byte) error {
		defer stop()
		var response c1219.Response
		if err := response.UnmarshalBinary(packet); err != nil {
			return err
		}
		fmt.Printf("%v %s\n", response.GetResultCode(), response.Results[0].TableData)
		return nil
	})
	fmt.Println(err)
	// Output:
	// SUCCESS MWIR
	// context canceled
}
