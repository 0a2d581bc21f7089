package protocol

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// Encode returns the packet for a line that decode has printed, or for the fields alone.
func (s *Session) Encode(object []byte) ([]byte, error) {
	in, err := parseLine(object)
	if err != nil {
		return nil, err
	}
	if in.lacks != "" && !s.hasField(keyMessage) && !s.hasField(keyFields) {
		return nil, fmt.Errorf(`the JSON has no %q: write {"message":"NAME","fields":{...}}`, in.lacks)
	}
	m, err := s.messageFor(in)
	if err != nil {
		return nil, err
	}
	if !in.port.Present {
		in.port = s.port
	}
	if err := s.usePort(m, in.port); err != nil {
		return nil, err
	}
	if err := m.UnmarshalJSON(in.fields); err != nil {
		return nil, err
	}
	return s.Params.AppendBinary(m.Message, nil)
}

// hasField reports whether any struct of the spec has a field of this name.
func (s *Session) hasField(name string) bool {
	return slices.ContainsFunc(s.Model.Structs, func(st *model.Struct) bool {
		return slices.ContainsFunc(st.Members(), func(f *model.Field) bool { return f.Name == name })
	})
}

func (s *Session) messageFor(in line) (namedMessage, error) {
	switch {
	case in.message.Present && s.chosen.Message != nil && in.message.Value != s.chosen.MessageName():
		return namedMessage{}, fmt.Errorf("the message is %.60q, but --message is %s", in.message.Value, s.chosen.MessageName())
	case in.message.Present:
		return s.lookUp(in.message.Value)
	case s.chosen.Message != nil:
		return s.chosen, nil
	}
	direction := s.direction
	if s.dispatcher() == nil {
		direction = model.FreeStanding
	}
	if only, ok := s.onlyMessage(direction); ok {
		return only, nil
	}
	return namedMessage{}, fmt.Errorf(`the JSON needs "message" and "fields", or else give --message with one of %s`, s.messageNames())
}

// line is what encode needs of a line that decode has printed.
type line struct {
	message meterwire.Optional[string]
	fields  json.RawMessage
	port    Port
	// lacks is "message" or "fields", if the object has just the other.
	lacks string
}

// parseLine takes an object that lacks "message" or "fields" for the fields themselves.
func parseLine(object []byte) (line, error) {
	members, repeated, err := jsonMembers(object)
	if err != nil {
		return line{}, err
	}
	switch hasMessage, hasFields := members[keyMessage] != nil, members[keyFields] != nil; {
	case !hasMessage && !hasFields:
		return line{fields: object}, nil
	case !hasMessage:
		return line{fields: object, lacks: keyMessage}, nil
	case !hasFields:
		return line{fields: object, lacks: keyFields}, nil
	}
	if repeated != "" {
		return line{}, fmt.Errorf("the key %.60q is repeated", repeated)
	}
	in := line{fields: members[keyFields]}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		switch value := members[key]; key {
		case keyMessage:
			if in.message.Present = json.Unmarshal(value, &in.message.Value) == nil; !in.message.Present {
				return line{}, errors.New(`"message" must be a string`)
			}
		case keyPort:
			var number portFlag
			if err := number.Set(string(value)); err != nil {
				return line{}, fmt.Errorf(`"port": %w`, err)
			}
			in.port = number.Port
		case keyFields, keyDevice, keyReceivedAt:
		default:
			return line{}, fmt.Errorf(`unknown key %.60q beside "message" and "fields"`, key)
		}
	}
	return in, nil
}

// jsonMembers also returns a key that is repeated, which json.Unmarshal would let pass.
func jsonMembers(object []byte) (members map[string]json.RawMessage, repeated string, err error) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if _, err := decoder.Token(); err != nil {
		return nil, "", err
	}
	members = map[string]json.RawMessage{}
	for decoder.More() {
		token, err := decoder.Token()
		if err != nil {
			return nil, "", err
		}
		key, _ := token.(string)
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return nil, "", err
		}
		if members[key] != nil {
			repeated = key
		}
		members[key] = value
	}
	return members, repeated, nil
}
