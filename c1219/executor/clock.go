package executor

import (
	"context"
	"time"
)

// Clock tells the time and waits for it. It is used from one goroutine at a time.
type Clock interface {
	Now() time.Time
	// WaitUntil returns nil once Now has reached t, or the context's error.
	WaitUntil(ctx context.Context, t time.Time) error
}

type systemClock struct{}

func (systemClock) Now() time.Time { return time.Now() }

func (systemClock) WaitUntil(ctx context.Context, t time.Time) error {
	// A timer does not notice when the system's time is set, so look again each minute.
	for ctx.Err() == nil && time.Until(t) > 0 {
		select {
		case <-ctx.Done():
		case <-time.After(min(time.Until(t), time.Minute)):
		}
	}
	return ctx.Err()
}
