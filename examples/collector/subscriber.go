package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	mqtt "github.com/eclipse/paho.mqtt.golang"

	"github.com/meterwire/meterwire/examples/collector/internal/store"
)

const (
	// maxWaiting is how many messages wait in memory for the database.
	maxWaiting = 4096
	retryDelay = time.Second
)

// usualTopics are the uplinks of ChirpStack and of The Things Stack.
var usualTopics = []string{"application/+/device/+/event/up", "v3/+/devices/+/up"}

// subscriber stores the messages of a broker, and acknowledges each after its commit.
type subscriber struct {
	intake  *intake
	topics  []string
	waiting chan message
}

type message struct {
	packets     []store.Packet
	acknowledge func()
}

func newSubscriber(in *intake, topics []string) *subscriber {
	return &subscriber{intake: in, topics: topics, waiting: make(chan message, maxWaiting)}
}

// run receives until ctx ends, and then stores what it holds, unless work ends first.
func (s *subscriber) run(ctx, work context.Context, options *mqtt.ClientOptions) {
	// A resumed session delivers before any subscription is made, so this is the default handler.
	options.SetAutoAckDisabled(true).SetAutoReconnect(false).SetDefaultPublishHandler(func(_ mqtt.Client, m mqtt.Message) {
		if ctx.Err() != nil {
			return
		}
		var packets []store.Packet
		if !isDownlink(m.Topic()) {
			packets, _ = s.intake.read(m.Payload())
		}
		select {
		case s.waiting <- message{packets, m.Ack}:
		case <-ctx.Done():
		}
	})
	connected, disconnect := context.WithCancel(work)
	gone := make(chan struct{})
	go func() {
		defer close(gone)
		for {
			err := s.connect(connected, *options)
			if connected.Err() != nil {
				return
			}
			slog.Error("no connection to the broker", "error", err)
			sleep(connected, retryDelay)
		}
	}()
	for ctx.Err() == nil || len(s.waiting) > 0 && work.Err() == nil {
		select {
		case first := <-s.waiting:
			s.store(work, takeWaiting(first, s.waiting, func(m message) int { return len(m.packets) }))
		case <-ctx.Done():
		}
	}
	disconnect()
	<-gone
}

// isDownlink knows the topics on which applications publish, which a wide filter also matches.
func isDownlink(topic string) bool {
	return strings.HasSuffix(topic, "/command/down") || strings.HasSuffix(topic, "/down/push") || strings.HasSuffix(topic, "/down/replace")
}

// connect returns when the connection is lost or ctx ends. Each connection has a client of
// its own, so a late acknowledgement cannot be taken for that of another message.
func (s *subscriber) connect(ctx context.Context, options mqtt.ClientOptions) error {
	lost := make(chan error, 1)
	client := mqtt.NewClient(options.SetConnectionLostHandler(func(_ mqtt.Client, err error) { lost <- err }))
	if err := await(ctx, client.Connect()); err != nil {
		return err
	}
	defer client.Disconnect(500)
	if err := s.subscribe(ctx, client); err != nil {
		return err
	}
	mqttSubscribed.Set(1)
	defer mqttSubscribed.Set(0)
	select {
	case err := <-lost:
		return fmt.Errorf("%w (if this goes on, check that no other collector has the same -client-id)", err)
	case <-ctx.Done():
		return ctx.Err()
	}
}

// subscribe needs every topic that the user gave, or else one of the usual ones.
func (s *subscriber) subscribe(ctx context.Context, client mqtt.Client) error {
	topics, needed := s.topics, len(s.topics)
	if needed == 0 {
		topics, needed = usualTopics, 1
	}
	for _, topic := range topics {
		token := client.SubscribeMultiple(map[string]byte{topic: 1}, nil)
		if err := await(ctx, token); err != nil {
			return fmt.Errorf("topic %q: %w", topic, err)
		}
		switch qos := token.(*mqtt.SubscribeToken).Result()[topic]; qos {
		case 0:
			slog.Warn("subscribed at QoS 0 only: uplinks that come while the collector is away are lost", "topic", topic)
			needed--
		case 1:
			slog.Info("subscribed", "topic", topic)
			needed--
		default:
			slog.Warn("subscription refused", "topic", topic)
		}
	}
	if needed > 0 {
		return errors.New("the broker refused a subscription")
	}
	return nil
}

// store tries until the database takes the packets. It also acknowledges the messages that
// could not be read, since they would be no better the next time.
func (s *subscriber) store(ctx context.Context, messages []message) {
	var packets []store.Packet
	for _, m := range messages {
		packets = append(packets, m.packets...)
	}
	for ; ctx.Err() == nil; sleep(ctx, retryDelay) {
		if _, err := s.intake.commit(ctx, packets); err == nil {
			for _, m := range messages {
				m.acknowledge()
			}
			return
		}
	}
}

func await(ctx context.Context, token mqtt.Token) error {
	select {
	case <-token.Done():
		return token.Error()
	case <-ctx.Done():
		return ctx.Err()
	}
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}
