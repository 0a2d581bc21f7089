package load

import (
	"bytes"
	"iter"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"google.golang.org/protobuf/encoding/prototext"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

var (
	// protobufStart matches no YAML program: those have other keys, and their
	// operations are not in braces.
	protobufStart = regexp.MustCompile(`^(\s|#.*\n)*((corrId|startTime|expiryTime|numRetries|rspVerbosityType|retryDelay)\b|operations\s*:?\s*[{<])`)
	tokenPattern  = regexp.MustCompile(`#.*|"(\\.|[^"\\\n])*"?|'(\\.|[^'\\\n])*'?|[\w.]+|[{}<>]`)
	octal         = regexp.MustCompile(`^0+[1-9]\d|^0+[89]$`)
	errorPlace    = regexp.MustCompile(`\(line (\d+):(\d+)\): ((?s).*)`)
)

func isProtobufText(name string, text []byte) bool {
	return slices.Contains([]string{".txtpb", ".textproto", ".pbtxt"}, strings.ToLower(path.Ext(name))) || protobufStart.Match(text)
}

func protobufProgram(name string, text []byte) (program, error) {
	p := program{request: new(c1219.Request), file: yamlfile.NewFile(name)}
	depth, previous := 0, ""
	for t := range tokens(p.file, text) {
		switch {
		case t.text == "{" || t.text == "<":
			if depth++; depth == 1 {
				p.places = append(p.places, t) // A request's only messages are its operations.
			}
		case t.text == "}" || t.text == ">":
			depth--
		case octal.MatchString(t.text):
			t.Errorf("protobuf text reads %.30s as octal: drop the leading zero", t.text)
		case t.text[0] >= '0' && t.text[0] <= '9' && slices.Contains([]string{"actionType", "patchType", "tableType"}, previous):
			t.Errorf("give %s by name: its numbers depend on the profile", previous)
		}
		previous = t.text
	}
	if previous == "" {
		p.file.Errorf(1, 1, "the file is empty")
	}
	if err := p.file.Err(); err != nil {
		return p, err
	}
	if err := prototext.Unmarshal(text, p.request); err != nil {
		if match := errorPlace.FindStringSubmatch(err.Error()); match != nil {
			line, _ := strconv.Atoi(match[1])
			column, _ := strconv.Atoi(match[2])
			p.file.Errorf(line, column, "%.300s", match[3])
		} else {
			p.file.Errorf(1+bytes.Count(bytes.TrimSpace(text), []byte("\n")), 1, "%.300s", strings.TrimSpace(strings.TrimPrefix(err.Error(), "proto:")))
		}
	}
	return p, p.file.Err()
}

// token is a word, string or brace. The library's parser tells no positions.
type token struct {
	file         *yamlfile.File
	line, column int
	text         string
}

func (t token) Errorf(format string, args ...any) { t.file.Errorf(t.line, t.column, format, args...) }

func tokens(file *yamlfile.File, text []byte) iter.Seq[token] {
	return func(yield func(token) bool) {
		t := token{file: file}
		for line := range bytes.Lines(text) {
			t.line, t.column = t.line+1, 1
			for at := tokenPattern.FindIndex(line); at != nil; at = tokenPattern.FindIndex(line) {
				t.column += utf8.RuneCount(line[:at[0]])
				t.text, line = string(line[at[0]:at[1]]), line[at[1]:]
				if t.text[0] != '#' && !yield(t) {
					return
				}
				t.column += utf8.RuneCountInString(t.text)
			}
		}
	}
}
