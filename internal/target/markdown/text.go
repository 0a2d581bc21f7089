package markdown

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/meterwire/meterwire/internal/target/emit"
)

// text returns a user's text as one line in which nothing is markup.
func text(s string) string {
	runes := []rune(emit.OneLine(s))
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	var out strings.Builder
	for i, r := range runes {
		if strings.ContainsRune("\\`*[]<>|&~$#", r) || r == '_' && (!inWord(i-1) || !inWord(i+1)) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

var (
	blankLine = regexp.MustCompile(`\n\s*\n`)
	// blockStart matches what would make a line a list item or a rule.
	blockStart = regexp.MustCompile(`^(?:([0-9]+)([.)](?: |$))|([-+]))`)
)

// paragraphs returns a user's text as paragraphs in which nothing is markup.
func paragraphs(s string) []string {
	var all []string
	for _, part := range blankLine.Split(s, -1) {
		if line := text(part); line != "" {
			all = append(all, blockStart.ReplaceAllString(line, `${1}\${2}${3}`))
		}
	}
	return all
}

// sentence is like text, and ends with punctuation so that more can follow.
func sentence(s string) string {
	line := text(s)
	if line != "" && !strings.ContainsAny(line[len(line)-1:], ".!?:") {
		line += "."
	}
	return line
}

// code returns s as a code span that is safe in a table.
func code(s string) string {
	if s == "" {
		return ""
	}
	if strings.ContainsAny(s, "`|") {
		return text(s)
	}
	return "`" + emit.OneLine(s) + "`"
}

// join joins the parts that are not empty.
func join(separator string, parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, separator)
}
