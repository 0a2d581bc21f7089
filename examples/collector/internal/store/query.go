package store

import (
	"context"
	"iter"
	"math"
	"time"

	"github.com/meterwire/meterwire"
)

// pageSize is how many rows are in memory at a time.
const pageSize = 500

// Filter chooses readings or packets. Its zero value chooses all.
type Filter struct {
	Device string
	// From is included, and To is not.
	From, To time.Time
}

func (f Filter) span() (from, to time.Time) {
	// Stored times are whole microseconds, so rounding up keeps each on its side of a bound.
	from, to = f.From.Add(time.Microsecond-1), f.To.Add(time.Microsecond-1)
	if last := time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC); f.To.IsZero() || to.After(last) {
		to = last
	}
	if from.After(to) {
		from = to
	}
	return from, to
}

// readingRow has what places a reading in the order of the table.
type readingRow struct {
	meterwire.Reading
	filedAt time.Time
	seconds float64
}

// Readings yields pages of readings, by device and then by time. One without a time
// stands at the time of its packet. No connection is held between pages, so a slow
// reader is in nobody's way.
func (s *Store) Readings(ctx context.Context, filter Filter) iter.Seq2[[]meterwire.Reading, error] {
	return func(yield func([]meterwire.Reading, error) bool) {
		from, _ := filter.span()
		last := readingRow{Reading: meterwire.Reading{Device: filter.Device}, filedAt: from, seconds: -1}
		for {
			page, err := s.readingsAfter(ctx, filter, &last)
			if !yield(page, err) || err != nil || len(page) < pageSize {
				return
			}
		}
	}
}

// readingsAfter returns the page that follows row, and moves row to its end.
func (s *Store) readingsAfter(ctx context.Context, filter Filter, row *readingRow) (page []meterwire.Reading, err error) {
	select {
	case s.queries <- struct{}{}:
		defer func() { <-s.queries }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	const rest = "filed_at, quantity, channel, kind, interval_seconds, auxiliary"
	after := "(device, " + rest + ") > ($1, $2, $3, $4, $5, $6, $7)"
	from, to := filter.span()
	if filter.Device != "" {
		after, from = "device = $1 AND ("+rest+") > ($2, $3, $4, $5, $6, $7)", row.filedAt
	}
	at := s.engine.time
	rows, err := s.reads.QueryContext(ctx, `
		SELECT device, `+rest+`, time, value, unit FROM readings
		WHERE `+after+` AND filed_at >= $8 AND filed_at < $9
		ORDER BY device, `+rest+` LIMIT $10`,
		row.Device, at(row.filedAt), string(row.Quantity), row.Channel, string(row.Kind), row.seconds, row.Auxiliary,
		at(from), at(to), pageSize)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(&row.Device, timeColumn{&row.filedAt}, &row.Quantity, &row.Channel, &row.Kind,
			&row.seconds, &row.Auxiliary, timeColumn{&row.Time}, &row.Value, &row.Unit); err != nil {
			return nil, err
		}
		row.Interval = time.Duration(math.Round(row.seconds*1e6)) * time.Microsecond
		page = append(page, row.Reading)
	}
	return page, rows.Err()
}
