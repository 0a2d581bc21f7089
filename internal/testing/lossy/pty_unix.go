//go:build linux || darwin || freebsd || netbsd || openbsd

package lossy

import (
	"os"
	"syscall"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/term"
)

// OpenPTY returns a faultless pty in raw mode, which is closed when the test
// ends. It skips the test where there are no ptys.
func OpenPTY(tb testing.TB) (master, terminal *os.File) {
	tb.Helper()
	master, terminal, err := pty.Open()
	if err != nil {
		tb.Skipf("no pty: %v", err)
	}
	defer master.Close()
	defer terminal.Close()
	if _, err := term.MakeRaw(int(terminal.Fd())); err != nil {
		tb.Fatal(err)
	}
	return nonBlocking(tb, master), nonBlocking(tb, terminal)
}

// nonBlocking returns a copy of a file on which Close ends a Read.
func nonBlocking(tb testing.TB, file *os.File) *os.File {
	tb.Helper()
	fd, err := syscall.Dup(int(file.Fd()))
	if err == nil {
		syscall.CloseOnExec(fd)
		err = syscall.SetNonblock(fd, true)
	}
	if err != nil {
		tb.Fatal(err)
	}
	copied := os.NewFile(uintptr(fd), file.Name())
	tb.Cleanup(func() { copied.Close() })
	return copied
}
