package js

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
	"sync"

	ecma "github.com/tdewolff/parse/v2/js"
)

//go:embed runtime/*.js
var runtimeFiles embed.FS

// typesFile has only what the type checker needs.
const typesFile = "runtime/types.js"

// declaration is a top-level function or variable of the runtime.
type declaration struct {
	name string
	// whole has all methods, and decoding lacks those that only encoding calls.
	whole, decoding string
}

var runtimeDeclarations = sync.OnceValue(func() []declaration {
	var all []declaration
	// Neither call can fail on embedded files.
	names, _ := fs.Glob(runtimeFiles, "runtime/*.js")
	for _, name := range names {
		if text, _ := runtimeFiles.ReadFile(name); name != typesFile {
			all = append(all, declarationsIn(withoutJSDoc(tokenize(string(text))))...)
		}
	}
	return all
})

// declarationsIn splits a file. Each declaration takes the comments just above it.
func declarationsIn(tokens []token) []declaration {
	var found []declaration
	for start, i := 0, 0; i < len(tokens); i++ {
		switch t := tokens[i]; {
		case t.kind == ecma.LineTerminatorToken && t.text != "\n":
			start = i + 1
		case t.kind == ecma.FunctionToken, t.kind == ecma.VarToken:
			name := tokens[i+2].text
			i = endOfLine(tokens, i) - 1
			own := tokens[start : i+1]
			found = append(found, declaration{name, join(own) + "\n", join(withoutEncoding(own)) + "\n"})
		}
	}
	return found
}

// endOfLine returns the first line break after tokens[i] that is outside all brackets opened from there on.
func endOfLine(tokens []token, i int) int {
	for depth := 0; depth > 0 || tokens[i].kind != ecma.LineTerminatorToken; i++ {
		depth += tokens[i].nesting()
	}
	return i
}

// withoutJSDoc drops each block comment with the white space after it.
func withoutJSDoc(tokens []token) []token {
	var kept []token
	for i := 0; i < len(tokens); i++ {
		if !strings.HasPrefix(tokens[i].text, "/*") {
			kept = append(kept, tokens[i])
			continue
		}
		for i+1 < len(tokens) && tokens[i+1].isSpace() {
			i++
		}
	}
	return kept
}

// withoutEncoding drops the methods that start a line and whose names start with "encode" or "parse".
func withoutEncoding(tokens []token) []token {
	var kept []token
	for i := 0; i < len(tokens); i++ {
		if line := tokens[i:]; len(line) > 3 && line[0].kind == ecma.LineTerminatorToken && line[3].kind == ecma.ColonToken &&
			(strings.HasPrefix(line[2].text, "encode") || strings.HasPrefix(line[2].text, "parse")) {
			i = endOfLine(tokens, i+1) - 1
			continue
		}
		kept = append(kept, tokens[i])
	}
	return kept
}

// link returns the declarations that the parts use, and those that these use in turn.
// One that encoding never reaches comes without its methods for encoding.
func link(parts []part) (string, error) {
	all := runtimeDeclarations()
	linked := make([]string, len(all))
	for _, encodes := range []bool{true, false} {
		var sources []string
		for _, p := range parts {
			if p.encodes == encodes {
				sources = append(sources, p.text)
			}
		}
		for ; len(sources) > 0; sources = sources[1:] {
			names, err := freeNames(sources[0])
			if err != nil {
				return "", err
			}
			for _, name := range names {
				i := slices.IndexFunc(all, func(d declaration) bool { return d.name == name })
				if i < 0 || linked[i] != "" {
					continue
				}
				if linked[i] = all[i].decoding; encodes {
					linked[i] = all[i].whole
				}
				sources = append(sources, linked[i])
			}
		}
	}
	return "\n" + strings.Join(slices.DeleteFunc(linked, func(text string) bool { return text == "" }), "\n"), nil
}
