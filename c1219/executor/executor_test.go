package executor_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/executor"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/internal/testing/lossy"
)

func TestWholeResponse(t *testing.T) {
	e, _ := inMemory()
	request := verbose(c1219.Delay(3*time.Second), c1219.Call(echo, []byte("x")), c1219.Audit(c1219.ReadPartial(maker, 0, 1), c1219.IsNumber('m')))
	var want c1219.Response
	if err := prototext.Unmarshal(fmt.Appendf(nil, `corrId: 42 startTime: %d endTime: %d rspVerbosityType: C1219_RSP_VERBOSITY_TYPE_MAX resultCode: SUCCESS
		results {action: C1219_DELAY}
		results {action: C1219_ACTION_PROCEDURE tableType: MFG_TBL tableNum: 1 C1219ProcedureResultCode: 0 C1219ProcedureRespRcd: "x"}
		results {action: C1219_ACTION_READ actionType: C1219_ACTION_TYPE_AUDIT_TEST tableType: MFG_TBL tableNum: 67 isFull: false offset: 0 maxLength: 1 tableData: "m"}`,
		*at(0), *at(3 * time.Second)), &want); err != nil {
		t.Fatal(err)
	}
	if got := must(e.Run(t.Context(), request)); !proto.Equal(got, &want) {
		t.Errorf("got  %v\nwant %v", got, &want)
	}
}

func TestChecks(t *testing.T) {
	bigEndian, signed := c1219.Profile{BigEndianNumbers: true}, c1219.Profile{SignedNumbers: true}
	const allOnes = "\xff\xff\xff\xff\xff\xff\xff\xff"
	for _, tc := range []struct {
		data    string
		want    *c1219.Validation
		profile c1219.Profile
		fault   string // empty if it holds
	}{
		{data: "a\x00b", want: c1219.IsBytes([]byte("a\x00b"))},
		{data: "a\x00b", want: c1219.IsBytes([]byte("a\x00c")), fault: "found 610062, want 610063"},
		{data: strings.Repeat("a", 20), want: c1219.IsBytes([]byte(strings.Repeat("a", 19) + "b")), fault: "found [61] at byte 19 of 20, want [62] at byte 19 of 20"},
		{data: "\x01\x02", want: c1219.IsNumber(513)},
		{data: "\x01\x02", want: c1219.IsNumber(513), profile: bigEndian, fault: "found 258, want 513"},
		{data: "\x00\x80", want: c1219.IsNumber(-32768), profile: signed},
		{data: "\xff\x7f", want: c1219.IsNumber(32767), profile: signed},
		{data: allOnes, want: c1219.IsNumber(-1), profile: signed},
		{data: allOnes, want: c1219.IsNumber(-1), fault: "found 18446744073709551615, want -1"},
		{data: "\x05", want: c1219.InRange(5, 5)},
		{data: "\x05", want: c1219.InRange(6, 7), fault: "found 5, want 6 to 7"},
		{data: "\x05", want: &c1219.Validation{RangeUpper: proto.Int64(4)}, fault: "found 5, want 4 or less"},
		{data: allOnes, want: &c1219.Validation{RangeLower: proto.Int64(math.MaxInt64)}},
		{data: "\x5a\xff", want: c1219.HasBits(0x30, 0x10)},
		{data: "\x5a", want: c1219.HasBits(0x30, 0x20), fault: "found 0x10 under mask 0x30, want 0x20"},
	} {
		for _, negated := range []bool{false, true} {
			e, _ := inMemory()
			var last error
			e.Profile, e.Progress = tc.profile, func(step executor.Step) { last = step.Err }
			check := c1219.Audit(c1219.ReadPartial(largeMaker, 0, uint32(len(tc.data))), tc.want)
			if negated {
				check.Validation = c1219.Not(tc.want)
			}
			code := success
			if (tc.fault != "") != negated {
				code = auditFailed
			}
			wantResponse(t, must(e.Run(t.Context(), program(c1219.WritePartial(largeMaker, 0, []byte(tc.data)), check))), code, "read "+tc.data)
			if !negated && tc.fault != "" && last.Error() != tc.fault {
				t.Errorf("got %q, want %q", last, tc.fault)
			}
		}
	}
}

