package viewer

import (
	"encoding/hex"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/text/jsonscan"
)

// yamlItem writes a mapping that is one item of a YAML list, laid out as the shipped specs are. A
// YAML library would not keep the digits of numbers, or choose the style by the length of the line.
type yamlItem struct {
	strings.Builder
	indent int
}

const (
	yamlWidth       = 120
	hexBytesPerLine = 32
)

// plainText needs no quotes in any version of YAML, even inside brackets, unless it is a keyword.
var (
	plainText = regexp.MustCompile(`^[A-Za-z°]([\w °/.;'-]*\w)?$`)
	keywords  = strings.Fields("null true false yes no on off y n")
)

func yamlText(text string) string {
	if plainText.MatchString(text) && !slices.Contains(keywords, strings.ToLower(text)) {
		return text
	}
	return strconv.Quote(text) // for UTF-8, Go's escapes are among YAML's
}

func newYAMLItem(indent int) *yamlItem { return &yamlItem{indent: indent} }

// lead returns the start of a key's line.
func (y *yamlItem) lead(key string) string {
	dash := "  "
	if y.Len() == 0 {
		dash = "- "
	}
	return strings.Repeat(" ", y.indent) + dash + key + ":"
}

func (y *yamlItem) scalar(key, yaml string) { y.WriteString(y.lead(key) + " " + yaml + "\n") }
func (y *yamlItem) text(key, text string)   { y.scalar(key, yamlText(text)) }

func (y *yamlItem) hex(key string, data []byte) {
	if len(data) <= hexBytesPerLine {
		y.scalar(key, `"`+hex.EncodeToString(data)+`"`)
		return
	}
	y.scalar(key, ">-")
	for line := range slices.Chunk(data, hexBytesPerLine) {
		y.WriteString(strings.Repeat(" ", y.indent+4) + hex.EncodeToString(line) + "\n")
	}
}

func (y *yamlItem) value(key string, v jsonscan.Value) { y.block(y.lead(key), y.indent+4, v) }

// block writes v after lead: on that line if it fits, and otherwise its members on lines of their own.
func (y *yamlItem) block(lead string, indent int, v jsonscan.Value) {
	flow, margin := yamlFlow(v), strings.Repeat(" ", indent)
	switch first := v.First(); {
	case len(lead)+len(flow) < yamlWidth || !first.Exists():
		y.WriteString(lead + " " + flow + "\n")
	case v.Kind() == jsonscan.Array && first.Kind() != jsonscan.Object:
		y.wrap(lead+" [", margin, v)
	default:
		y.WriteString(lead + "\n")
		for _, member := range v.Members() {
			if v.Kind() == jsonscan.Array {
				y.WriteString(margin + "- " + yamlFlow(member) + "\n")
			} else {
				y.block(margin+yamlText(string(member.Key()))+":", indent+2, member)
			}
		}
	}
}

// wrap fills lines with the items of a list.
func (y *yamlItem) wrap(line, margin string, list jsonscan.Value) {
	for i, member := range list.Members() {
		switch text := yamlFlow(member); {
		case i == 0:
			line += text
		case len(line)+len(text)+len(", ,") > yamlWidth:
			y.WriteString(line + ",\n")
			line = margin + text
		default:
			line += ", " + text
		}
	}
	y.WriteString(line + "]\n")
}

func yamlFlow(v jsonscan.Value) string {
	raw := string(v.Raw())
	if v.Kind() == jsonscan.String {
		return yamlText(string(v.Text()))
	}
	if !v.First().Exists() {
		return raw
	}
	var members []string
	for _, member := range v.Members() {
		text := yamlFlow(member)
		if v.Kind() == jsonscan.Object {
			text = yamlText(string(member.Key())) + ": " + text
		}
		members = append(members, text)
	}
	return raw[:1] + strings.Join(members, ", ") + raw[len(raw)-1:]
}
