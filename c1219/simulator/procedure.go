package simulator

import (
	"bytes"
	"context"
	"fmt"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// Call runs a procedure, and leaves it and its result in tables 7 and 8 under
// the next sequence number.
func (m *Meter) Call(ctx context.Context, procedure meter.Procedure, parameters []byte) ([]byte, error) {
	if _, err := procedure.ID(); err != nil {
		return nil, err
	}
	m.running.Lock()
	defer m.running.Unlock()
	response, err := m.run(ctx, &tables.ProcedureRequest{
		Procedure:  tables.ProcedureID{Number: procedure.Number, Manufacturer: procedure.Manufacturer},
		Sequence:   m.sequence + 1,
		Parameters: bytes.Clone(parameters),
	})
	if err != nil {
		return nil, fmt.Errorf("procedure %v: %w", procedure, err)
	}
	if result := meter.ProcedureResult(response.Result); result != meter.ProcedureDone {
		return nil, &meter.ProcedureError{Procedure: procedure, Result: result, Data: response.Data}
	}
	return response.Data, nil
}

func (m *Meter) writeRequest(ctx context.Context, data []byte) error {
	var request tables.ProcedureRequest
	if request.UnmarshalWith(data, m.format.Params()) != nil {
		return meter.ErrOperationNotPossible
	}
	m.running.Lock()
	defer m.running.Unlock()
	_, err := m.run(ctx, &request)
	return err
}

func (m *Meter) run(ctx context.Context, request *tables.ProcedureRequest) (*tables.ProcedureResponse, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	requestData, err := request.AppendWith(nil, m.format.Params())
	if err != nil {
		return nil, err
	}
	m.replace(requestTable, requestData)
	m.sequence = request.Sequence

	id := request.Procedure
	result, data := meter.ProcedureUnknown, []byte(nil)
	if run, ok := m.procedures[meter.Procedure{Manufacturer: id.Manufacturer, Number: id.Number}]; ok {
		result, data = run(request.Parameters)
	}
	response := &tables.ProcedureResponse{Procedure: id, Sequence: request.Sequence, Result: uint8(result), Data: bytes.Clone(data)}
	if id.Selector == tables.SelectorNever || id.Selector == tables.SelectorOnException && result == meter.ProcedureDone {
		return response, nil
	}
	responseData, err := response.AppendWith(nil, m.format.Params())
	if err != nil {
		return nil, err
	}
	m.replace(responseTable, responseData)
	return response, nil
}

func (m *Meter) replace(id meter.Table, data []byte) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.tables[id] = Table{Data: data, ReadOnly: m.tables[id].ReadOnly}
}