func TestOutcomes(t *testing.T) {
	limited := c1219.Read(maker)
	limited.MaxLength = proto.Uint32(4)
	both := &c1219.Validation{Number: proto.Int64('m'), RangeUpper: proto.Int64(3)}
	for name, tc := range map[string]struct {
		request *c1219.Request
		code    c1219.ResultCode
		results []string
	}{
		"no operations":           {program(), success, nil},
		"a limit on a full read":  {program(limited), success, []string{"read make"}},
		"a read past the end":     {program(c1219.ReadPartial(maker, 6, math.MaxUint32)), success, []string{"read s!"}},
		"a check past the end":    {program(c1219.Audit(c1219.ReadPartial(maker, 7, 2), c1219.Not(c1219.IsNumber(0)))), auditFailed, []string{"read !"}},
		"one of two conditions":   {program(c1219.Audit(c1219.ReadPartial(maker, 0, 1), both)), auditFailed, []string{"read m"}},
		"neither of two":          {program(c1219.Audit(c1219.ReadPartial(maker, 0, 1), c1219.Not(both))), auditFailed, []string{"read m"}},
		"a check with no rule":    {program(c1219.Audit(c1219.Read(maker), nil)), badValidation, []string{"read"}},
		"too long for a number":   {program(c1219.Audit(c1219.Read(largeMaker), c1219.IsNumber(0))), badValidation, []string{"read " + string(largeData)}},
		"an unknown procedure":    {program(c1219.Call(meter.StandardProcedure(99), nil)), refused, []string{"call result=6"}},
		"a patched procedure":     {verbose(c1219.PatchTime(1, 6), c1219.Call(echo, []byte("01234567"))), success, []string{"patch", "call result=0 0" + epochPatch + "7"}},
		"a patch is used once":    {verbose(c1219.PatchTime(0, 1), c1219.Call(echo, []byte("a")), c1219.Call(echo, []byte("b"))), success, []string{"patch", "call result=0 \x1b", "call result=0 b"}},
		"a patch is lost":         {verbose(c1219.PatchTime(0, 1), c1219.Delay(0), c1219.Call(echo, []byte("a"))), success, []string{"patch", "delay", "call result=0 a"}},
		"a patch that is too far": {program(c1219.PatchTime(math.MaxUint32, 2), c1219.Write(maker, []byte("a"))), invalid, []string{"write"}},
	} {
		t.Run(name, func(t *testing.T) {
			e, _ := inMemory()
			before := proto.Clone(tc.request)
			wantResponse(t, must(e.Run(t.Context(), tc.request)), tc.code, tc.results...)
			if !proto.Equal(tc.request, before) {
				t.Errorf("the request became %v", tc.request)
			}
		})
	}
}

func TestRetries(t *testing.T) {
	first := c1219.ReadPartial(maker, 0, 1)
	for name, tc := range map[string]struct {
		last    *c1219.Operation
		delay   *uint32
		expiry  *uint32
		code    c1219.ResultCode
		result  string
		retries uint32
		ends    time.Duration
	}{
		"an audit passes the third time": {last: c1219.Audit(first, c1219.IsNumber('p')), code: success, result: "read p", retries: 2, ends: 30 * time.Second},
		"an audit never passes":          {last: c1219.Audit(first, c1219.IsNumber(0)), delay: proto.Uint32(100), code: auditFailed, result: "read q", retries: 3, ends: 300 * time.Second},
		"a refusal, with no delay":       {last: c1219.Read(missing), delay: proto.Uint32(0), code: refused, result: "read refused=5", retries: 3},
		"the wrong meter":                {last: c1219.Compatibility(first, c1219.IsNumber('p')), code: incompatible, result: "read n"},
		"a malformed operation":          {last: new(c1219.Operation), code: invalid, result: "nil"},
		"expiry between attempts":        {last: c1219.Audit(first, c1219.IsNumber(0)), expiry: at(20 * time.Second), code: expired, result: "read o", retries: 1, ends: 20 * time.Second},
		"expiry during a delay":          {last: c1219.Delay(time.Hour), expiry: at(time.Minute), code: expired, result: "delay", ends: time.Minute},
	} {
		t.Run(name, func(t *testing.T) {
			e, m := inMemory()
			request := program(c1219.Call(count, nil), tc.last)
			request.NumRetries, request.RetryDelay, request.ExpiryTime = proto.Uint32(3), tc.delay, tc.expiry
			response := must(e.Run(t.Context(), request))
			wantResponse(t, response, tc.code, tc.result)
			if runs := uint32(m.table(maker)[0] - 'm'); runs != tc.retries+1 || response.GetNumRetriesUsed() != tc.retries ||
				response.GetStartTime() != *at(0) || response.GetEndTime() != *at(tc.ends) {
				t.Errorf("%d runs gave %v", runs, response)
			}
		})
	}
}

func TestSetTimeUsesTheLocation(t *testing.T) {
	e, m := inMemory()
	e.Location = time.FixedZone("", -6*3600)
	wantResponse(t, must(e.Run(t.Context(), program(c1219.SetTime()))), success)
	if got := m.table(meter.StandardTable(52))[:6]; got != "\x1b\x03\x03\x17\x06\x07" {
		t.Errorf("the clock shows %d", []byte(got))
	}
}

func TestReadLimit(t *testing.T) {
	e, _ := inMemory()
	all, whole := "read "+string(largeData), c1219.Read(largeMaker)
	wantResponse(t, must(e.Run(t.Context(), program(whole, whole))), success, all, all)
	wantResponse(t, must(e.Run(t.Context(), program(whole, whole, c1219.ReadPartial(maker, 0, 1)))), tooLarge, all, all, "read")
	wantResponse(t, must(e.Run(t.Context(), program(c1219.Read(maker), whole, whole))), tooLarge, "read maker's!", all, "read")
}

