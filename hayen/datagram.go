package hayen

import (
	"errors"

	"github.com/meterwire/meterwire"
)

const (
	// maxUDPPayload is the most that can be sent over IPv4.
	maxUDPPayload = 65507
	// readBufferSize holds any datagram whole.
	readBufferSize = 1 << 16

	emptyResponseSize = 12
	// notificationTrailerSize is that of the CRC and the end byte.
	notificationTrailerSize = 3
)

// refusal returns the code that answers a datagram for which decoding gave err.
// Some datagrams must get no answer at all.
func refusal(datagram []byte, err error) (code ErrorCode, answer bool) {
	var fault *meterwire.Error
	switch {
	case !errors.As(err, &fault), fault.Field == "start", fault.Field == "payload_type":
		return 0, false
	case len(datagram) < emptyResponseSize:
		// The sender's address may be forged, so an answer must not amplify.
		return 0, false
	case isResponse(datagram):
		// Two servers would answer each other for ever.
		return 0, false
	case isShorterThanDeclared(datagram):
		return ErrorCodeTruncated, true
	case fault.Field == "end" && fault.Offset == len(datagram)-1:
		return 0, false
	case fault.Field == "crc16" && fault.Offset == len(datagram)-notificationTrailerSize:
		return ErrorCodeCRC, true
	}
	return ErrorCodeSize, true
}

func isResponse(datagram []byte) bool {
	return new(Response).UnmarshalWith(datagram, Params{BCC: BCCVariantWithStart}) == nil ||
		new(Response).UnmarshalWith(datagram, Params{BCC: BCCVariantWithoutStart}) == nil
}

// isShorterThanDeclared asks whether the payload fits once the trailer has its
// room. A fault inside the payload cannot hide the answer to that.
func isShorterThanDeclared(datagram []byte) bool {
	err := new(Notification).UnmarshalBinary(datagram[:len(datagram)-notificationTrailerSize])
	var fault *meterwire.Error
	return errors.As(err, &fault) && errors.Is(err, meterwire.ErrShort) && fault.Field == "payload"
}
