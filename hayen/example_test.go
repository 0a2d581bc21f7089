package hayen_test

import (
	"context"
	"encoding/hex"
	"fmt"
	"log"
	"net"
	"time"

	"github.com/meterwire/meterwire/hayen"
)

func ExampleServer() {
	conn, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	defer conn.Close()

	server := hayen.Server{Handler: hayen.HandlerFunc(func(_ context.Context, req *hayen.Request) ([]string, error) {
		// Store the samples here. An error makes the modem send them again.
		return []string{fmt.Sprint("hello ", req.Notification.ModemID)}, nil
	})}
	ctx, stop := context.WithCancel(context.Background())
	done := make(chan error)
	go func() { done <- server.Serve(ctx, conn) }()

	modem := hayen.Modem{Addr: conn.LocalAddr().String()}
	response, err := modem.Send(ctx, &hayen.Notification{
		ModemID: 1001,
		Payload: &hayen.PR7Data{Samples: make([]hayen.PR7Sample, 24)},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(response.AcceptedSamples, response.Commands())

	stop()
	fmt.Println(<-done)
	// Output:
	// 24 [hello 1001]
	// <nil>
}

func ExampleReadings() {
	frame, _ := hex.DecodeString("7e01e90300000012000120ede665b0040000220000008e0400000009a37e")
	msg, err := hayen.DecodeUplink(frame)
	if err != nil {
		log.Fatal(err)
	}
	readings, err := hayen.Readings(msg, hayen.ReadingOptions{KFactors: hayen.KFactors{K1: 10, K2: 10}, LitersPerPulse: 0.1})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range readings {
		if !r.Quantity.IsAlarm() {
			fmt.Println(r.Device, r.Time.Format(time.RFC3339), r.Channel, r.Value, r.Unit)
		}
	}
	// Output:
	// 1001 2024-03-05T10:00:00Z forward 1200 L
	// 1001 2024-03-05T10:00:00Z reverse 34 L
	// 1001 2024-03-05T10:00:00Z compensated 1166 L
}
