package meterwire

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"time"

	"github.com/meterwire/meterwire/internal/text/chirpevent"
	"github.com/meterwire/meterwire/internal/text/records"
	"github.com/meterwire/meterwire/internal/text/webhookjson"
)

// MaxWebhookBody is the longest webhook body that is parsed, in bytes: 1 MiB.
const MaxWebhookBody = webhookjson.MaxBody

var (
	// ErrNotUplink means that a webhook body is sound but carries nothing from the
	// meter: a join, an acknowledgement, a status event or a frame of MAC commands.
	// A webhook should answer it with success.
	ErrNotUplink = errors.New("not an uplink")
	// ErrEncrypted means that the network server has left the payload encrypted.
	ErrEncrypted = errors.New("payload is still encrypted")
	// ErrNoPort means that a filter or a template has left the port out of a body. It is
	// the one error that comes with the rest of the [Uplink], for a caller who knows the
	// port or needs none.
	ErrNoPort = errors.New("want a value, have none")
)

// Uplink is a packet as a LoRaWAN network server delivers it.
//
// When a server delivers a frame again, Device, Port, Payload, Counter and ReceivedAt
// are the same, or else Duplicate is set.
type Uplink struct {
	// Server is the kind of server that sent the body.
	Server NetworkServer
	// Device is the DevEUI in lower-case hex or, if the body has none, the server's
	// own ID of the device.
	Device string
	// Port is 0 if the server did not pass one on, as AWS can do.
	Port uint8
	// Payload may be empty.
	Payload []byte
	// Counter is the frame counter.
	Counter Optional[uint32]
	// ReceivedAt is in UTC, and zero if the body does not say.
	ReceivedAt time.Time
	// Simulated is set if someone entered the uplink in the server's console or API.
	// No meter sent it, so do not bill from it.
	Simulated bool
	// Duplicate is set if the server says that it has delivered this frame before.
	Duplicate bool
}

// ParseUplink reads a body that holds one uplink, from a webhook or an MQTT message of
// any [NetworkServer]. It tells the servers apart by their keys. The body is JSON, or
// one of ChirpStack's protobuf events.
//
// Other events that reach the same URL give [ErrNotUplink]. A body with several uplinks
// is an error, and needs [ParseUplinks]. Errors never quote the body, which can hold
// tokens, so they are safe to log.
func ParseUplink(body []byte) (Uplink, error) {
	uplink, result, found := Uplink{}, ErrNotUplink, false
	err := eachUplink(body, func(next Uplink, err error) bool {
		switch {
		case errors.Is(err, ErrNotUplink):
			if !found {
				result = err
			}
			return true
		case found && err == nil:
			uplink, result = Uplink{}, errors.New("webhook: body holds several uplinks: read it with ParseUplinks")
			return false
		case found:
			uplink, result = Uplink{}, fmt.Errorf("webhook: body holds several events: %s", err.Error())
			return false
		}
		uplink, result, found = next, err, true
		return err == nil || errors.Is(err, ErrNoPort)
	})
	if err != nil {
		return Uplink{}, err
	}
	return uplink, result
}

// ParseUplinks yields the uplinks of a body that may hold any number of them: all that
// [ParseUplink] reads, an array, a page from a server's API, or a log as for
// [ReadUplinks]. An item that cannot be read yields its error and loses no other.
// Events that are not uplinks yield nothing.
func ParseUplinks(body []byte) iter.Seq2[Uplink, error] {
	return func(yield func(Uplink, error) bool) {
		err := eachUplink(body, onlyUplinks(yield))
		switch {
		case err == nil:
		case records.HoldsJSON(body):
			ReadUplinks(bytes.NewReader(body))(yield)
		default:
			yield(Uplink{}, err)
		}
	}
}

// ReadUplinks yields the uplinks of a log as they arrive, in constant memory. The log is
// UTF-8 text with JSON bodies one after another, in arrays, or each after its topic as
// mosquitto_sub -v prints them. Each body is read as by [ParseUplinks], and may take up
// to [MaxWebhookBody] bytes. Errors start with the line. Only an error from r ends the log.
func ReadUplinks(r io.Reader) iter.Seq2[Uplink, error] {
	return func(yield func(Uplink, error) bool) {
		for record, err := range records.Split(r) {
			if err != nil {
				yield(Uplink{}, err)
				return
			}
			more := true
			visit := onlyUplinks(func(uplink Uplink, err error) bool {
				if err != nil {
					err = fmt.Errorf("%s: %w", record.Place(), err)
				}
				more = yield(uplink, err)
				return more
			})
			if err = record.Err; err == nil && !record.IsJSON {
				err = errors.New("the line holds no JSON body")
			} else if err == nil {
				err = eachUplink(record.Text, visit)
			}
			if err != nil {
				visit(Uplink{}, err)
			}
			if !more {
				return
			}
		}
	}
}

// visitor is given each event of a body, and returns false to stop.
type visitor = func(Uplink, error) bool

func onlyUplinks(yield visitor) visitor {
	return func(uplink Uplink, err error) bool { return errors.Is(err, ErrNotUplink) || yield(uplink, err) }
}

// eachUplink returns an error, and visits nothing, if the body is neither JSON nor protobuf.
func eachUplink(body []byte, visit visitor) error {
	root, err := webhookjson.Parse(body)
	if err == nil {
		defer root.Release()
		visitJSON(root, 0, visit)
		return nil
	}
	if len(body) <= MaxWebhookBody && visitProtobuf(body, visit) {
		return nil
	}
	return fmt.Errorf("webhook: %w", err)
}

// visitProtobuf reports false if the body is not one of ChirpStack's events.
func visitProtobuf(body []byte, visit visitor) bool {
	event, err := chirpevent.Parse(body)
	server := ServerChirpStackV4
	switch event.Version {
	case 0:
		return false
	case 3:
		server = ServerChirpStackV3
	}
	if err == nil && event.Port == 0 {
		err = ErrNotUplink
	} else if err == nil && event.Encrypted {
		err = ErrEncrypted
	}
	visit(server.from(Uplink{
		Device: event.Device, Port: event.Port, Payload: bytes.Clone(event.Payload),
		Counter: Some(event.Counter), ReceivedAt: event.Time,
	}, err))
	return true
}

// from names the server in the uplink or in the error.
func (s NetworkServer) from(uplink Uplink, err error) (Uplink, error) {
	uplink.Server = s
	if err == nil {
		return uplink, nil
	}
	if !errors.Is(err, ErrNoPort) {
		uplink = Uplink{}
	}
	return uplink, fmt.Errorf("%s webhook: %w", s, err)
}
