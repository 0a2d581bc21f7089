package viewer

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// hexBytes is a packet that JSON has in hex.
type hexBytes []byte

func (b hexBytes) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, b), nil }

func (b *hexBytes) UnmarshalText(text []byte) (err error) {
	*b, err = hex.AppendDecode(nil, text)
	return err
}

type newPacket struct {
	Hex hexBytes `json:"hex"`
}

func (q *request) delivery(packet []byte) *protocol.Delivery {
	return &protocol.Delivery{Packet: packet, Origin: protocol.Origin{Port: q.chosen.Port, ReceivedAt: q.receivedAt}}
}

// edit changes one value of a packet.
func (q *request) edit() (*newPacket, error) {
	var form struct {
		Hex    hexBytes
		Target target
		Text   string
	}
	if err := json.NewDecoder(q.body).Decode(&form); err != nil {
		return nil, err
	}
	e, err := q.editor(q.delivery(form.Hex))
	if err != nil {
		return nil, err
	}
	packet, err := e.apply(form.Target, form.Text)
	return &newPacket{packet}, err
}

// encode makes a packet of the JSON form of the chosen message, as the command encode does.
func (q *request) encode() (*newPacket, error) {
	object, err := io.ReadAll(q.body)
	if err != nil {
		return nil, err
	}
	packet, err := q.session.AppendPacket(nil, object)
	if cli.IsWarning(err) {
		err = nil // the packet's own view has it
	}
	return &newPacket{packet}, err
}

// follow returns the spec's own way to read a packet, under the parameters that the session has.
// With an error from dispatch it still returns the codec.
func (q *request) follow(d *protocol.Delivery) (*engine.Codec, *model.Struct, error) {
	if len(d.Packet) > maxEditSize {
		return nil, nil, fmt.Errorf("the packet is longer than %d KiB", maxEditSize>>10)
	}
	s, codec := q.session, q.version.codec
	_, _ = s.Decode(d) // this sets the port's parameter
	for _, setting := range q.chosen.Params {
		name, text, _ := strings.Cut(setting, "=")
		codec, _ = codec.Set(name, text) // the session has accepted it
	}
	for _, p := range s.Model.Params {
		codec = codec.WithParam(p, s.Params.Get(p))
	}
	layout, direction := s.Route()
	if layout != nil {
		return codec, layout, nil
	}
	if s.Model.Dispatch(direction) == nil {
		return nil, nil, errors.New("the spec does not describe this message")
	}
	layout, selected, err := codec.Select(direction, d.Port.Value, d.Packet)
	if err != nil {
		return codec, nil, err
	}
	return selected, layout, nil
}

// editableJSON returns a message's JSON form without the computed fields, which would contradict an edit.
func editableJSON(msg meterwire.Message, computed map[string]bool) string {
	form, err := msg.AppendJSON(nil)
	if err != nil {
		return ""
	}
	root, err := new(jsonscan.Parser).Parse(form)
	var out bytes.Buffer
	if err != nil || json.Indent(&out, appendWithout(nil, root, "", computed), "", "  ") != nil {
		return ""
	}
	return out.String()
}

func appendWithout(dst []byte, v jsonscan.Value, path string, omit map[string]bool) []byte {
	raw := v.Raw()
	if v.Kind() != jsonscan.Object && v.Kind() != jsonscan.Array {
		return append(dst, raw...)
	}
	dst = append(dst, raw[0])
	for i, member := range v.Members() {
		inner := engine.Index(path, i)
		if v.Kind() == jsonscan.Object {
			if inner = engine.Join(path, string(member.Key())); omit[inner] {
				continue
			}
			dst = append(strconv.AppendQuote(dst, string(member.Key())), ':')
		}
		dst = append(appendWithout(dst, member, inner, omit), ',')
	}
	return append(bytes.TrimSuffix(dst, []byte(",")), raw[len(raw)-1])
}
