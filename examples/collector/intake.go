package main

import (
	"context"
	"log/slog"
	"slices"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/examples/collector/internal/store"
)

// outcome is what became of an uplink.
type outcome string

const (
	stored     outcome = "stored"
	undecoded  outcome = "undecoded" // stored, with the reason why readings are missing
	repeated   outcome = "repeated"
	simulated  outcome = "simulated"
	unreadable outcome = "unreadable" // there was no packet to store
)

// receipt tells a sender about one uplink.
type receipt struct {
	Outcome  outcome             `json:"outcome"`
	Reason   string              `json:"reason,omitempty"`
	Readings []meterwire.Reading `json:"readings,omitempty"`
}

// intake takes bodies to the database, the same way for HTTP and MQTT. It never logs a
// body, which can hold tokens.
type intake struct {
	fleet *fleetFile
	save  saveFunc
}

// saveFunc is [store.Store.Save], or something in front of it.
type saveFunc func(context.Context, []store.Packet) (isNew []bool, err error)

// read returns the packets to store from a body, and receipts for its other uplinks.
func (in *intake) read(body []byte) (packets []store.Packet, leftOut []receipt) {
	const maxLeftOut = 100 // a body can hold half a million bad items
	fleet := in.fleet.current.Load()
	var refused bool
	for uplink, err := range fleet.Uplinks(body) {
		var packet store.Packet
		if err == nil && !uplink.Simulated {
			packet, err = store.NewPacket(uplink, time.Now(), fleet.UplinkReadings)
		}
		switch {
		case err != nil:
			uplinksTotal.WithLabelValues(string(unreadable)).Inc()
			if !refused || len(leftOut) < maxLeftOut {
				slog.Warn("body not read", "reason", err)
				leftOut, refused = append(leftOut, receipt{Outcome: unreadable, Reason: err.Error()}), true
			}
		case uplink.Simulated:
			uplinksTotal.WithLabelValues(string(simulated)).Inc()
			slog.Info("simulated uplink left out", "device", uplink.Device)
			leftOut = append(leftOut, receipt{Outcome: simulated})
		default:
			packets = append(packets, packet)
		}
	}
	return packets, leftOut
}

// commit returns without an error only when all the packets are on disk.
func (in *intake) commit(ctx context.Context, packets []store.Packet) ([]receipt, error) {
	receipts := make([]receipt, 0, len(packets))
	for chunk := range slices.Chunk(packets, store.MaxPackets) {
		isNew, err := in.save(ctx, chunk)
		if err != nil {
			return nil, err
		}
		for i, packet := range chunk {
			r := receipt{stored, packet.Reason, packet.Readings}
			if !isNew[i] {
				r = receipt{Outcome: repeated}
			} else if packet.Reason != "" {
				r.Outcome = undecoded
				slog.Warn("packet stored, but not decoded in full", "device", packet.Device, "reason", packet.Reason)
			}
			uplinksTotal.WithLabelValues(string(r.Outcome)).Inc()
			receipts = append(receipts, r)
		}
	}
	return receipts, nil
}
