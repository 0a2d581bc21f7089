//go:build !(linux || darwin || freebsd || openbsd || windows)

package c12cmd

import (
	"fmt"
	"runtime"
)

func openSerial(string, int) (serialPort, error) {
	return nil, fmt.Errorf("serial devices are not supported on %s", runtime.GOOS)
}
