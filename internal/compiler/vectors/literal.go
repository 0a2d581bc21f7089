package vectors

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// ScalarJSON returns the JSON form of a value that is written as in a vector, without quotes.
func ScalarJSON(t model.Type, text string) string {
	return literalJSON(t, &model.Literal{Kind: model.ScalarLiteral, Text: text})
}

// literalJSON turns a YAML scalar into JSON as its field's type reads it. What
// makes no sense for the type becomes JSON that the engine refuses.
func literalJSON(t model.Type, l *model.Literal) string {
	_, isText := t.(*model.Text)
	switch {
	case l.Kind == model.SequenceLiteral:
		return "[]"
	case isText && len(l.Keys) == 1 && l.Keys[0].Text == "hex":
		return `{"hex":` + literalJSON(&model.Bytes{}, l.Items[0]) + "}"
	case l.Kind == model.MappingLiteral:
		return "{}"
	}
	switch t := t.(type) {
	case *model.Int:
		return intJSON(t, l)
	case *model.Float:
		return floatJSON(l.Text)
	case *model.Bytes, *model.External:
		return quote(strings.Join(strings.Fields(l.Text), ""))
	case *model.Text, *model.Group, *model.Struct, *model.Union:
	}
	return quote(l.Text)
}

func isNull(l *model.Literal) bool {
	return !l.Quoted && slices.Contains([]string{"null", "Null", "NULL", "~"}, l.Text)
}

func intJSON(t *model.Int, l *model.Literal) string {
	named := func(v model.EnumValue) bool { return v.Name == l.Text }
	isName := func() bool {
		return slices.ContainsFunc(t.Specials, named) || t.Enum != nil && slices.ContainsFunc(t.Enum.Values, named)
	}
	switch {
	case isNull(l) && (t.Sentinel != nil || !isName()):
		return "null"
	case (t.Bool || t.Flag) && slices.Contains([]string{"true", "True", "TRUE", "false", "False", "FALSE"}, l.Text):
		return strings.ToLower(l.Text)
	}
	return numberJSON(l.Text)
}

func floatJSON(text string) string {
	switch strings.ToLower(text) {
	case ".nan":
		return `"NaN"`
	case ".inf", "+.inf":
		return `"Infinity"`
	case "-.inf":
		return `"-Infinity"`
	}
	return numberJSON(text)
}

var (
	// The bounds keep the conversion cheap, and are beyond every field's values.
	prefixedNumber = regexp.MustCompile(`^[-+]?0(?:[xX][0-9a-fA-F]{1,64}|[bB][01]{1,256})$`)
	decimalNumber  = regexp.MustCompile(`^(?:\+|(-))?0*(\d*)(?:\.(\d*))?([eE][-+]?\d+)?$`)
	startsAsNumber = regexp.MustCompile(`^[-+]?\.?\d`)
)

// numberJSON spells a number as JSON does, and quotes any other text.
func numberJSON(text string) string {
	if prefixedNumber.MatchString(text) {
		n, _ := new(big.Int).SetString(text, 0)
		return n.String()
	}
	match := decimalNumber.FindStringSubmatch(text)
	if match == nil || !startsAsNumber.MatchString(text) {
		return quote(text)
	}
	sign, whole, fraction, exponent := match[1], match[2], match[3], match[4]
	if whole == "" {
		whole = "0"
	}
	if fraction != "" {
		fraction = "." + fraction
	}
	return sign + whole + fraction + exponent
}

func quote(text string) string { return string(engine.AppendString(nil, []byte(text))) }
