package c12cmd

import (
	"fmt"
	"io"
	"time"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/executor"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// progress tells how a program is getting on. It shows no data that is written,
// because a table may hold a password.
type progress struct {
	w        io.Writer
	request  *c1219.Request
	location *time.Location
}

func (p progress) waitingUntil(start time.Time) {
	fmt.Fprintf(p.w, "waiting until %s\n", start.In(p.location).Format(time.RFC3339))
}

func (p progress) step(step executor.Step) {
	outcome := "ok"
	if step.Err != nil {
		outcome = "failed: " + printable.Text(step.Err.Error())
	} else if step.Warning != "" {
		outcome = "warning: " + printable.Text(step.Warning)
	}
	fmt.Fprintf(p.w, "%d/%d %s: %s\n", step.Index+1, len(p.request.Operations), describeStep(step), outcome)
	if !step.RetryAt.IsZero() {
		fmt.Fprintf(p.w, "retry %d of %d in %v\n", step.Retry+1, p.request.GetNumRetries(), max(time.Until(step.RetryAt), 0).Round(time.Second))
	}
}

// describeStep words a well-formed operation, starting with its name in a program.
func describeStep(step executor.Step) string {
	op := step.Operation
	table, _ := op.Table()
	part := table.String()
	if !op.Full() {
		part = fmt.Sprintf("%v offset %d length %d", table, op.GetOffset(), op.GetMaxLength())
	}
	switch op.GetAction() {
	case c1219.Action_C1219_ACTION_WRITE:
		return "write " + part
	case c1219.Action_C1219_READ_MODIFY_BITFIELD_WRITE:
		return fmt.Sprintf("set_bits %v offset %d", table, op.GetOffset())
	case c1219.Action_C1219_ACTION_PROCEDURE:
		procedure, _ := op.Procedure()
		return "call " + procedure.String()
	case c1219.Action_C1219_SET_TIME:
		if step.TimeSet.IsZero() {
			return "set_time"
		}
		return "set_time in " + step.TimeSet.Location().String()
	case c1219.Action_C1219_DELAY:
		return fmt.Sprint("delay ", time.Duration(op.GetDelayMsec())*time.Millisecond)
	case c1219.Action_C1219_PATCH:
		return "patch_time"
	case c1219.Action_C1219_ACTION_READ, c1219.Action_C1219_ACTION_NIL:
	}
	switch op.GetActionType() {
	case c1219.ActionType_C1219_ACTION_TYPE_COMPATIBILITY_TEST:
		return "compatibility " + part
	case c1219.ActionType_C1219_ACTION_TYPE_AUDIT_TEST:
		return "audit " + part
	case c1219.ActionType_C1219_ACTION_TYPE_PROGRAM_AND_READ, c1219.ActionType_C1219_ACTION_TYPE_NIL:
	}
	return "read " + part
}
