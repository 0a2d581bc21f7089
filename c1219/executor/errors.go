package executor

import (
	"fmt"

	"github.com/meterwire/meterwire/c1219"
)

// Error is a failure with the result code that the protocol has for it.
type Error struct {
	Code c1219.ResultCode
	Err  error
}

func (e *Error) Error() string { return e.Err.Error() }

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

func failf(code c1219.ResultCode, format string, args ...any) *Error {
	return &Error{code, fmt.Errorf(format, args...)}
}

// Short names for the result codes.
const (
	codeSuccess           = c1219.ResultCode_SUCCESS
	codeFailure           = c1219.ResultCode_FAILURE
	codeUndecodable       = c1219.ResultCode_PROGRAM_SEQUENCE_OPERATION_DECODE_FAILURE
	codeInvalidOperation  = c1219.ResultCode_PROGRAM_SEQUENCE_INVALID_OPERATION
	codeExpired           = c1219.ResultCode_PROGRAM_SEQUENCE_TIME_EXPIRE
	codeIncompatible      = c1219.ResultCode_PROGRAM_SEQUENCE_COMPATIBILITY_FAILURE
	codeAuditFailed       = c1219.ResultCode_PROGRAM_SEQUENCE_AUDIT_FAILURE
	codeInvalidValidation = c1219.ResultCode_PROGRAM_SEQUENCE_VALIDATION_DECODE_FAILURE
	codeTooManyRestarts   = c1219.ResultCode_PROGRAM_SEQUENCE_NUM_EXCEPTION_RETRIES_EXCEEDED
	codeRefused           = c1219.ResultCode_PROGRAM_SEQUENCE_COMPLETED_WITH_OPERATION_LEVEL_FAILURE
	codeRequestStore      = c1219.ResultCode_C1219REQ_NVM_ACCESS_FAILURE
	codeResponseStore     = c1219.ResultCode_C1219RSP_NVM_ACCESS_FAILURE
	codeTooLarge          = c1219.ResultCode_C1219RSP_BUFFER_ALLOCATION_FAILURE
	codeCorrupt           = c1219.ResultCode_DL_RESUMABLE_STREAM_MSG_INTEGRITY_FAILURE
	codeUnknownID         = c1219.ResultCode_DL_RESUMABLE_STREAM_INVALID_MSG_ID
	codeSendFailed        = c1219.ResultCode_UL_RESUMABLE_STREAM_START_FAILURE
)

// mayPassLater reports whether another attempt could end differently.
func mayPassLater(code c1219.ResultCode) bool {
	return code == codeFailure || code == codeRefused || code == codeAuditFailed
}
