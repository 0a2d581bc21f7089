package cli

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func newEncode() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "encode PROTOCOL [JSON]",
		Short: "Print the packets for JSON messages, in hex",
		Long: `Print the packet for each message as one line of hex.

JSON is what decode prints, {"message":"NAME","fields":{...}}, or with --message
the fields alone. Without it, standard input is read. Constants, lengths and
checksums are filled in. A value that does not fit is an error, never rounded.

` + protocolHelp(),
		Example: encodeExamples,
	}
	flags := addTargetFlags(cmd, "the JSON")
	flags.own = deferFlags(cmd.Flags(), false)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		t, err := flags.open(cmd, args[0], false)
		if err != nil {
			return err
		}
		b := &batch{cmd: cmd, out: newOutput(cmd.OutOrStdout()), args: args[1:]}
		return b.run(func(r record) error {
			if !r.isJSON {
				return errors.New(`want a JSON object, such as {"message":"NAME","fields":{...}}`)
			}
			packet, err := t.encode(r.text)
			switch {
			case err != nil:
				return err
			case len(packet) == 0:
				b.out.writeLine([]byte(`""`)) // decode would skip an empty line
			default:
				b.out.writeLine(hex.AppendEncode(nil, packet))
			}
			return nil
		})
	}
	return cmd
}

const encodeExamples = `  meterwire encode outpour --downlink '{"message":"Activate","fields":{"message_number":7}}'
  meterwire encode volumeter --message KeepAlive '{"sensors":10,"battery":"low","ticks":[0,1443,0,8782051]}'
  meterwire encode hayen --downlink '{"error_code":"none","accepted_samples":24,"time":"2024-03-05T10:00:00Z","command":""}'
  meterwire decode h2odegree --port 212 00008d143f24e244e80e22 | meterwire encode h2odegree`

func (t *target) encode(object []byte) ([]byte, error) {
	in, err := parseLine(object)
	if err != nil {
		return nil, err
	}
	if in.lacks != "" && !t.hasField(keyMessage) && !t.hasField(keyFields) {
		return nil, fmt.Errorf(`the JSON has no %q: write {"message":"NAME","fields":{...}}`, in.lacks)
	}
	m, err := t.messageFor(in)
	if err != nil {
		return nil, err
	}
	if !in.port.Present {
		in.port = t.port
	}
	if err := t.usePort(m, in.port); err != nil {
		return nil, err
	}
	if err := m.UnmarshalJSON(in.fields); err != nil {
		return nil, err
	}
	return t.params.appendBinary(m.Message, nil)
}

// hasField reports whether any struct of the spec has a field of this name.
func (t *target) hasField(name string) bool {
	return slices.ContainsFunc(t.model.Structs, func(st *model.Struct) bool {
		return slices.ContainsFunc(st.Members(), func(f *model.Field) bool { return f.Name == name })
	})
}

func (t *target) messageFor(in line) (namedMessage, error) {
	switch {
	case in.message.Present && t.chosen.Message != nil && in.message.Value != t.chosen.MessageName():
		return namedMessage{}, fmt.Errorf("the message is %.60q, but --message is %s", in.message.Value, t.chosen.MessageName())
	case in.message.Present:
		return t.lookUp(in.message.Value)
	case t.chosen.Message != nil:
		return t.chosen, nil
	}
	direction := t.direction
	if t.dispatcher() == nil {
		direction = model.FreeStanding
	}
	if only, ok := t.onlyMessage(direction); ok {
		return only, nil
	}
	return namedMessage{}, fmt.Errorf(`the JSON needs "message" and "fields", or else give --message with one of %s`, t.messageNames())
}

// line is what encode needs of a line that decode has printed.
type line struct {
	message meterwire.Optional[string]
	fields  json.RawMessage
	port    port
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
			in.port = number.port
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
