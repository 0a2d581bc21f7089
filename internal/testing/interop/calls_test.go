package interop

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// call is one call to a script. Its input is JSON.
type call struct {
	function, input string
	// want is the result as JSON, or else the start of its only error.
	want string
	// mayRefuseNumber allows the error for a number that is too large to be exact.
	mayRefuseNumber bool
}

func (c call) accepts(result []byte) bool {
	var refusal struct{ Errors, Warnings []string }
	decoder := json.NewDecoder(bytes.NewReader(result))
	decoder.DisallowUnknownFields()
	if decoder.Decode(&refusal) != nil || len(refusal.Errors) != 1 {
		return sameJSON(result, []byte(c.want))
	}
	return strings.HasPrefix(refusal.Errors[0], c.want) ||
		c.mayRefuseNumber && strings.HasSuffix(refusal.Errors[0], "give it as a string")
}

// sameJSON compares numbers as doubles, bit for bit, and keys in their order.
func sameJSON(a, b []byte) bool {
	first, second := json.NewDecoder(bytes.NewReader(a)), json.NewDecoder(bytes.NewReader(b))
	for {
		x, errX := first.Token()
		y, errY := second.Token()
		if errX != nil || errY != nil {
			return errors.Is(errX, io.EOF) && errors.Is(errY, io.EOF)
		}
		if x != y {
			return false
		}
		if n, ok := x.(float64); ok && math.Signbit(n) != math.Signbit(y.(float64)) {
			return false
		}
	}
}

// oracle works out what Go does with the input of a call.
type oracle struct {
	codec     *engine.Codec
	direction model.Direction
	port      uint8
}

func (o oracle) decode(packet []byte) call {
	c := call{function: "decode" + o.direction.Title(), input: o.input(`"bytes":` + numbers(packet))}
	message, codec, err := o.codec.Select(o.direction, o.port, packet)
	var record *model.Record
	if err == nil {
		record, err = codec.Decode(message, packet)
	}
	if err != nil {
		c.want = errorStart(err, true)
	} else {
		c.want = fmt.Sprintf(`{"data":{"message":%q,"fields":%s},"errors":[],"warnings":[]}`, message.Name, codec.AppendJSON(nil, record))
	}
	return c
}

func (o oracle) encode(message *model.Struct, fields []byte) call {
	c := call{function: "encodeDownlink", input: o.input(fmt.Sprintf(`"data":{"message":%q,"fields":%s}`, message.Name, fields))}
	record, err := o.codec.ReadJSON(message, fields)
	var packet []byte
	if err == nil {
		packet, err = o.codec.Encode(record)
	}
	if err != nil {
		c.want = errorStart(err, false)
	} else {
		c.want = fmt.Sprintf(`{"bytes":%s,"fPort":%d,"errors":[],"warnings":[]}`, numbers(packet), max(o.port, 1))
	}
	return c
}

// input gives parameters as ChirpStack gives a device's variables.
func (o oracle) input(member string) string {
	var variables []string
	for _, p := range o.codec.Spec.Params {
		if raw := o.codec.Params[p]; raw != 0 {
			variables = append(variables, fmt.Sprintf(`%q:"%d"`, p.Name, raw))
		}
	}
	return fmt.Sprintf(`{%s,"fPort":%d,"variables":{%s}}`, member, o.port, strings.Join(variables, ","))
}

// errorStart returns an error's kind and place, but not its reason.
func errorStart(err error, withOffset bool) string {
	var e *meterwire.Error
	if !errors.As(err, &e) {
		return "unexpected error in Go: " + err.Error()
	}
	kind := string(engine.Kind(err))
	if errors.Is(err, meterwire.ErrJSON) {
		kind = "json"
	}
	place := meterwire.Error{Message: e.Message, Field: e.Field, Offset: -1}
	if withOffset {
		place.Offset = e.Offset
	}
	return kind + ": " + place.Error()
}

func numbers(packet []byte) string {
	shown := make([]string, len(packet))
	for i, b := range packet {
		shown[i] = strconv.Itoa(int(b))
	}
	return "[" + strings.Join(shown, ",") + "]"
}
