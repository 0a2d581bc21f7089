package executor_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/executor"
	"github.com/meterwire/meterwire/c1219/meter"
)

// clockMeter has a BCD clock, and notes the parameters of the last procedure.
type clockMeter struct {
	meter.Meter
	table52    string
	err        error
	parameters []byte
}

func (*clockMeter) Format(context.Context) (meter.Format, error) {
	return meter.Format{Time: meter.TimeBCD}, nil
}

func (m *clockMeter) Read(context.Context, meter.Table) ([]byte, error) {
	return []byte(m.table52), m.err
}

func (m *clockMeter) Call(_ context.Context, _ meter.Procedure, parameters []byte) ([]byte, error) {
	m.parameters = parameters
	return nil, nil
}

// runOne returns the step of a program with one operation.
func runOne(t *testing.T, e executor.Executor, op *c1219.Operation) (last executor.Step) {
	e.Progress = func(step executor.Step) { last = step }
	must(e.Run(t.Context(), program(op)))
	return last
}

func TestSetTimeFollowsTheQualifier(t *testing.T) {
	const shown = "\x20\x01\x01\x00\x00\x00"
	chicago := must(time.LoadLocation("America/Chicago"))
	// Both are Thursdays in UTC, and still Wednesday in Chicago.
	winter, summer := time.Date(2027, 1, 7, 3, 4, 5, 0, time.UTC), time.Date(2027, 7, 8, 3, 4, 5, 0, time.UTC)
	for name, tc := range map[string]struct {
		meter         clockMeter
		zone          *time.Location
		now           time.Time
		want, warning string
	}{
		"GMT":                      {clockMeter{table52: shown + "\x10"}, chicago, winter, "03 270107030405 14", ""},
		"GMT, no zone":             {clockMeter{table52: shown + "\x10"}, nil, winter, "03 270107030405 14", ""},
		"GMT, every flag":          {clockMeter{table52: shown + "\xff"}, chicago, summer, "03 270708030405 fc", ""},
		"GMT, never set":           {clockMeter{table52: "\xff\xff\xff\xff\xff\xff\x17"}, chicago, winter, "03 270107030405 14", ""},
		"local":                    {clockMeter{table52: shown + "\x20"}, chicago, winter, "03 270106210405 23", ""},
		"local, UTC is given":      {clockMeter{table52: shown + "\x20"}, time.UTC, winter, "03 270107030405 24", ""},
		"local, no zone":           {clockMeter{table52: shown + "\x20"}, nil, winter, "03 270107030405 24", "no time zone"},
		"daylight saving applied":  {clockMeter{table52: shown + "\x68"}, chicago, summer, "03 270707220405 6b", ""},
		"standard time all year":   {clockMeter{table52: shown + "\x28"}, chicago, summer, "03 270707210405 2b", ""},
		"nothing said of a summer": {clockMeter{table52: shown + "\x20"}, chicago, summer, "03 270707220405 23", "daylight saving"},
		"no table 52":              {clockMeter{err: meter.ErrInappropriateAction}, chicago, winter, "03 270106210405 03", "without knowing"},
		"no qualifier":             {clockMeter{table52: shown}, chicago, winter, "03 270106210405 03", "without knowing"},
		"a failed link":            {clockMeter{err: new(meter.LinkError)}, chicago, winter, "", ""},
	} {
		step := runOne(t, executor.Executor{Meter: &tc.meter, Clock: &fakeClock{tc.now}, Location: tc.zone}, c1219.SetTime())
		if got := fmt.Sprintf("%x", tc.meter.parameters); got != strings.ReplaceAll(tc.want, " ", "") || (step.Err != nil) != (tc.want == "") {
			t.Errorf("%s: sent %s, %v; want %s", name, got, step.Err, tc.want)
		}
		if !strings.Contains(step.Warning, tc.warning) || (step.Warning == "") != (tc.warning == "") {
			t.Errorf("%s: warning %q, want %q", name, step.Warning, tc.warning)
		}
	}
}

func TestPatchWarnsOfGMT(t *testing.T) {
	for qualifier, warns := range map[string]bool{"\x10": true, "\x20": false} {
		step := runOne(t, executor.Executor{Meter: &clockMeter{table52: "\x20\x01\x01\x00\x00\x00" + qualifier}}, c1219.PatchTime(0, 6))
		if step.Err != nil || strings.Contains(step.Warning, "GMT") != warns {
			t.Errorf("qualifier %x: %q, %v", qualifier, step.Warning, step.Err)
		}
	}
}
