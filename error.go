package meterwire

import (
	"errors"
	"strconv"
)

// The kinds of [Error], for [errors.Is].
var (
	// ErrShort means that a packet, or a length-delimited part of it, ends too early.
	ErrShort = errors.New("packet too short")
	// ErrTrailing means that bytes are left after the last field of a packet or part.
	ErrTrailing = errors.New("trailing bytes")
	// ErrConstant means that a field with a fixed value holds another.
	ErrConstant = errors.New("wrong constant")
	// ErrChecksum means that a checksum does not match the bytes that it covers.
	ErrChecksum = errors.New("wrong checksum")
	// ErrRange means that a value is not allowed, or does not fit the wire.
	ErrRange = errors.New("value out of range")
	// ErrUnknownMessage means that a port, tag or product is not one that the spec describes.
	ErrUnknownMessage = errors.New("unknown message")
	// ErrJSON means that text is not the JSON form of the message.
	ErrJSON = errors.New("invalid JSON form")
)

// Error says why and where a message could not be decoded or encoded.
type Error struct {
	// Message is the package and message, such as "hayen.Notification". If no
	// message could be chosen it names the direction, such as "outpour.Uplink".
	Message string
	// Field is the path of the field, such as "payload.samples[3].forward".
	// It is empty if the fault is in the message as a whole.
	Field string
	// Offset counts bytes from the start of the packet. It is -1 if there is no
	// packet, as when reading JSON.
	Offset int
	// Reason describes the fault for people. Its wording may change.
	Reason string
	// Err is, or wraps, one of the kinds above.
	Err error
}

func (e *Error) Error() string {
	place := e.Message
	if place != "" && e.Field != "" {
		place += "."
	}
	place += e.Field
	if e.Offset >= 0 {
		if place != "" {
			place += " "
		}
		place += "at byte " + strconv.Itoa(e.Offset)
	}
	reason := e.Reason
	if reason == "" && e.Err != nil {
		reason = e.Err.Error()
	}
	if place == "" {
		return reason
	}
	return place + ": " + reason
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }
