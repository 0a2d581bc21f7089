package executor

import (
	"context"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
)

// responseReserve is the room in a response for its header, its own fields, and
// the result of an operation that failed for want of room: 6, 47 and 92 bytes at most.
const responseReserve = 160

// attempt is one pass through a program's operations.
type attempt struct {
	*job
	results []*c1219.Result
	retryAt time.Time // zero unless another attempt follows

	step      Step   // the operation under way
	patch     *patch // from the operation before
	dataRead  int
	resultLen int
}

// run stops at the first failure: later writes may rely on the one that failed.
func (a *attempt) run(ctx context.Context) (c1219.ResultCode, error) {
	for index, op := range a.request.Operations {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if a.expired() {
			return codeExpired, nil
		}
		result := resultFor(op)
		a.step = Step{Retry: a.retriesUsed(), Index: index, Operation: op, Result: result}
		failure := a.perform(ctx, op, result)
		if failure != nil && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		failure = a.report(result, failure)

		if failure != nil {
			if mayPassLater(failure.Code) && a.hasAttemptsLeft() {
				a.retryAt = a.Clock.Now().Add(a.retryDelay())
			}
			a.step.Err, a.step.RetryAt = failure, a.retryAt
		}
		if a.Progress != nil {
			a.Progress(a.step)
		}
		if failure != nil {
			return failure.Code, nil //nolint:nilerr // A failed program is a result.
		}
	}
	return codeSuccess, nil
}

func resultFor(op *c1219.Operation) *c1219.Result {
	if op == nil {
		return new(c1219.Result)
	}
	return &c1219.Result{
		Action: copyOf(op.Action), ActionType: copyOf(op.ActionType), PatchType: copyOf(op.PatchType),
		TableType: copyOf(op.TableType), TableNum: copyOf(op.TableNum),
		IsFull: copyOf(op.IsFull), Offset: copyOf(op.Offset), MaxLength: copyOf(op.MaxLength),
	}
}

// report lists result if the verbosity asks for it. It returns failure or, if the
// response is full, a failure that says so.
func (a *attempt) report(result *c1219.Result, failure *Error) *Error {
	if !a.isReported(result, failure != nil) {
		return failure
	}
	if a.resultLen += a.sizeOf(result); a.resultLen > c1219.MaxMessageSize-responseReserve {
		result.TableData, result.C1219ProcedureRespRcd = nil, nil
		if failure == nil {
			failure = failf(codeTooLarge, "the operation ran, but its result takes the response past %d bytes", c1219.MaxMessageSize)
		}
	}
	a.results = append(a.results, result)
	return failure
}

func (a *attempt) isReported(result *c1219.Result, failed bool) bool {
	isRead := result.GetAction() == c1219.Action_C1219_ACTION_READ
	switch a.request.GetRspVerbosityType() {
	case c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_MIN:
		return isRead
	case c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_MAX:
		return true
	case c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_NIL, c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_FAILURE_DETAILS:
	}
	return isRead || failed
}

// sizeOf returns at least the bytes that result adds to an encoded response.
func (a *attempt) sizeOf(result *c1219.Result) int {
	size := proto.Size(&c1219.Response{Results: []*c1219.Result{result}})
	if p := a.Profile; len(p.ActionTypes)+len(p.PatchTypes)+len(p.TableTypes) > 0 {
		size += 3*4 + 1 // Each of three numbers may take four more bytes, and the length one.
	}
	return size
}
