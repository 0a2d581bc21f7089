package js

import (
	"embed"
	"io/fs"
	"regexp"
	"strings"
	"sync"
)

//go:embed runtime/*.js
var runtimeFiles embed.FS

var (
	// declaration matches a top-level function of the runtime with its comment.
	declaration = regexp.MustCompile(`(?m)^(?://.*\n)*function (\w+)\(.*\n(?:(?: .*)?\n)*\}\n`)
	// encodingMethod matches a method that only encoding calls.
	encodingMethod = regexp.MustCompile(`(?m)^    (?:encode|parse)\w*: function .*(?:\},\n|\{\n(?:     .*\n)*    \},\n)`)
	// token matches a comment, a string, a regular expression, a word, or any other
	// character. It knows only our own code, where a division has a space or = after it.
	token = regexp.MustCompile(`//.*|"(?:\\.|[^"\\])*"|/(?:\\.|[^/ =\n\\])(?:\\.|[^/\n\\])*/g?|\w+|(?s:.)`)
)

// helper is a function of the runtime.
type helper struct{ name, text string }

var helpers = sync.OnceValue(func() []helper {
	var all []helper
	// Neither call can fail on embedded files.
	names, _ := fs.Glob(runtimeFiles, "runtime/*.js")
	for _, name := range names {
		text, _ := runtimeFiles.ReadFile(name)
		for _, match := range declaration.FindAllStringSubmatch(string(text), -1) {
			all = append(all, helper{match[1], match[0]})
		}
	}
	return all
})

// link returns the helpers that the parts name, and those that these name in turn.
// One that encoding never reaches comes without its methods for encoding.
func link(parts []part) string {
	whole, linked := map[string]string{}, map[string]string{}
	for _, h := range helpers() {
		whole[h.name] = h.text
	}
	var follow func(source string, encodes bool)
	follow = func(source string, encodes bool) {
		for _, name := range variables(source) {
			if text := whole[name]; text != "" && linked[name] == "" {
				if !encodes {
					text = encodingMethod.ReplaceAllString(text, "")
				}
				linked[name] = text
				follow(text, encodes)
			}
		}
	}
	for _, encodes := range []bool{true, false} {
		for _, p := range parts {
			if p.encodes == encodes {
				follow(p.text, encodes)
			}
		}
	}
	var runtime strings.Builder
	for _, h := range helpers() {
		if text := linked[h.name]; text != "" {
			runtime.WriteString("\n" + text)
		}
	}
	return runtime.String()
}

// variables returns the words in source that are not properties or keys.
func variables(source string) []string {
	var names []string
	tokens := token.FindAllString(source, -1)
	for i, t := range tokens {
		if isWord(t) && (i == 0 || tokens[i-1] != ".") && (i+1 == len(tokens) || tokens[i+1] != ":") {
			names = append(names, t)
		}
	}
	return names
}

func isWord(t string) bool {
	c := t[0]
	return c == '_' || '0' <= c && c <= '9' || 'A' <= c && c <= 'Z' || 'a' <= c && c <= 'z'
}

// squeeze drops comments and the white space that means nothing. Each
// declaration is left on a line of its own.
func squeeze(source string) string {
	var out strings.Builder
	last, atLineStart := "\n", true
	for _, t := range token.FindAllString(source, -1) {
		if t == " " || t == "\n" || strings.HasPrefix(t, "//") {
			atLineStart = t == "\n"
			continue
		}
		switch {
		case atLineStart && isWord(t) && last != "\n":
			out.WriteByte('\n')
		case isWord(last) && isWord(t):
			out.WriteByte(' ')
		}
		out.WriteString(t)
		last, atLineStart = t, false
	}
	if out.Len() > 0 {
		out.WriteByte('\n')
	}
	return out.String()
}
