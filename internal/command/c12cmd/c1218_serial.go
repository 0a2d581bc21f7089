//go:build linux || darwin || freebsd || openbsd || windows

package c12cmd

import (
	"io"

	"go.bug.st/serial"
)

func openSerial(device string) (io.ReadWriteCloser, error) {
	port, err := serial.Open(device, &serial.Mode{BaudRate: 9600, DataBits: 8, Parity: serial.NoParity, StopBits: serial.OneStopBit})
	if err != nil {
		return nil, err
	}
	// The control lines are set as termineter sets them for an optical probe. A pty
	// or a three-wire adapter has none, so a failure means nothing.
	_, _ = port.SetRTS(true), port.SetDTR(false)
	return port, nil
}
