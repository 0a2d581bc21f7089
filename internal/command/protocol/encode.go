package protocol

import (
	"fmt"
	"slices"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// AppendPacket encodes a line that decode has printed, or the fields alone. If the
// error is a warning (see [cli.IsWarning]), the packet is good all the same.
func (s *Session) AppendPacket(dst, object []byte) ([]byte, error) {
	if in, ok := s.lines.guess(object); ok {
		if packet, err := s.encode(dst, in); err == nil {
			return packet, nil
		}
	}
	in, err := s.lines.parse(object)
	if err != nil {
		return nil, err
	}
	return s.encode(dst, in)
}

func (s *Session) encode(dst []byte, in line) ([]byte, error) {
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
	packet, err := s.Params.AppendBinary(m.Message, dst)
	if err == nil && s.Advise != nil {
		if advice := s.Advise(m.Message); advice != nil {
			err = cli.Warningf("%w", advice)
		}
	}
	return packet, err
}

// isLine reports whether object is a line that decode has printed.
func (s *Session) isLine(object []byte) bool {
	in, err := s.lines.parse(object)
	return err == nil && in.message.Exists()
}

// hasField reports whether any struct of the spec has a field of this name.
func (s *Session) hasField(name string) bool {
	return slices.ContainsFunc(s.Model.Structs, func(st *model.Struct) bool {
		return slices.ContainsFunc(st.Members(), func(f *model.Field) bool { return f.Name == name })
	})
}

func (s *Session) messageFor(in line) (namedMessage, error) {
	switch name := in.message.Text(); {
	case in.message.Exists() && s.chosen.Message != nil && string(name) != s.chosen.MessageName():
		return namedMessage{}, fmt.Errorf("the message is %s, but --message is %s", printable.Quote(string(name)), s.chosen.MessageName())
	case in.message.Exists():
		return s.lookUp(name)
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