func TestResponseLimit(t *testing.T) {
	wide := c1219.Profile{TableTypes: map[c1219.TableType]int32{c1219.TableType_MFG_TBL: math.MaxInt32}}
	for _, profile := range []c1219.Profile{{}, wide} {
		for _, op := range []*c1219.Operation{c1219.ReadPartial(maker, 0, 1), c1219.Call(echo, make([]byte, 200))} {
			e, _ := inMemory()
			e.Profile = profile
			response := must(e.Run(t.Context(), verbose(slices.Repeat([]*c1219.Operation{op}, 3000)...)))
			packet, err := response.AppendWith(nil, profile)
			if response.GetResultCode() != tooLarge || err != nil || len(packet) < c1219.MaxMessageSize*2/3 {
				t.Errorf("got %v in %d bytes, %v", response.GetResultCode(), len(packet), err)
			}
		}
	}
}

func TestCancellation(t *testing.T) {
	write := c1219.Write(maker, []byte("too late"))
	waits, retries := program(write), program(c1219.Read(missing), write)
	waits.StartTime, retries.NumRetries = at(time.Hour), proto.Uint32(math.MaxUint32)
	for _, request := range []*c1219.Request{waits, retries, program(c1219.Delay(time.Hour), write)} {
		synctest.Test(t, func(t *testing.T) {
			time.Sleep(time.Until(epoch))
			ctx, cancel := context.WithTimeout(t.Context(), 100*time.Second)
			defer cancel()
			m := newMeter(meter.Format{}, nil)
			response, err := (&executor.Executor{Meter: m}).Run(ctx, request)
			if response != nil || !errors.Is(err, context.DeadlineExceeded) || time.Since(epoch) != 100*time.Second || m.table(maker) != "maker's!" {
				t.Errorf("%v: got %v, %v after %v", request, response, err, time.Since(epoch))
			}
		})
	}
}

// eightySteps rewrites a 10 KB table, and uses every action.
func eightySteps() (request *c1219.Request, table []byte) {
	table = noise(4, len(largeData))
	request = verbose(c1219.Compatibility(c1219.ReadPartial(meter.StandardTable(1), 0, 4), c1219.IsBytes([]byte("MWIR"))), c1219.Write(largeMaker, table), c1219.SetTime())
	table = slices.Clone(table)
	for offset := uint32(0); len(request.Operations) < 78; offset += 800 {
		request.Operations = append(request.Operations,
			c1219.PatchTime(0, 6), c1219.WritePartial(largeMaker, offset, []byte("......!")), c1219.SetBits(largeMaker, offset+6, 0x0f, 0x0b),
			c1219.Audit(c1219.ReadPartial(largeMaker, offset+6, 1), c1219.IsNumber('+')), c1219.Call(count, nil), c1219.Call(echo, table[offset+7:][:9]))
		copy(table[offset:], epochPatch+"+")
		if len(request.Operations) == 75 {
			request.Operations = append(request.Operations, c1219.Delay(time.Second), c1219.Read(maker), c1219.Read(standard))
		}
	}
	request.Operations = append(request.Operations, c1219.ReadPartial(largeMaker, 5000, 1000), c1219.Read(largeMaker))
	return request, table
}

func TestEightyStepsOverALossyPTY(t *testing.T) {
	request, table := eightySteps()
	if err := request.Validate(); err != nil || len(request.Operations) != 80 {
		t.Fatalf("%d operations, %v", len(request.Operations), err)
	}
	stopped := func() time.Time { return epoch }
	direct := executor.Executor{Meter: newMeter(meter.Format{}, stopped), Clock: &fakeClock{epoch}}
	want := must(direct.Run(t.Context(), request))
	if want.GetResultCode() != success || string(want.Results[79].TableData) != string(table) || string(want.Results[76].TableData) != "yaker's!" {
		t.Fatalf("in memory: %.600v", want.String())
	}

	near, far := lossy.PTY(t, lossy.Faults{Seed: 1, Drop: 0.0003, Corrupt: 0.0003})
	// Many retries, so that a busy machine only slows the test down.
	timing := c1218.Timing{Answer: 100 * time.Millisecond, Retries: 100, Idle: time.Minute}
	client, hangUp := connect(near, far, newMeter(meter.Format{}, stopped), c1218.ClientOptions{PacketSize: 256, TurnAround: -1, Timing: timing})
	defer hangUp()
	linked := executor.Executor{Meter: client, Clock: &fakeClock{epoch}, Progress: func(step executor.Step) {
		if step.Err != nil {
			t.Errorf("operation %d: %v", step.Index, step.Err)
		}
	}}
	if got := must(linked.Run(t.Context(), request)); !proto.Equal(got, want) {
		t.Errorf("over the pty: %.600v", got.String())
	}
	for _, end := range []*lossy.Line{near, far} {
		if dropped, corrupted := end.Harmed(); dropped == 0 || corrupted == 0 {
			t.Errorf("one direction had %d bytes dropped and %d corrupted", dropped, corrupted)
		}
	}
}
