// Package chirpevent reads ChirpStack's events in protobuf. A program that imports only
// a codec must not link the protobuf library, and a few fields need little of it.
package chirpevent

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"math"
	"time"
)

// Event is any event about a device.
type Event struct {
	// Version is ChirpStack's: 3 or 4.
	Version int
	// Device is the DevEUI in lower-case hex.
	Device string
	// Port is 0 unless the event is an uplink for the application, as the rest are.
	Port uint8
	// Payload refers to the body.
	Payload   []byte
	Counter   uint32
	Time      time.Time
	Encrypted bool
}

// layout gives the numbers of UplinkEvent's fields. A body does not name its event, but
// no other has a whole number in the port's field.
type layout struct {
	time, counter, port, payload, joinServerContext int
}

var layouts = map[int]layout{
	3: {time: 16, counter: 9, port: 10, payload: 11},
	4: {time: 2, counter: 7, port: 8, payload: 10, joinServerContext: 15},
}

// Parse reads one event. If the body is not ChirpStack's, the Version is 0.
func Parse(body []byte) (Event, error) {
	m := split(body)
	var e Event
	if e.Version, e.Device = identify(&m); e.Version == 0 {
		return Event{}, nil
	}
	at := layouts[e.Version]
	port, counter := m.fields[at.port], m.fields[at.counter]
	switch {
	// mosquitto_sub ends what it prints with a line break.
	case len(m.rest) > 0 && string(m.rest) != "\n", m.fields[at.time].repeated, port.repeated && port.number != 0:
		return e, errors.New("the protobuf is cut short, or is several events with nothing to part them: give one at a time, or set the integration to JSON")
	case port.number == 0:
		return e, nil
	case port.number > math.MaxUint8 || counter.number > math.MaxUint32:
		return e, errors.New("the protobuf's f_port or f_cnt is too large")
	}
	e.Port, e.Counter, e.Payload = uint8(port.number), uint32(counter.number), m.fields[at.payload].bytes
	e.Encrypted = m.fields[at.joinServerContext].present
	if stamp := m.fields[at.time]; stamp.present {
		const year10000 = 253402300800
		t := split(stamp.bytes)
		seconds, nanos := t.fields[1].number, t.fields[2].number
		if len(t.rest) > 0 || seconds >= year10000 || nanos >= 1e9 {
			return e, errors.New("the protobuf's time is not valid")
		}
		if seconds > 0 {
			e.Time = time.Unix(int64(seconds), int64(nanos)).UTC()
		}
	}
	return e, nil
}

// identify knows an event by where it has the DevEUI.
func identify(m *message) (version int, device string) {
	const applicationID, devEUIv3, devEUIv4, euiSize = 1, 4, 8, 8
	for _, deviceInfo := range []int{3, 2} { // a log event has it in field 2
		info := split(m.fields[deviceInfo].bytes)
		if eui, err := hex.AppendDecode(nil, info.fields[devEUIv4].bytes); err == nil && len(eui) == euiSize && len(info.rest) == 0 {
			return 4, hex.EncodeToString(eui)
		}
	}
	if eui := m.fields[devEUIv3].bytes; len(eui) == euiSize && m.fields[applicationID].number != 0 {
		return 3, hex.EncodeToString(eui)
	}
	return 0, ""
}

// message holds the last value of each field with a low number.
type message struct {
	fields [17]field
	// rest starts at the first field that is malformed.
	rest []byte
}

type field struct {
	present, repeated bool
	number            uint64 // of a varint
	bytes             []byte // of a field with a length
}

func split(data []byte) (m message) {
	for len(data) > 0 {
		id, f, size := cutField(data)
		if size == 0 {
			break
		}
		if id < uint64(len(m.fields)) {
			f.present, f.repeated = true, m.fields[id].present
			m.fields[id] = f
		}
		data = data[size:]
	}
	m.rest = data
	return m
}

// cutField reads the field that data starts with. Its size is 0 if it is malformed.
func cutField(data []byte) (id uint64, f field, size int) {
	const varint, fixed64, withLength, fixed32 = 0, 1, 2, 5
	tag, size := binary.Uvarint(data)
	if size <= 0 || tag>>3 == 0 {
		return 0, field{}, 0
	}
	value, n := binary.Uvarint(data[size:])
	switch kind, left := tag&7, len(data)-size; {
	case kind == varint && n > 0:
		return tag >> 3, field{number: value}, size + n
	case kind == withLength && n > 0 && value <= uint64(left-n):
		return tag >> 3, field{bytes: data[size+n:][:value]}, size + n + int(value)
	case kind == fixed64 && left >= 8:
		return tag >> 3, field{}, size + 8
	case kind == fixed32 && left >= 4:
		return tag >> 3, field{}, size + 4
	}
	return 0, field{}, 0
}
