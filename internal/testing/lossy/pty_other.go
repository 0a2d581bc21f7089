//go:build !(linux || darwin || freebsd || netbsd || openbsd)

package lossy

import (
	"os"
	"runtime"
	"testing"
)

// OpenPTY skips the test.
func OpenPTY(tb testing.TB) (master, terminal *os.File) {
	tb.Helper()
	tb.Skipf("no ptys on %s", runtime.GOOS)
	return nil, nil
}
