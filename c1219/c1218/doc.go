// Package c1218 speaks ANSI C12.18, the protocol of a meter's optical port, over
// any [io.ReadWriter]: a serial port, a pty or a socket.
//
// A [Client] is a [meter.Meter]. It opens a session when it needs one, keeps it
// through pauses, and deals with negotiation, long messages, retries, echo and
// busy meters. [Serve] is the other end: it offers any meter.Meter, such as a
// simulated one, to a client. [Packet] and [ScanPacket] decode captures.
//
// # Errors
//
// A meter's refusal wraps a [meter.ResponseCode]. A failure of the link is a
// [*meter.LinkError] that wraps [ErrSilence], [ErrNAK], [ErrGarbage] or the
// stream's own error. Neither ends the client: the next call opens a new session.
//
// # Streams
//
// The stream needs no deadlines, and this package never closes it. After a
// conversation that ended in order, no goroutine is left and no further byte is
// taken from the stream. After silence or cancellation a Read may still be
// waiting. It is ended through the stream's SetDeadline method if there is one,
// and otherwise ends when the stream is closed.
package c1218

//go:generate go run ../../cmd/meterwire-gen --out . ../../spec/c1218.yaml
