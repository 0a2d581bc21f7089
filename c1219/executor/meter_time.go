package executor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

var (
	clockTable        = meter.StandardTable(52)
	setClockProcedure = meter.StandardProcedure(10)
)

// setTime gives the meter the kind of time that its table 52 says it keeps.
func (a *attempt) setTime(ctx context.Context, result *c1219.Result) error {
	// The reads come first: they take time, which would make the clock late.
	format, err := a.Meter.Format(ctx)
	if err != nil {
		return err
	}
	var qualifier tables.Qualifier
	clock, unreadable := a.Meter.Read(ctx, clockTable)
	if unreadable == nil {
		qualifier, unreadable = tables.ClockQualifier(clock, format)
	} else if !errors.As(unreadable, new(meter.ResponseCode)) {
		return unreadable
	}

	now := qualifier.MeterTime(a.Clock.Now().In(cmp.Or(a.Location, time.UTC)))
	parameters, err := qualifier.SetClockParameters(now, format)
	if err != nil {
		return err
	}
	if err := a.call(ctx, setClockProcedure, parameters, result); err != nil {
		return err
	}
	a.step.TimeSet = now
	switch {
	case unreadable != nil:
		a.step.Warning = fmt.Sprintf("the meter was set without knowing whether it keeps GMT or local time: %v", unreadable)
	case qualifier.GMT:
	case a.Location == nil:
		a.step.Warning = "the meter keeps local time, but no time zone was given, so it was set to UTC"
	case now.IsDST() && !qualifier.DaylightSavingApplied:
		a.step.Warning = "the meter was set to daylight saving time, but does not say that it applies it"
	}
	return nil
}

// preparePatch takes the meter's time, in whatever format it keeps it, as six binary bytes.
func (a *attempt) preparePatch(ctx context.Context, op *c1219.Operation) error {
	format, err := a.Meter.Format(ctx)
	if err != nil {
		return err
	}
	clock, err := a.Meter.Read(ctx, clockTable)
	if err != nil {
		return err
	}
	now, err := tables.ClockTime(clock, format)
	if err != nil {
		return err
	}
	year := now.Year() - 2000
	if year < 0 || year > math.MaxUint8 {
		return failf(codeFailure, "the meter's clock shows the year %d, which a patch cannot hold", now.Year())
	}
	if qualifier, err := tables.ClockQualifier(clock, format); err == nil && qualifier.GMT {
		a.step.Warning = "the meter keeps GMT, so the patch holds UTC and not local time"
	}
	data := []byte{byte(year), byte(now.Month()), byte(now.Day()), byte(now.Hour()), byte(now.Minute()), byte(now.Second())}
	a.patch = &patch{op.GetOffset(), data[:op.GetMaxLength()]}
	return nil
}
