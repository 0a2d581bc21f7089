package executor

import (
	"context"
	"errors"
	"math"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/meter"
)

// DefaultRetryDelay is the pause between attempts if the request states none.
const DefaultRetryDelay = 15 * time.Second

// Executor runs programs. Only Meter is required.
type Executor struct {
	Meter meter.Meter
	// Profile says how checks read numbers, and how an [Endpoint] encodes and decodes.
	Profile c1219.Profile
	// Clock is the system's by default.
	Clock Clock
	// Location is the zone whose time a set-time operation gives a meter that keeps
	// local time. Without one, such a meter gets UTC and the step has a warning. A
	// meter that keeps GMT always gets UTC.
	Location *time.Location
	// Progress, if set, is called after each operation. It must not change the step's data.
	Progress func(Step)
}

// Step is an operation that has run. It tells more than a response can, such as why a link failed.
type Step struct {
	// Retry is 0 in the first attempt. Index counts the request's operations from 0.
	Retry     uint32
	Index     int
	Operation *c1219.Operation
	// Result is what the response lists for it, if the verbosity asks for that.
	Result *c1219.Result
	// Err is nil, or the [*Error] that ends the attempt.
	Err error
	// RetryAt is when the next attempt is due, if Err leads to one.
	RetryAt time.Time
	// Warning, if not empty, says why an operation that passed may not have done what
	// was meant, such as a read that gave fewer bytes than it asked for.
	Warning string
	// TimeSet is the time that a set-time operation gave the meter, in the zone that was used.
	TimeSet time.Time
}

// Run waits for the request's start time, runs it with its retries, and returns the
// response. A program that fails has a response too: look at its result code. An
// error means that ctx ended first, perhaps with the meter partly programmed.
//
// Like an endpoint, Run finds a malformed operation only when it gets there. Call
// [c1219.Request.Validate] first, to find it before anything is written.
func (e *Executor) Run(ctx context.Context, request *c1219.Request) (*c1219.Response, error) {
	return e.newJob(request).run(ctx, ctx)
}

// job is one request on its way to a response.
type job struct {
	Executor
	request *c1219.Request
	history history
	// record is called before each attempt and each wait for a retry. An error ends the job.
	record func(history) error
}

// history is what a job has done so far, perhaps before a restart.
type history struct {
	Attempts uint64 `json:"attempts,omitempty"`
	// Started is the Unix time of the first attempt.
	Started uint32 `json:"started,omitempty"`
	// RetryAt is set between attempts.
	RetryAt time.Time `json:"retry_at,omitzero"`
}

func (e *Executor) newJob(request *c1219.Request) *job {
	if request == nil {
		request = new(c1219.Request)
	}
	j := &job{Executor: *e, request: request, record: func(history) error { return nil }}
	if j.Clock == nil {
		j.Clock = systemClock{}
	}
	return j
}

// run stops at once if ctx ends. If only wanted ends, it stops before the next attempt.
func (j *job) run(ctx, wanted context.Context) (*c1219.Response, error) {
	if j.Meter == nil {
		return nil, errors.New("executor has no meter")
	}
	var results []*c1219.Result
	for {
		due := j.history.RetryAt
		if j.history.Attempts == 0 {
			due = time.Unix(int64(j.request.GetStartTime()), 0)
		}
		if err := j.waitUntil(wanted, due); err != nil {
			return nil, err
		}
		switch {
		case j.expired():
			return j.respond(codeExpired, results), nil
		case !j.hasAttemptsLeft(): // A restart cut the last one short.
			return j.respond(codeTooManyRestarts, nil), nil
		case j.history.Attempts == 0:
			j.history.Started = j.now()
		}
		j.history.Attempts++
		j.history.RetryAt = time.Time{}
		if err := j.record(j.history); err != nil {
			return nil, err
		}
		a := &attempt{job: j}
		code, err := a.run(ctx)
		if err != nil {
			return nil, err
		}
		if a.retryAt.IsZero() {
			return j.respond(code, a.results), nil
		}
		j.history.RetryAt, results = a.retryAt, a.results
		if err := j.record(j.history); err != nil {
			return nil, err
		}
	}
}

// waitUntil waits for t, or for the expiry if that comes first.
func (j *job) waitUntil(ctx context.Context, t time.Time) error {
	if expiry, ok := j.expiry(); ok && expiry.Before(t) {
		t = expiry
	}
	if ctx.Err() != nil || !j.Clock.Now().Before(t) {
		return ctx.Err()
	}
	return j.Clock.WaitUntil(ctx, t)
}

func (j *job) expiry() (time.Time, bool) {
	return time.Unix(int64(j.request.GetExpiryTime()), 0), j.request.ExpiryTime != nil
}

func (j *job) expired() bool {
	expiry, ok := j.expiry()
	return ok && !j.Clock.Now().Before(expiry)
}

func (j *job) hasAttemptsLeft() bool { return j.history.Attempts <= uint64(j.request.GetNumRetries()) }

func (j *job) retriesUsed() uint32 { return uint32(max(j.history.Attempts, 1) - 1) }

func (j *job) retryDelay() time.Duration {
	if j.request.RetryDelay == nil {
		return DefaultRetryDelay
	}
	return time.Duration(j.request.GetRetryDelay()) * time.Second
}

// now is the clock's time, held within what a response can state.
func (j *job) now() uint32 { return uint32(min(max(j.Clock.Now().Unix(), 0), math.MaxUint32)) }

func (j *job) respond(code c1219.ResultCode, results []*c1219.Result) *c1219.Response {
	now := j.now()
	response := &c1219.Response{
		CorrId:           proto.Uint32(j.request.GetCorrId()),
		StartTime:        proto.Uint32(now),
		RspVerbosityType: copyOf(j.request.RspVerbosityType),
		Results:          results,
		ResultCode:       &code,
		EndTime:          &now,
	}
	if j.history.Attempts > 0 {
		*response.StartTime = j.history.Started
	}
	if retries := j.retriesUsed(); retries > 0 {
		response.NumRetriesUsed = &retries
	}
	return response
}

func copyOf[T any](p *T) *T {
	if p == nil {
		return nil
	}
	v := *p
	return &v
}
