package meter

import "strconv"

// ResponseCode is a meter's reason for refusing a request: a C12.18 response
// code other than 0. Match one with errors.Is, or any with errors.As.
type ResponseCode uint8

// The response codes that C12.18 defines.
const (
	ErrRejected             ResponseCode = 1  // err
	ErrServiceNotSupported  ResponseCode = 2  // sns
	ErrInsufficientSecurity ResponseCode = 3  // isc
	ErrOperationNotPossible ResponseCode = 4  // onp
	ErrInappropriateAction  ResponseCode = 5  // iar
	ErrBusy                 ResponseCode = 6  // bsy
	ErrDataNotReady         ResponseCode = 7  // dnr
	ErrDataLocked           ResponseCode = 8  // dlk
	ErrRenegotiate          ResponseCode = 9  // rno
	ErrInvalidSequence      ResponseCode = 10 // isss
)

var responseTexts = [...]string{
	ErrRejected:             "err (request rejected)",
	ErrServiceNotSupported:  "sns (service not supported)",
	ErrInsufficientSecurity: "isc (insufficient security clearance)",
	ErrOperationNotPossible: "onp (operation not possible)",
	ErrInappropriateAction:  "iar (inappropriate action requested)",
	ErrBusy:                 "bsy (device busy)",
	ErrDataNotReady:         "dnr (data not ready)",
	ErrDataLocked:           "dlk (data locked)",
	ErrRenegotiate:          "rno (renegotiate request)",
	ErrInvalidSequence:      "isss (invalid service sequence state)",
}

func (c ResponseCode) Error() string {
	if c > 0 && int(c) < len(responseTexts) {
		return "meter answered " + responseTexts[c]
	}
	return "meter answered with response code " + strconv.Itoa(int(c))
}

// ProcedureResult is the outcome of a procedure, as table 8 reports it.
type ProcedureResult uint8

// The procedure results that C12.19 defines.
const (
	ProcedureDone          ProcedureResult = 0
	ProcedureNotFinished   ProcedureResult = 1
	ProcedureBadParameter  ProcedureResult = 2
	ProcedureConflict      ProcedureResult = 3
	ProcedureBadTiming     ProcedureResult = 4
	ProcedureNotAuthorized ProcedureResult = 5
	ProcedureUnknown       ProcedureResult = 6
)

var procedureTexts = [...]string{
	ProcedureDone:          "done",
	ProcedureNotFinished:   "not finished",
	ProcedureBadParameter:  "bad parameter",
	ProcedureConflict:      "conflict with the meter's setup",
	ProcedureBadTiming:     "not possible at this time",
	ProcedureNotAuthorized: "not authorized",
	ProcedureUnknown:       "unknown procedure",
}

func (r ProcedureResult) String() string {
	if int(r) < len(procedureTexts) {
		return procedureTexts[r]
	}
	return "result " + strconv.Itoa(int(r))
}

// ProcedureError reports a procedure that the meter took but did not complete.
type ProcedureError struct {
	Procedure Procedure
	Result    ProcedureResult
	// Data is the response data that came with the result, if any.
	Data []byte
}

func (e *ProcedureError) Error() string {
	return "procedure " + e.Procedure.String() + ": " + e.Result.String()
}

// LinkError reports that no usable answer came from the meter. A write or
// procedure that fails so may still have taken effect.
type LinkError struct {
	// Err is the cause, such as silence or garbage on the line.
	Err error
}

func (e *LinkError) Error() string {
	if e.Err == nil {
		return "meter link failed"
	}
	return "meter link: " + e.Err.Error()
}

// Unwrap returns e.Err.
func (e *LinkError) Unwrap() error { return e.Err }
