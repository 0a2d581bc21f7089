//go:build !(linux || darwin || freebsd || openbsd || windows)

package c12cmd

import (
	"fmt"
	"io"
	"runtime"
)

func openSerial(string) (io.ReadWriteCloser, error) {
	return nil, fmt.Errorf("serial devices are not supported on %s", runtime.GOOS)
}
