package yamltree

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/meterwire/meterwire/internal/text/printable"
)

// needsQuotes matches values such as the unit % and the type u16[3], which YAML does not take for text.
var needsQuotes = regexp.MustCompile(`: +[%@]|\{.*: +\w+\[`)

// yamlError reports the YAML parser's error, with advice on its likely cause.
func (r *reader) yamlError(err error, text []byte) {
	var fault *yaml.LoadError
	if !errors.As(err, &fault) {
		r.diags.Errorf(r.pos(1, 1), "invalid YAML: %s", printable.Text(err.Error()))
		return
	}
	pos := r.pos(fault.Mark.Line, fault.Mark.Column)
	if fault.Mark.Line == 0 {
		before := text[:min(max(fault.Mark.Index, 0), len(text))]
		pos = r.pos(bytes.Count(before, []byte("\n"))+1, len(bytes.Runes(before[bytes.LastIndexByte(before, '\n')+1:]))+1)
	}
	lines := strings.Split(string(text), "\n")
	advice := pastingHint(lines, pos.Line)
	switch {
	case advice != "":
	case strings.HasPrefix(fault.Message, "mapping values are not allowed"):
		advice = `; check the indentation, and put text that holds ": " in quotes`
	case pos.Line >= 1 && pos.Line <= len(lines) && needsQuotes.MatchString(lines[pos.Line-1]):
		advice = `; put a value in quotes if it starts with % or @, or holds [ ] inside { }`
	case fault.ContextMsg != "" && fault.ContextMark.Line > 0 && fault.ContextMark.Line != fault.Mark.Line:
		advice = fmt.Sprintf(" %s that starts on line %d", fault.ContextMsg, fault.ContextMark.Line)
	}
	r.diags.Errorf(pos, "invalid YAML: %s%s", printable.Text(fault.Message), advice)
}

// pastingHint names what copying from a page or an editor may have left on a line,
// or on the one before, where the parser often does not notice it yet.
func pastingHint(lines []string, number int) string {
	for at := min(number, len(lines)); at >= max(number-1, 1); at-- {
		switch line := strings.TrimLeft(lines[at-1], " "); {
		case strings.HasPrefix(line, "\t"):
			return fmt.Sprintf(" (line %d is indented with a tab: use spaces)", at)
		case strings.HasPrefix(line, "```"):
			return fmt.Sprintf(" (line %d is a Markdown fence: remove it)", at)
		case strings.Contains(line, "\u00a0"):
			return fmt.Sprintf(" (line %d has a no-break space: use a plain one)", at)
		}
	}
	return ""
}
