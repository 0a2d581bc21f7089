package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"
)

const (
	deleteReadings = `DELETE FROM readings WHERE device = $1 AND received_at >= $2 AND received_at < $3`
	updatePacket   = `UPDATE packets SET reading_count = $4, reason = $5 WHERE device = $1 AND received_at = $2 AND id = $3`
)

// ErrWouldLose means that a replay was undone because a packet now gives fewer readings,
// or pulses in place of litres.
var ErrWouldLose = errors.New("readings would be lost")

// Tally counts what a replay has done.
type Tally struct {
	Packets int
	// Failed counts the packets that have a reason.
	Failed int
}

// NextDevice returns the first device after the given one that has packets, or "".
func (s *Store) NextDevice(ctx context.Context, after string) (string, error) {
	var device sql.NullString
	err := s.reads.QueryRowContext(ctx, `SELECT min(device) FROM packets WHERE device > $1`, after).Scan(&device)
	return device.String, err
}

// Replay decodes the packets of filter.Device anew, in the order of their reception, and
// replaces their readings. It is one transaction, so nobody sees old and new readings
// mixed. Unless force is set, it returns [ErrWouldLose] rather than lose any.
func (s *Store) Replay(ctx context.Context, filter Filter, decode Decoder, force bool) (tally Tally, err error) {
	err = s.write(ctx, []string{filter.Device}, func(tx transaction) error {
		before, err := countWater(ctx, tx, filter.Device)
		if err != nil {
			return err
		}
		if tally, err = s.replaceReadings(ctx, tx, filter, decode, force); err != nil {
			return err
		}
		after, err := countWater(ctx, tx, filter.Device)
		if err == nil && after.volumes < before.volumes && after.pulses > before.pulses && !force {
			return fmt.Errorf("%w: litres would become pulses: is a setting missing?", ErrWouldLose)
		}
		return err
	})
	return tally, err
}

func countWater(ctx context.Context, tx transaction, device string) (rows struct{ volumes, pulses int }, err error) {
	err = tx.QueryRowContext(ctx, `
		SELECT count(*) FILTER (WHERE quantity = 'volume'), count(*) FILTER (WHERE quantity = 'pulses')
		FROM readings WHERE device = $1`, device).Scan(&rows.volumes, &rows.pulses)
	return rows, err
}

func (s *Store) replaceReadings(ctx context.Context, tx transaction, filter Filter, decode Decoder, force bool) (tally Tally, _ error) {
	at := s.engine.time
	from, to := filter.span()
	statements := []statement{{deleteReadings, []any{filter.Device, at(from), at(to)}}}
	p := packetRow{id: -1}
	p.Device, p.ReceivedAt = filter.Device, from
	for {
		page, err := s.packetsAfter(ctx, tx, p, to)
		if err != nil {
			return tally, err
		}
		for _, p = range page {
			reason := p.Reason
			p.decode(decode)
			if tally.Packets++; p.Reason != "" {
				tally.Failed++
			}
			if len(p.Readings) < p.readingCount && !force {
				return tally, fmt.Errorf("%w: the packet of %s gave %d, and now gives %d: %s", ErrWouldLose,
					p.ReceivedAt.Format(time.RFC3339), p.readingCount, len(p.Readings), cmp.Or(p.Reason, "is a setting missing?"))
			}
			if p.Reason != reason || len(p.Readings) != p.readingCount {
				statements = append(statements, statement{updatePacket, []any{
					p.Device, at(p.ReceivedAt), p.id, int64(len(p.Readings)), nullIfEmpty(p.Reason),
				}})
			}
			statements = s.appendReadingStatements(statements, p.Packet)
		}
		if _, err := s.engine.exec(ctx, tx, statements); err != nil || len(page) < pageSize {
			return tally, err
		}
		statements = statements[:0]
	}
}

type packetRow struct {
	Packet
	id           int64
	readingCount int
}

func (s *Store) packetsAfter(ctx context.Context, tx transaction, row packetRow, to time.Time) (page []packetRow, err error) {
	rows, err := tx.QueryContext(ctx, `
		SELECT received_at, id, port, payload, reading_count, coalesce(reason, '') FROM packets
		WHERE device = $1 AND (received_at, id) > ($2, $3) AND received_at < $4
		ORDER BY received_at, id LIMIT $5`,
		row.Device, s.engine.time(row.ReceivedAt), row.id, s.engine.time(to), pageSize)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(timeColumn{&row.ReceivedAt}, &row.id, &row.Port, &row.Payload, &row.readingCount, &row.Reason); err != nil {
			return nil, err
		}
		page = append(page, row)
	}
	return page, rows.Err()
}
