package readout

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/meter"
)

// ReadResponse is [Read] for the tables in an endpoint's response, such as that to
// one of [Programs]. The response's end time is the default of [Options.ReadAt].
//
// If the program failed, the error says so, and the readout has what came before the failure.
func ReadResponse(response *c1219.Response, options Options) (*Readout, error) {
	if end := response.GetEndTime(); options.ReadAt.IsZero() && end != 0 {
		options.ReadAt = time.Unix(int64(end), 0)
	}
	held := readsOf(response)
	r := newReader(context.Background(), held, options)
	if statuses := held.whole(profileStatusTable); len(statuses) > 0 {
		r.statusBefore = statuses[0].TableData
	}
	readout, err := r.run()
	if code := response.GetResultCode(); code != c1219.ResultCode_SUCCESS {
		failure := "the program ended with " + strings.ToLower(strings.TrimPrefix(code.String(), "PROGRAM_SEQUENCE_"))
		for _, result := range response.GetResults() {
			if table, ok := result.Table(); ok && refusalIn(result) != nil {
				failure += fmt.Sprintf(" at %v, where the %v; a program that is planned from this response allows for that", table, refusalIn(result))
			}
		}
		err = errors.Join(errors.New(failure), err)
	}
	return readout, err
}

// reads is a [TableReader] of the results that hold a table's data or its refusal, in their order.
type reads map[meter.Table][]*c1219.Result

func readsOf(responses ...*c1219.Response) reads {
	found := reads{}
	for _, response := range responses {
		for _, result := range response.GetResults() {
			table, ok := result.Table()
			if ok && result.GetAction() == c1219.Action_C1219_ACTION_READ && (result.TableData != nil || refusalIn(result) != nil) {
				found[table] = append(found[table], result)
			}
		}
	}
	return found
}

func refusalIn(result *c1219.Result) error {
	if code := result.GetC1218ResultCode(); code != 0 {
		return meter.ResponseCode(min(code, 255))
	}
	return nil
}

// whole returns the reads of a table that begin at its start.
func (t reads) whole(table meter.Table) []*c1219.Result {
	return slices.DeleteFunc(slices.Clone(t[table]), func(result *c1219.Result) bool { return result.GetOffset() != 0 })
}

func (t reads) Read(_ context.Context, table meter.Table) ([]byte, error) {
	found := t.whole(table)
	if len(found) == 0 {
		return nil, fmt.Errorf("read %v: %w", table, ErrNoTable)
	}
	result := found[len(found)-1]
	if err := refusalIn(result); err != nil {
		return nil, fmt.Errorf("read %v: %w", table, err)
	}
	return bytes.Clone(result.TableData), nil
}

func (t reads) ReadPartial(_ context.Context, table meter.Table, offset, length int) ([]byte, error) {
	for _, result := range slices.Backward(t[table]) {
		start := int64(offset) - int64(result.GetOffset())
		isWhole := result.GetOffset() == 0 && result.MaxLength == nil
		// A part that the meter cut short tells where the table ends.
		if refusalIn(result) == nil && start >= 0 && (isWhole || start+int64(length) <= int64(result.GetMaxLength())) {
			return bytes.Clone(part(result.TableData, int(start), length)), nil
		}
	}
	return nil, fmt.Errorf("read %v at offset %d: %w", table, offset, ErrNoTable)
}
