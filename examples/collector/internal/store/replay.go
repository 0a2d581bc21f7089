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

// ErrWouldLose means that a replay was undone because a packet now gives fewer readings.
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
// mixed. Unless force is set, it changes nothing if a packet gives fewer readings
// than before.
func (s *Store) Replay(ctx context.Context, filter Filter, decode Decoder, force bool) (Tally, error) {
	var tally Tally
	at := s.engine.time
	from, to := filter.span()
	err := s.write(ctx, []string{filter.Device}, func(tx transaction) error {
		statements := []statement{{deleteReadings, []any{filter.Device, at(from), at(to)}}}
		last := packetRow{id: -1}
		last.Device, last.ReceivedAt = filter.Device, from
		for {
			page, err := s.packetsAfter(ctx, tx, last, at(to))
			if err != nil {
				return err
			}
			for _, last = range page {
				reason := last.Reason
				last.decode(decode)
				if tally.Packets++; last.Reason != "" {
					tally.Failed++
				}
				if len(last.Readings) < last.readingCount && !force {
					return fmt.Errorf("%w: the packet of %s gave %d, and now gives %d: %s", ErrWouldLose, last.ReceivedAt.Format(time.RFC3339),
						last.readingCount, len(last.Readings), cmp.Or(last.Reason, "is a setting missing?"))
				}
				if last.Reason != reason || len(last.Readings) != last.readingCount {
					statements = append(statements, statement{updatePacket, []any{
						last.Device, at(last.ReceivedAt), last.id, int64(len(last.Readings)), nullIfEmpty(last.Reason),
					}})
				}
				statements = s.appendReadingStatements(statements, last.Packet)
			}
			if _, err := s.engine.exec(ctx, tx, statements); err != nil || len(page) < pageSize {
				return err
			}
			statements = statements[:0]
		}
	})
	return tally, err
}

type packetRow struct {
	Packet
	id           int64
	readingCount int
}

func (s *Store) packetsAfter(ctx context.Context, tx transaction, row packetRow, to any) (page []packetRow, err error) {
	rows, err := tx.QueryContext(ctx, `
		SELECT received_at, id, port, payload, reading_count, coalesce(reason, '') FROM packets
		WHERE device = $1 AND (received_at, id) > ($2, $3) AND received_at < $4
		ORDER BY received_at, id LIMIT $5`,
		row.Device, s.engine.time(row.ReceivedAt), row.id, to, pageSize)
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
