package check

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// foreignTypes translates the names that other languages have for our types.
var foreignTypes = map[string]string{
	"byte": "u8", "uint8": "u8", "uint16": "u16", "uint32": "u32", "uint64": "u64", "u1": "u8", "u2": "u16", "u4": "u32",
	"int8": "i8", "int16": "i16", "int32": "i32", "int64": "i64", "s8": "i8", "s16": "i16", "s32": "i32", "s64": "i64",
	"float": "f32", "float32": "f32", "float64": "f64", "double": "f64", "string": "text", "str": "text", "boolean": "bool",
	"half": "f16", "float16": "f16", "leb128": "varint", "uvarint": "varint", "padding": "reserved",
}

var (
	oddWidthType = regexp.MustCompile(`^(?:u|i|uint|int)([1-9][0-9]?)$`)
	orderedType  = regexp.MustCompile(`^([uif][0-9]{2})_?([bl])e$`)
	arrayType    = regexp.MustCompile(`^\w*\[\w*\]\w*$`)
)

const varyingSize = `a number whose size varies is a list of u8, which a computed field joins with big_endian or little_endian`

// keyAdvice says what to write in place of a key that does not apply to a kind of field.
var keyAdvice = map[[2]string]string{
	{"size", "a number"}:       "; the type gives its size, and " + varyingSize,
	{"sentinel", "a float"}:    `; NaN gives no reading by itself, and for another value give the reading an "if"`,
	{"if", "a reserved field"}: `; use "type: bytes" for bytes that are not always there`,
}

// typeAdvice returns the end of a message about an unknown type, if it is a known habit and no misspelling.
func typeAdvice(name string) string {
	const narrow = `a field of %d bits goes in a "bits" or "packed" group`
	bits := 0
	if m := oddWidthType.FindStringSubmatch(name); m != nil {
		bits, _ = strconv.Atoi(m[1])
	}
	ours, ordered := foreignTypes[name], orderedType.FindStringSubmatch(name)
	switch {
	case ours != "" && bits%8 != 0:
		// Kaitai Struct counts bytes in such a name.
		return fmt.Sprintf("; did you mean %q? Widths are in bits, and "+narrow, ours, bits)
	case ours != "":
		return fmt.Sprintf("; did you mean %q?", ours)
	case bits%8 != 0 && bits < 64:
		return fmt.Sprintf("; "+narrow, bits)
	case ordered != nil:
		return fmt.Sprintf(`; write "type: %s" and "endian: %s"`, ordered[1], map[string]string{"b": "big", "l": "little"}[ordered[2]])
	case name == "uint", name == "int":
		return "; outside a group of bits, a type gives its width, as in u16, and " + varyingSize
	case arrayType.MatchString(name):
		return `; a list has the type of its items, and a "count"`
	}
	return ""
}

// algorithmAdvice returns the end of a message about an unknown checksum algorithm.
func (c *checker) algorithmAdvice(name string) string {
	bare := strings.NewReplacer("-", "", "_", "", "/", "", " ", "")
	written := bare.Replace(strings.ToUpper(name))
	var same, family []string
	for _, known := range slices.Sorted(maps.Keys(algorithms)) {
		width, variant, isCRC := strings.Cut(known, "/")
		switch {
		case !isCRC:
		case written == bare.Replace(known), written == bare.Replace(variant):
			same = append(same, strconv.Quote(known))
		case written == bare.Replace(width):
			family = append(family, known)
		}
	}
	switch hint := c.Suggest(name, maps.Keys(algorithms)); {
	case same != nil:
		return "; did you mean " + strings.Join(same, " or ") + "?"
	case family != nil:
		return "; say which: " + strings.Join(family, ", ")
	case hint == "" && strings.Contains(written, "CCITT"):
		return `; "CCITT" can mean CRC-16/CCITT-FALSE, CRC-16/XMODEM, CRC-16/KERMIT or CRC-16/AUG-CCITT`
	default:
		return hint
	}
}

// portAdvice returns the end of a message about an unknown name, if that is the port.
func portAdvice(name string) string {
	if name != "port" {
		return ""
	}
	return `; to use the packet's port, add "params: {port: {type: u8}}" to the spec`
}

// outsideAdvice returns the end of a message about an unknown name, if a struct that holds the scope's has it.
func (s scope) outsideAdvice(name string) string {
	if len(s.List) > syntax.MaxSuggestions {
		return ""
	}
	for _, holder := range s.spec.Structs {
		if s.structs[holder].members[name] != nil && holder != s.st && slices.ContainsFunc(holder.Fields, func(f *model.Field) bool { return slices.Contains(f.Structs(), s.st) }) {
			return fmt.Sprintf(`; to use the field of %s, list it in this struct's "params" and pass it with "args"`, holder.Name)
		}
	}
	return ""
}

var bareHex = regexp.MustCompile(`^[0-9a-fA-F]{2,8}$`)

// hexAdvice returns the end of a message about a value, if it may be hex without its prefix.
func hexAdvice(text string) string {
	if !bareHex.MatchString(text) {
		return ""
	}
	return "; if it is hex, write 0x" + text
}
