package store

import (
	"context"
	"time"

	"github.com/meterwire/meterwire"
)

// MaxPackets is the most that one call to Save should take. Each may need a lock, and
// PostgreSQL has room for a few thousand in all.
const MaxPackets = 256

const insertPacket = `
	INSERT INTO packets (device, received_at, time_from_server, server, port, counter, payload, reading_count, reason)
	SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9
	WHERE NOT EXISTS (
		SELECT 1 FROM packets
		WHERE device = $1 AND received_at BETWEEN $10 AND $11
			AND port = $5 AND counter IS NOT DISTINCT FROM $6 AND payload = $7)`

const (
	intoReadings = `
	INSERT INTO readings (device, quantity, channel, kind, interval_seconds, auxiliary, value, unit, received_at, filed_at, time)`
	// The packet that was received last has the last word, in whatever order they are delivered.
	lastPacketWins = `
	ON CONFLICT (device, filed_at, quantity, channel, kind, interval_seconds, auxiliary) DO UPDATE
	SET value = excluded.value, unit = excluded.unit, received_at = excluded.received_at
	WHERE excluded.received_at >= readings.received_at`

	insertReading = intoReadings + ` VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)` + lastPacketWins

	// A meter without a clock dates its intervals back from the time of reception, so it
	// never repeats one at quite the same time. This takes the start of one that is near.
	insertInterval = intoReadings + `
	SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9, coalesce(min(time), $10), coalesce(min(time), $10)
	FROM readings
	WHERE device = $1 AND filed_at BETWEEN $11 AND $12
		AND quantity = $2 AND channel = $3 AND kind = $4 AND interval_seconds = $5 AND auxiliary = $6` + lastPacketWins
)

// Save commits the packets that are new, with their readings, and reports which those were.
// After an error it is safe to save the same packets again.
func (s *Store) Save(ctx context.Context, packets []Packet) (isNew []bool, err error) {
	devices, statements := make([]string, len(packets)), make([]statement, len(packets))
	for i, p := range packets {
		devices[i], statements[i] = p.Device, s.packetStatement(p)
	}
	isNew = make([]bool, len(packets))
	return isNew, s.write(ctx, devices, func(tx transaction) error {
		inserted, err := s.engine.exec(ctx, tx, statements)
		if err != nil {
			return err
		}
		statements = statements[:0]
		for i, p := range packets {
			if isNew[i] = inserted[i] > 0; isNew[i] {
				statements = s.appendReadingStatements(statements, p)
			}
		}
		_, err = s.engine.exec(ctx, tx, statements)
		return err
	})
}

// repeatWindow is how far apart in time two deliveries of one frame can be. Further apart,
// the same counter and bytes are a new frame: counters start again, and meters stand still.
func (p *Packet) repeatWindow() time.Duration {
	switch {
	case p.TimeFromServer && (p.Counter.Present || p.Duplicate):
		return time.Minute // another gateway, or the device's own second try
	case p.TimeFromServer:
		return 0
	case p.Counter.Present:
		return 24 * time.Hour
	default:
		return 10 * time.Minute
	}
}

func (s *Store) packetStatement(p Packet) statement {
	var counter any
	if p.Counter.Present {
		counter = int64(p.Counter.Value)
	}
	if p.Payload == nil {
		p.Payload = []byte{} // nil would be NULL
	}
	at, window := s.engine.time, p.repeatWindow()
	return statement{insertPacket, []any{
		p.Device, at(p.ReceivedAt), p.TimeFromServer, string(p.Server), int64(p.Port), counter, p.Payload,
		int64(len(p.Readings)), nullIfEmpty(p.Reason), at(p.ReceivedAt.Add(-window)), at(p.ReceivedAt.Add(window)),
	}}
}

func (s *Store) appendReadingStatements(statements []statement, p Packet) []statement {
	at := s.engine.time
	received := at(p.ReceivedAt)
	for _, r := range p.Readings {
		text, args := insertReading, append(make([]any, 0, 12),
			p.Device, string(r.Quantity), r.Channel, string(r.Kind), r.Interval.Seconds(), r.Auxiliary, r.Value, string(r.Unit), received)
		switch {
		case r.Time.IsZero():
			args = append(args, received, nil)
		case r.Kind == meterwire.KindInterval:
			near := min(r.Interval/4, 5*time.Minute)
			text, args = insertInterval, append(args, at(r.Time), at(r.Time.Add(-near)), at(r.Time.Add(near)))
		default:
			measured := at(r.Time)
			args = append(args, measured, measured)
		}
		statements = append(statements, statement{text, args})
	}
	return statements
}

func nullIfEmpty(text string) any {
	if text == "" {
		return nil
	}
	return text
}
