package c1218

import (
	"context"
	"errors"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/c1218/internal/psem"
	"github.com/meterwire/meterwire/c1219/meter"
)

// respond carries out a request and returns the response.
func (s *server) respond(ctx context.Context, data []byte) ([]byte, error) {
	var body []byte
	request, err := psem.DecodeDownlink(data)
	if errors.Is(err, meterwire.ErrUnknownMessage) {
		err = meter.ErrServiceNotSupported
	} else if err == nil {
		s.link.trace.request(received, request)
		body, err = s.carryOut(ctx, request)
	}
	response := psem.Response{Body: body}
	if err != nil {
		response = psem.Response{Code: responseCode(err)}
	}
	s.link.trace.response(sent, response.Code)
	return response.MarshalBinary()
}

func responseCode(err error) psem.Code {
	const lastCode = 31 // higher numbers are requests
	var code meter.ResponseCode
	if errors.As(err, &code) && code > 0 && code <= lastCode {
		return psem.Code(code)
	}
	return psem.CodeErr
}

// allows reports whether a request is in order in this state.
func (s state) allows(request psem.Downlink) bool {
	switch request.(type) {
	case *psem.Terminate:
		return true
	case *psem.Ident:
		return s == stateBase
	case *psem.Negotiate, *psem.Logon:
		return s == stateIdentified
	case *psem.Wait:
		return s != stateBase
	}
	return s == stateSession
}

func (s *server) carryOut(ctx context.Context, request psem.Downlink) ([]byte, error) {
	if !s.state.allows(request) {
		return nil, meter.ErrInvalidSequence
	}
	switch r := request.(type) {
	case *psem.Ident:
		s.state = stateIdentified
		return (&psem.Identity{Version: 1}).MarshalBinary()
	case *psem.Negotiate:
		return s.negotiate(r)
	case *psem.Logon:
		s.state, s.admitted = stateSession, !s.password.isSet()
	case *psem.Security:
		if s.admitted = s.password.admits(r.Password); !s.admitted {
			return nil, meter.ErrRejected
		}
	case *psem.Wait:
		s.idle = max(s.idle, time.Duration(r.Seconds)*time.Second)
	case *psem.Logoff:
		s.state = stateIdentified
	case *psem.Terminate:
		s.reset()
	default:
		return s.accessTable(ctx, request)
	}
	return nil, nil
}

// negotiate never grants another speed, since a stream has none to change.
func (s *server) negotiate(request *psem.Negotiate) ([]byte, error) {
	granted := sizes{int(request.PacketSize), int(request.Packets)}.limitedTo(s.limits)
	if !granted.usable() {
		return nil, meter.ErrRejected
	}
	s.agreed = granted
	baud := psem.BaudRate9600
	if s.link.timing.Baud != standardBaud {
		baud = psem.BaudExternal
	}
	grant := psem.Grant{PacketSize: uint16(granted.packetSize), Packets: uint8(granted.packets), Baud: meterwire.Some(baud)}
	return grant.MarshalBinary()
}

func (s *server) accessTable(ctx context.Context, request psem.Downlink) ([]byte, error) {
	if !s.admitted {
		return nil, meter.ErrInsufficientSecurity
	}
	switch r := request.(type) {
	case *psem.Read:
		return s.tableData(s.meter.Read(ctx, tableOf(r.Table)))
	case *psem.ReadPartial:
		// A count of 0 asks for the rest of the table.
		return s.tableData(s.meter.ReadPartial(ctx, tableOf(r.Table), int(r.Offset), positiveOr(int(r.Count), meter.MaxLength)))
	case *psem.Write:
		return nil, s.meter.Write(ctx, tableOf(r.Table), r.Contents.Data)
	case *psem.WritePartial:
		return nil, s.meter.WritePartial(ctx, tableOf(r.Table), int(r.Offset), r.Contents.Data)
	}
	return nil, meter.ErrServiceNotSupported
}

func (s *server) tableData(data []byte, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	if len(data) > s.link.sizes.maxRead() {
		return nil, meter.ErrOperationNotPossible
	}
	return (&psem.TableData{Data: data}).MarshalBinary()
}
