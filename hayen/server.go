package hayen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"runtime/debug"
	"sync"
	"time"
)

const (
	defaultMaxConcurrent  = 64
	defaultHandlerTimeout = 30 * time.Second
)

// Request is a notification that a [Server] has received. A handler may keep it.
type Request struct {
	Notification *Notification
	RemoteAddr   net.Addr
	ReceivedAt   time.Time
}

// Handler stores notifications. It is called from many goroutines at once.
//
// A nil error acknowledges the notification, and the modem may then forget its
// samples. After an error or a panic the modem gets no answer, so it tries again.
// It also does so when an answer is lost: a handler must expect the same
// notification more than once.
//
// The commands go to the modem with the acknowledgement.
type Handler interface {
	ServeHayen(ctx context.Context, req *Request) (commands []string, err error)
}

// HandlerFunc makes a function a [Handler].
type HandlerFunc func(ctx context.Context, req *Request) (commands []string, err error)

// ServeHayen calls f.
func (f HandlerFunc) ServeHayen(ctx context.Context, req *Request) ([]string, error) {
	return f(ctx, req)
}

// Server answers modems. Only Handler is required. Its fields must not change while it serves.
//
// A damaged frame is answered with an error code. A datagram that is no Hayen
// notification, or is shorter than that answer, gets none.
type Server struct {
	Handler Handler
	// Params selects the checksums.
	Params Params
	// MaxConcurrent bounds the handlers that each call of Serve runs at once. Further
	// datagrams wait in the socket's buffer. The default is 64.
	MaxConcurrent int
	// HandlerTimeout is how long a handler's context lasts. The default is 30 seconds.
	HandlerTimeout time.Duration
	// Logger gets failures of the handler as errors, damaged frames as warnings and
	// other traffic as debug messages. The default is [slog.Default].
	Logger *slog.Logger
	// Now gives the time that modems are told. The default is [time.Now].
	Now func() time.Time
}

// ListenAndServe calls [Server.Serve] on a UDP socket at addr, and then closes it.
func (s *Server) ListenAndServe(ctx context.Context, addr string) error {
	conn, err := new(net.ListenConfig).ListenPacket(ctx, "udp", addr)
	if err != nil {
		return fmt.Errorf("hayen: %w", err)
	}
	defer conn.Close()
	return s.Serve(ctx, conn)
}

// Serve answers datagrams until ctx ends, which gives nil, or until reading fails.
// It returns once the notifications that it has read are handled and answered: the
// end of ctx does not cancel their handlers. It does not close conn.
func (s *Server) Serve(ctx context.Context, conn net.PacketConn) error {
	if err := s.check(); err != nil {
		return err
	}
	defer interruptReads(ctx, conn)()
	var handlers sync.WaitGroup
	defer handlers.Wait()

	slots := make(chan struct{}, cmp.Or(s.MaxConcurrent, defaultMaxConcurrent))
	buffer := make([]byte, readBufferSize)
	for ctx.Err() == nil {
		size, from, err := conn.ReadFrom(buffer)
		if err != nil {
			if ctx.Err() == nil {
				return fmt.Errorf("hayen: %w", err)
			}
			break
		}
		req := &Request{Notification: new(Notification), RemoteAddr: from, ReceivedAt: s.now()}
		if err := req.Notification.UnmarshalWith(buffer[:size], s.Params); err != nil {
			s.refuse(conn, from, buffer[:size], err)
			continue
		}
		slots <- struct{}{}
		handlers.Go(func() {
			defer func() { <-slots }()
			s.handle(context.WithoutCancel(ctx), conn, req)
		})
	}
	return nil
}

func (s *Server) check() error {
	switch {
	case s.Handler == nil:
		return errors.New("hayen: the server has no Handler")
	case s.MaxConcurrent < 0 || s.HandlerTimeout < 0:
		return errors.New("hayen: the server's MaxConcurrent or HandlerTimeout is negative")
	}
	_, err := new(Response).AppendWith(nil, s.Params)
	return err
}

// interruptReads makes reads fail once ctx has ended, until undo is called.
func interruptReads(ctx context.Context, conn net.PacketConn) (undo func()) {
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(interrupted)
		if conn.SetReadDeadline(time.Unix(1, 0)) != nil {
			conn.Close() // the only other way to end a read
		}
	})
	return func() {
		if !stop() {
			<-interrupted
			_ = conn.SetReadDeadline(time.Time{})
		}
	}
}

func (s *Server) refuse(conn net.PacketConn, from net.Addr, datagram []byte, cause error) {
	code, answer := refusal(datagram, cause)
	if !answer {
		s.logger().Debug("datagram ignored", "from", from, "size", len(datagram), "error", cause)
		return
	}
	s.logger().Warn("frame refused", "from", from, "code", code.String(), "error", cause)
	s.answer(conn, from, Response{ErrorCode: code})
}

func (s *Server) handle(ctx context.Context, conn net.PacketConn, req *Request) {
	// The handler may change the request.
	from, modem := req.RemoteAddr, req.Notification.ModemID
	response := Response{AcceptedSamples: uint16(req.Notification.SampleCount())}

	commands, err := s.callHandler(ctx, req)
	if err != nil {
		s.logger().ErrorContext(ctx, "notification not acknowledged", "from", from, "modem", modem, "error", err)
		return
	}
	// The samples are stored, and sending them again would not mend the commands.
	if err := response.SetCommands(commands...); err != nil {
		s.logger().ErrorContext(ctx, "commands not sent", "from", from, "modem", modem, "error", err)
	}
	s.answer(conn, from, response)
}

func (s *Server) callHandler(ctx context.Context, req *Request) (commands []string, err error) {
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(s.HandlerTimeout, defaultHandlerTimeout))
	defer cancel()
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return s.Handler.ServeHayen(ctx, req)
}

func (s *Server) answer(conn net.PacketConn, to net.Addr, response Response) {
	if err := s.send(conn, to, response); err != nil {
		s.logger().Error("answer not sent", "to", to, "error", err)
	}
}

func (s *Server) send(conn net.PacketConn, to net.Addr, response Response) error {
	if err := response.SetTime(s.now()); err != nil {
		return err
	}
	datagram, err := response.AppendWith(nil, s.Params)
	if err != nil {
		return err
	}
	_, err = conn.WriteTo(datagram, to)
	return err
}

func (s *Server) now() time.Time {
	if s.Now != nil {
		return s.Now()
	}
	return time.Now()
}

func (s *Server) logger() *slog.Logger { return cmp.Or(s.Logger, slog.Default()) }
