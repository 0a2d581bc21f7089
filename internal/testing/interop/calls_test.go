package interop

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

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
	// warning is the start of a warning that must be there. With that or mayWarn, want has no others.
	warning string
	mayWarn bool
}

func (c call) accepts(result []byte) bool {
	var refusal struct{ Errors, Warnings []string }
	decoder := json.NewDecoder(bytes.NewReader(result))
	decoder.DisallowUnknownFields()
	if decoder.Decode(&refusal) != nil || len(refusal.Errors) != 1 {
		if data, warnings, found := bytes.Cut(result, []byte(`"errors":[],"warnings":`)); found && (c.mayWarn || c.warning != "") {
			return bytes.Contains(warnings, []byte(c.warning)) && sameJSON(fmt.Appendf(nil, `%s"errors":[],"warnings":[]}`, data), []byte(c.want))
		}
		return sameJSON(result, []byte(c.want))
	}
	return strings.HasPrefix(refusal.Errors[0], c.want) ||
		c.mayRefuseNumber && strings.HasSuffix(refusal.Errors[0], "give it as a string")
}

// sameJSON compares numbers as doubles, bit for bit, and keys in their order.
func sameJSON(a, b []byte) bool {
	first, second := json.NewDecoder(bytes.NewReader(a)), json.NewDecoder(bytes.NewReader(b))
	first.UseNumber()
	second.UseNumber()
	for {
		x, errX := first.Token()
		y, errY := second.Token()
		if errX != nil || errY != nil {
			return errors.Is(errX, io.EOF) && errors.Is(errY, io.EOF)
		}
		if n, isNumber := y.(json.Number); isNumber && !sameNumber(x, n) || !isNumber && x != y {
			return false
		}
	}
}

// sameNumber wants a number that is beyond all doubles as a string, with all its digits.
func sameNumber(got json.Token, want json.Number) bool {
	double, err := want.Float64()
	switch got := got.(type) {
	case json.Number:
		other, _ := got.Float64()
		return err == nil && math.Float64bits(other) == math.Float64bits(double)
	case string:
		x, isNumber := new(big.Rat).SetString(got)
		y, _ := new(big.Rat).SetString(string(want))
		return err != nil && isNumber && x.Cmp(y) == 0
	}
	return false
}

// oracle works out what Go does with the input of a call.
type oracle struct {
	codec     *engine.Codec
	direction model.Direction
	port      uint8
	// receivedAt is in whole milliseconds, or zero.
	receivedAt time.Time
	settings   map[*model.Setting]float64
}

func (o oracle) decode(packet []byte) call {
	c := call{function: "decode" + o.direction.Title(), input: o.input(`"bytes":` + numbers(packet))}
	var m engine.Message
	if err := m.Dispatch(o.codec.WithSettings(o.settings), o.direction, o.port, packet); err != nil {
		c.want = errorStart(err, true)
		return c
	}
	data, err := m.AppendJSONAt(nil, o.receivedAt)
	hasReadings := func(st *model.Struct) bool { return st.Message.Readings != nil }
	if o.direction == model.Uplink && slices.ContainsFunc(o.codec.Spec.Dispatch(o.direction).Messages, hasReadings) {
		readings, refusal := m.AppendReadings([]meterwire.Reading{}, "", o.receivedAt)
		if refusal != nil {
			c.warning = errorStart(refusal, false)
		}
		text, bad := json.Marshal(readings)
		data, err = append(append(data, `,"readings":`...), text...), errors.Join(err, bad)
	}
	if err != nil {
		c.want = "unexpected error in Go: " + err.Error()
		return c
	}
	c.mayWarn = mayWarn(m.Struct())
	c.want = fmt.Sprintf(`{"data":{"message":%q,"fields":%s},"errors":[],"warnings":[]}`, m.Struct().Name, data)
	return c
}

// mayWarn reports whether a script may warn where Go does not: of a parameter that
// leaves a computed field absent, or of an external field's readings.
func mayWarn(message *model.Struct) bool {
	may := message.HasExternal && message.Message.Readings != nil
	message.Reach(func(st *model.Struct) {
		for _, c := range st.Shown() {
			may = may || len(c.Program.Params)+len(c.Program.Settings) > 0
		}
	})
	return may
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
	for _, s := range o.codec.Spec.Settings {
		if value, isSet := o.settings[s]; isSet {
			variables = append(variables, fmt.Sprintf(`%q:%q`, s.Name, strconv.FormatFloat(value, 'f', -1, 64)))
		}
	}
	if !o.receivedAt.IsZero() {
		member += fmt.Sprintf(`,"recvTime":%q`, o.receivedAt.UTC().Format("2006-01-02T15:04:05.000Z"))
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
