package c12cmd

import (
	"context"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/command/cli"
)

const dialTimeout = 10 * time.Second

// lineFlags say how to open the stream to a meter.
type lineFlags struct {
	address  string
	baud     numberFlag
	rts, dtr controlLine
}

// controlLine is a flag for RTS or DTR.
type controlLine struct {
	on, given bool
}

func addLineFlags(flags *pflag.FlagSet) *lineFlags {
	// The control lines start as termineter sets them for an optical probe.
	f := &lineFlags{baud: numberFlag{value: 9600, least: 50, most: 4_000_000}, rts: controlLine{on: true}}
	flags.StringVar(&f.address, "meter", "", "the meter's `address`: tcp://HOST:PORT, or a serial device such as /dev/ttyUSB0 or COM3")
	flags.Var(&f.baud, "baud", "the speed of the serial line")
	flags.Var(&f.rts, "rts", "the serial device's RTS line, from which some probes draw power")
	flags.Var(&f.dtr, "dtr", "the serial device's DTR line, from which some probes draw power")
	return f
}

func (f *lineFlags) open(ctx context.Context, cmd *cobra.Command) (io.ReadWriteCloser, error) {
	scheme, hostPort, isURL := strings.Cut(f.address, "://")
	switch {
	case f.address == "":
		return nil, cli.Usagef("--meter is needed: tcp://HOST:PORT or a serial device")
	case strings.Contains(f.address, "@"):
		return nil, cli.Usagef("--meter takes no user or password: use --user, and --password-file or $%s", passwordVariable)
	case !isURL && isHostPort(f.address):
		return nil, cli.Usagef("--meter %s is not a serial device: did you mean tcp://%[1]s?", f.address)
	case !isURL:
		port, err := openSerial(f.address, f.baud.value)
		if err != nil {
			return nil, fmt.Errorf("open serial device %s at %d baud: %w", f.address, f.baud.value, err)
		}
		f.setControlLines(cmd, port)
		return port, nil
	case !strings.EqualFold(scheme, "tcp") || !isHostPort(hostPort):
		return nil, cli.Usagef("--meter %s: want tcp://HOST:PORT or a serial device", f.address)
	case f.rts.given || f.dtr.given:
		return nil, cli.Usagef("--rts and --dtr apply to a serial device, not to %s", f.address)
	}
	dialer := net.Dialer{Timeout: dialTimeout}
	return dialer.DialContext(ctx, "tcp", hostPort)
}

type serialPort interface {
	io.ReadWriteCloser
	SetRTS(on bool) error
	SetDTR(on bool) error
}

// setControlLines warns only of a line that was asked for, since a pty or a three-wire adapter has none.
func (f *lineFlags) setControlLines(cmd *cobra.Command, port serialPort) {
	set := func(name string, line controlLine, to func(bool) error) {
		if err := to(line.on); err != nil && line.given {
			cli.Warn(cmd, fmt.Errorf("warning: %s could not set %s %v: %w", f.address, name, &line, err))
		}
	}
	set("RTS", f.rts, port.SetRTS)
	set("DTR", f.dtr, port.SetDTR)
}

func (c *controlLine) Type() string { return "on|off" }

func (c *controlLine) String() string {
	if c.on {
		return "on"
	}
	return "off"
}

func (c *controlLine) Set(text string) error {
	choice := cli.NewChoice("on", "off")
	err := choice.Set(text)
	c.on, c.given = choice.Value == "on", true
	return err
}

func isHostPort(address string) bool {
	host, port, err := net.SplitHostPort(address)
	if err != nil || strings.ContainsAny(host, `/\`) {
		return false
	}
	_, err = strconv.ParseUint(port, 10, 16)
	return err == nil
}
