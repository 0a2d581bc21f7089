package markdown

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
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
		p.fenced("json", jsonLines("", []byte(printable.Text(v.JSON)), ""))
	}
	p.table([]string{"Refused example", "Source", "Input", "Error"}, refused)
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
			parts = append(parts, code(param.Name+": "+paramValue(param, raw)))
		}
	}
	return join("; ", parts...)
}

func paramValue(param *model.Param, raw uint32) string {
	if param.Type.Bool {
		return strconv.FormatBool(raw != 0)
	}
	n := big.NewInt(int64(raw))
	if name := describe.EnumName(param.Type.Enum, n); name != "" {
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

// jsonLines lays out a compact JSON value after a key. It breaks only what is
// too long for a line, so that a list of hourly readings does not fill a screen.
func jsonLines(key string, value []byte, indent string) []string {
	keys, items := splitJSON(value)
	if len(items) == 0 || len(indent)+len(key)+len(value) <= jsonWidth {
		return []string{indent + key + string(value)}
	}
	lines := []string{indent + key + string(value[0])}
	for i, item := range items {
		last := len(lines) - 1
		if i > 0 {
			lines[last] += ","
		}
		scalarInList := keys[i] == "" && item[0] != '{' && item[0] != '['
		if i > 0 && scalarInList && len(lines[last])+len(item) < jsonWidth {
			lines[last] += string(item)
		} else {
			lines = append(lines, jsonLines(keys[i], item, indent+"  ")...)
		}
	}
	return append(lines, indent+string(value[len(value)-1]))
}

// splitJSON returns the members of an object or array, and nothing for another
// value. A key has its quotes and colon, and is empty in an array.
func splitJSON(value []byte) (keys []string, items []json.RawMessage) {
	decoder := json.NewDecoder(bytes.NewReader(value))
	opening, _ := decoder.Token()
	if _, nested := opening.(json.Delim); !nested {
		return nil, nil
	}
	for decoder.More() {
		key := ""
		if opening == json.Delim('{') {
			name, _ := decoder.Token()
			key = fmt.Sprintf("%q: ", name)
		}
		var item json.RawMessage
		if decoder.Decode(&item) != nil {
			return nil, nil
		}
		keys, items = append(keys, key), append(items, item)
	}
	return keys, items
}
