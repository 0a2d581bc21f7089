//go:build linux || darwin || freebsd || openbsd || windows

package c12cmd

import "go.bug.st/serial"

func openSerial(device string, baud int) (serialPort, error) {
	return serial.Open(device, &serial.Mode{BaudRate: baud, DataBits: 8, Parity: serial.NoParity, StopBits: serial.OneStopBit})
}
