package js

import (
	"encoding/hex"
	"encoding/json"
	"math/big"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/target/emit"
)

// Layouts are nested expressions, so they are built from the inside out, as
// strings that may have several lines. A user's text enters only through quote,
// key, property and comment.

const lineWidth = 90

func each[T any](items []T, show func(T) string) []string {
	shown := make([]string, len(items))
	for i, item := range items {
		shown[i] = show(item)
	}
	return shown
}

func commas(items []string) string { return strings.Join(items, ", ") }

func call(function string, args ...string) string { return function + "(" + commas(args) + ")" }

func array(items ...string) string { return "[" + commas(items) + "]" }

func object(properties ...string) string { return "{" + commas(properties) + "}" }

func number[T int | int64 | uint8](n T) string { return strconv.FormatInt(int64(n), 10) }

func float(n float64) string { return strconv.FormatFloat(n, 'g', -1, 64) }

// whole returns a number, or a string if that would be rounded.
func whole(n *big.Int) string {
	if n.BitLen() > 53 {
		return quote(n.String())
	}
	return n.String()
}

func lambda(parameters, value string) string {
	return "function (" + parameters + ") { return " + value + "; }"
}

// block puts each row on lines of its own, one level further in.
func block(opening string, rows []string, closing string) string {
	if len(rows) == 0 {
		return opening + closing
	}
	return opening + "\n  " + strings.ReplaceAll(strings.Join(rows, "\n"), "\n", "\n  ") + "\n" + closing
}

// returning declares a function that returns a value, after an empty line.
func returning(name, value string) string {
	return "\n" + block("function "+name+"() {", []string{"return " + value + ";"}, "}\n")
}

// quote returns a string literal.
func quote(text string) string {
	var literal strings.Builder
	encoder := json.NewEncoder(&literal)
	encoder.SetEscapeHTML(false)
	// A string always encodes, with escapes for the line breaks that JSON allows and ES5 does not.
	_ = encoder.Encode(text)
	return strings.TrimSuffix(literal.String(), "\n")
}

func hexString(b []byte) string { return quote(hex.EncodeToString(b)) }

func isWordCharacter(r rune) bool {
	return r == '_' || '0' <= r && r <= '9' || 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z'
}

// isIdentifier takes a name from a spec, which starts with a letter.
func isIdentifier(name string) bool {
	return !strings.ContainsFunc(name, func(r rune) bool { return !isWordCharacter(r) })
}

// key returns a name for an object literal. ES5 allows reserved words there, and after a dot.
func key(name string) string {
	if isIdentifier(name) {
		return name
	}
	return quote(name)
}

func property(owner, name string) string {
	if isIdentifier(name) {
		return owner + "." + name
	}
	return owner + "[" + quote(name) + "]"
}

// comment returns whole lines, or none for no text.
func comment(text string) string {
	var lines strings.Builder
	for _, line := range emit.Wrap(text, lineWidth) {
		lines.WriteString("// " + line + "\n")
	}
	return lines.String()
}
