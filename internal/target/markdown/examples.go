package markdown

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
	"github.com/meterwire/meterwire/internal/text/printable"
)

const (
	bytesPerLine = 16
	jsonWidth    = 100
)

// examples shows good vectors in full, and then a table of those that are refused.
func (p *page) examples(vectors []*model.Vector) {
	var refused [][]string
	for _, v := range vectors {
		if v.Error != model.NoError {
			refused = append(refused, []string{text(v.Name), p.context(v), refusedInput(v), refusal(v)})
			continue
		}
		caption := "**Example:** " + text(v.Name)
		if context := p.context(v); context != "" {
			caption += " (" + context + ")"
		}
		p.paragraph(caption)
		p.fenced("text", hexLines(v.Bytes))
		p.fenced("json", jsonLines(printable.Text(v.JSON)))
		p.exampleReadings(v)
	}
	p.table([]string{"Refused example", "Source", "Input", "Error"}, refused)
}

// exampleReadings adds the readings that a vector states.
func (p *page) exampleReadings(v *model.Vector) {
	var rows [][]string
	for _, r := range v.Readings {
		at, interval := "", ""
		if !r.Time.IsZero() {
			at = r.Time.UTC().Format(time.RFC3339Nano)
		}
		if r.Interval != 0 {
			interval = decimal(r.Interval.Seconds()) + " s"
		}
		kind := string(r.Kind)
		if r.Auxiliary {
			kind = join(", ", kind, "auxiliary")
		}
		rows = append(rows, []string{at, code(string(r.Quantity)), code(r.Channel), join(" ", decimal(r.Value), text(string(r.Unit))), kind, interval})
	}
	p.table([]string{"Time", "Reading", "Channel", "Value", "Kind", "Interval"}, rows)
}

// context returns where a vector comes from, and what a decoder is told besides its bytes.
func (p *page) context(v *model.Vector) string {
	parts := []string{text(v.Source)}
	d := p.spec.Dispatch(v.Direction)
	byPort := d != nil && d.ByPort
	if byPort {
		parts = append(parts, fmt.Sprintf("port %d", v.Port))
	}
	for _, param := range p.spec.Params {
		if raw := v.Params[param]; raw != 0 && (!byPort || param != p.spec.PortParam()) {
			parts = append(parts, code(param.Name+": "+paramValue(param.Type, raw)))
		}
	}
	for _, s := range p.spec.Settings {
		if value, isSet := v.Settings[s]; isSet && s.Type != nil {
			parts = append(parts, code(s.Name+": "+paramValue(s.Type, uint32(value))))
		} else if isSet {
			parts = append(parts, code(s.Name+": "+decimal(value)))
		}
	}
	if !v.ReceivedAt.IsZero() {
		parts = append(parts, "received at "+v.ReceivedAt.UTC().Format(time.RFC3339Nano))
	}
	return join("; ", parts...)
}

func paramValue(t *model.Int, raw uint32) string {
	if t.Bool {
		return strconv.FormatBool(raw != 0)
	}
	n := big.NewInt(int64(raw))
	if name := describe.EnumName(t.Enum, n); name != "" {
		return name
	}
	return n.String()
}

func refusedInput(v *model.Vector) string {
	switch {
	case v.NoBytes:
		return "encoding " + code(printable.Text(v.JSON))
	case len(v.Bytes) == 0:
		return "no bytes"
	}
	return code(fmt.Sprintf("% x", v.Bytes))
}

func refusal(v *model.Vector) string {
	if v.ErrorField == "" {
		return string(v.Error)
	}
	return string(v.Error) + " at " + code(v.ErrorField)
}

func hexLines(data []byte) []string {
	if len(data) == 0 {
		return []string{"(no bytes)"}
	}
	var lines []string
	for chunk := range slices.Chunk(data, bytesPerLine) {
		lines = append(lines, fmt.Sprintf("% x", chunk))
	}
	return lines
}

// jsonLines lays out compact JSON. It breaks only what is too long for a line, so
// that a list of hourly readings does not fill a screen.
func jsonLines(compact string) []string {
	var parser jsonscan.Parser
	value, err := parser.Parse([]byte(compact))
	if err != nil {
		return []string{compact}
	}
	return appendJSONLines(nil, "", value, "")
}

func appendJSONLines(lines []string, key string, value jsonscan.Value, indent string) []string {
	raw := value.Raw()
	if !value.First().Exists() || len(indent)+len(key)+len(raw) <= jsonWidth {
		return append(lines, indent+key+string(raw))
	}
	lines = append(lines, indent+key+string(raw[0]))
	for i, item := range value.Members() {
		last := len(lines) - 1
		if i > 0 {
			lines[last] += ","
		}
		switch {
		case value.Kind() == jsonscan.Object:
			lines = appendJSONLines(lines, fmt.Sprintf("%q: ", item.Key()), item, indent+"  ")
		case i > 0 && item.Kind() != jsonscan.Object && item.Kind() != jsonscan.Array && len(lines[last])+len(item.Raw()) < jsonWidth:
			lines[last] += string(item.Raw())
		default:
			lines = appendJSONLines(lines, "", item, indent+"  ")
		}
	}
	return append(lines, indent+string(raw[len(raw)-1]))
}
