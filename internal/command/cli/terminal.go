package cli

import (
	"io"
	"os"
	"runtime"

	"golang.org/x/term"
)

// IsTerminal takes a reader or a writer.
func IsTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// WantsColor follows https://no-color.org. Of the consoles on Windows, only its
// Terminal is sure to take escape sequences.
func WantsColor(w io.Writer) bool {
	return IsTerminal(w) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" &&
		(runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")
}

// Style is the parameters of an ANSI escape sequence, or empty for plain text.
type Style string

// The styles.
const (
	Plain Style = ""
	Bold  Style = "1"
	Faint Style = "2"
	Red   Style = "1;31"
	Green Style = "32"
	Cyan  Style = "36"
)

// Apply returns text in this style, and resets the style after it.
func (s Style) Apply(text string) string {
	if s == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}
