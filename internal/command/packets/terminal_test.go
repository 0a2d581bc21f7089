//go:build unix

package packets_test

import (
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/commandtest"
)

// onTerminal returns what a run writes to a terminal.
func onTerminal(t *testing.T, args ...string) string {
	t.Helper()
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal: ", err)
	}
	defer screen.Close()
	go func() {
		cli.Run(t.Context(), args, nil, terminal, io.Discard)
		terminal.Close()
	}()
	shown, _ := io.ReadAll(screen) // Linux reports the end as an error
	return strings.ReplaceAll(string(shown), "\r\n", "\n")
}

func TestColor(t *testing.T) {
	args := []string{"explain", sensorSpec, "aa31ff"}
	t.Setenv("TERM", "xterm")
	t.Setenv("NO_COLOR", "")
	piped, _, _ := commandtest.Run(t, nil, args...)

	colored := onTerminal(t, args...)
	if !strings.Contains(colored, "\x1b[1;31m^^ temperature_c") {
		t.Errorf("the pointer is not red:\n%q", colored)
	}
	if got := regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(colored, ""); got != piped {
		t.Errorf("colour changes the layout:\n%s\nwant\n%s", got, piped)
	}

	t.Setenv("NO_COLOR", "1")
	if got := onTerminal(t, args...); got != piped {
		t.Errorf("with NO_COLOR:\n%q", got)
	}
}
