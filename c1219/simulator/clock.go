package simulator

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// clock is table 52 and procedure 10.
type clock struct {
	params tables.Params
	now    func() time.Time

	mu        sync.Mutex
	shown     time.Time // what the clock showed at setAt
	setAt     time.Time
	isSet     bool
	qualifier tables.Qualifier
}

func newClock(params tables.Params, now func() time.Time) *clock {
	if now == nil {
		now = func() time.Time { return time.Now().UTC() }
	}
	return &clock{params: params, now: now}
}

func (c *clock) startAt(table []byte) error {
	var start tables.Clock
	if err := start.UnmarshalWith(table, c.params); err != nil {
		return err
	}
	shown, ok := start.Now.Time()
	if !ok {
		return errors.New("not a real date and time")
	}
	c.shown, c.setAt, c.isSet, c.qualifier = shown, c.now(), true, start.Qualifier
	return nil
}

func (c *clock) time() time.Time {
	if !c.isSet {
		return c.now()
	}
	return c.shown.Add(c.now().Sub(c.setAt))
}

// wallTime returns what the clock shows, read as UTC.
func (c *clock) wallTime() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	t := c.time()
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, time.UTC)
}

func (c *clock) table() ([]byte, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := c.time()
	stamp, err := tables.NewTimestamp(now, c.params.TimeFormat)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", meter.ErrRejected, err)
	}
	table := tables.Clock{Now: stamp, Qualifier: c.qualifier}
	table.Qualifier.Weekday = uint8(now.Weekday())
	return table.AppendWith(nil, c.params)
}

func (c *clock) set(parameters []byte) (meter.ProcedureResult, []byte) {
	var request tables.SetClock
	if request.UnmarshalWith(parameters, c.params) != nil {
		return meter.ProcedureBadParameter, nil
	}
	to, ok := request.To.Time()
	if !ok && (request.ApplyDate || request.ApplyTime) {
		return meter.ProcedureBadParameter, nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	day := c.time()
	hour := day
	if request.ApplyDate {
		day = to
	}
	if request.ApplyTime {
		hour = to
	}
	if request.ApplyQualifier {
		c.qualifier = request.Qualifier
	}
	c.shown = time.Date(day.Year(), day.Month(), day.Day(), hour.Hour(), hour.Minute(), hour.Second(), hour.Nanosecond(), time.UTC)
	c.setAt, c.isSet = c.now(), true
	return meter.ProcedureDone, nil
}
