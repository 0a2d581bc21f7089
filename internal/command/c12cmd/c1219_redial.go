package c12cmd

import (
	"context"
	"errors"

	"github.com/meterwire/meterwire/c1219/meter"
)

// redialingMeter opens the line again after it has failed, so that a program's
// retries outlast a dropped connection or an unplugged probe. It repeats no call.
type redialingMeter struct {
	open    func(context.Context) (*connectedMeter, error)
	current *connectedMeter
}

var _ meter.LimitedReader = (*redialingMeter)(nil)

func (r *redialingMeter) hangUp() (err error) {
	if r.current != nil {
		err, r.current = r.current.Close(), nil
	}
	return err
}

func (r *redialingMeter) use(ctx context.Context, call func(meter.Meter) error) (err error) {
	if r.current == nil {
		if r.current, err = r.open(ctx); err != nil {
			return &meter.LinkError{Err: err}
		}
	}
	if err = call(r.current); errors.As(err, new(*meter.LinkError)) {
		_ = r.hangUp() // the line has failed already
	}
	return err
}

func (r *redialingMeter) Read(ctx context.Context, table meter.Table) ([]byte, error) {
	return askMeter(ctx, r, func(m meter.Meter) ([]byte, error) { return m.Read(ctx, table) })
}

func (r *redialingMeter) ReadAtMost(ctx context.Context, table meter.Table, limit int) ([]byte, error) {
	return askMeter(ctx, r, func(m meter.Meter) ([]byte, error) { return meter.ReadAtMost(ctx, m, table, limit) })
}

func (r *redialingMeter) ReadPartial(ctx context.Context, table meter.Table, offset, length int) ([]byte, error) {
	return askMeter(ctx, r, func(m meter.Meter) ([]byte, error) { return m.ReadPartial(ctx, table, offset, length) })
}

func (r *redialingMeter) Write(ctx context.Context, table meter.Table, data []byte) error {
	return r.use(ctx, func(m meter.Meter) error { return m.Write(ctx, table, data) })
}

func (r *redialingMeter) WritePartial(ctx context.Context, table meter.Table, offset int, data []byte) error {
	return r.use(ctx, func(m meter.Meter) error { return m.WritePartial(ctx, table, offset, data) })
}

func (r *redialingMeter) Call(ctx context.Context, procedure meter.Procedure, parameters []byte) ([]byte, error) {
	return askMeter(ctx, r, func(m meter.Meter) ([]byte, error) { return m.Call(ctx, procedure, parameters) })
}

func (r *redialingMeter) Format(ctx context.Context) (meter.Format, error) {
	return askMeter(ctx, r, func(m meter.Meter) (meter.Format, error) { return m.Format(ctx) })
}

func askMeter[T any](ctx context.Context, r *redialingMeter, call func(meter.Meter) (T, error)) (value T, err error) {
	err = r.use(ctx, func(m meter.Meter) (err error) {
		value, err = call(m)
		return err
	})
	return value, err
}
