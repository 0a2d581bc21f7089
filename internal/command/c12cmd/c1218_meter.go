package c12cmd

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/internal/command/cli"
)

const dialTimeout = 10 * time.Second

// meterFlags say how to reach a meter over C12.18.
type meterFlags struct {
	address    string
	options    c1218.ClientOptions
	userID     decimalFlag
	packetSize decimalFlag
	password   *passwordFlags
	trace      bool
}

// addMeterFlags declares --meter, which is required, and the flags that go with it.
func addMeterFlags(cmd *cobra.Command) *meterFlags {
	f := &meterFlags{packetSize: 512}
	flags := cmd.Flags()
	flags.StringVar(&f.address, "meter", "", "the meter's `address`: tcp://HOST:PORT, or a serial device such as /dev/ttyUSB0 or COM3")
	flags.StringVar(&f.options.User, "user", "", "the `name` to log on with, at most 10 bytes")
	flags.Var(&f.userID, "user-id", "the user id to log on with")
	f.password = addPasswordFlags(flags, "the `file` with the meter's password, in place of $"+passwordVariable)
	flags.Var(&f.packetSize, "packet-size", "the packet size to ask for; smaller suits a noisy line")
	flags.DurationVar(&f.options.Timing.Answer, "timeout", 2*time.Second, "how long to wait for the meter to acknowledge a packet")
	flags.BoolVar(&f.options.LaxToggle, "lax-toggle", false, "allow for a meter whose toggle bit is unreliable")
	flags.BoolVar(&f.trace, "trace", false, "describe the traffic on standard error, without its data")
	return f
}

// connectedMeter is a meter.Meter whose Close logs off and closes the line.
type connectedMeter struct {
	*c1218.Client
	line io.Closer
}

func (m *connectedMeter) Close() error { return errors.Join(m.Client.Close(), m.line.Close()) }

// open connects to the meter. The session starts with the first call.
func (f *meterFlags) open(ctx context.Context, cmd *cobra.Command) (*connectedMeter, error) {
	options := f.options
	options.UserID, options.PacketSize = uint16(f.userID), int(f.packetSize)
	if f.trace {
		options.Trace = cmd.ErrOrStderr()
	}
	if options.Timing.Answer <= 0 {
		return nil, cli.Usagef("--timeout must be more than 0")
	}
	var err error
	if options.Password, err = f.password.password(os.Getenv(passwordVariable)); err != nil {
		return nil, err
	}
	line, err := openLine(ctx, f.address)
	if err != nil {
		return nil, err
	}
	client, err := c1218.NewClient(line, options)
	if err != nil {
		line.Close()
		return nil, cli.Usagef("%w", err)
	}
	return &connectedMeter{client, line}, nil
}

func openLine(ctx context.Context, address string) (io.ReadWriteCloser, error) {
	scheme, hostPort, isURL := strings.Cut(address, "://")
	switch {
	case address == "":
		return nil, cli.Usagef("--meter is needed: tcp://HOST:PORT or a serial device")
	case strings.Contains(address, "@"):
		return nil, cli.Usagef("--meter takes no user or password: use --user, and --password-file or $%s", passwordVariable)
	case !isURL && isHostPort(address):
		return nil, cli.Usagef("--meter %s is not a serial device: did you mean tcp://%[1]s?", address)
	case !isURL:
		port, err := openSerial(address)
		if err != nil {
			return nil, fmt.Errorf("open serial device %s: %w", address, err)
		}
		return port, nil
	case !strings.EqualFold(scheme, "tcp") || !isHostPort(hostPort):
		return nil, cli.Usagef("--meter %s: want tcp://HOST:PORT or a serial device", address)
	}
	dialer := net.Dialer{Timeout: dialTimeout}
	return dialer.DialContext(ctx, "tcp", hostPort)
}

func isHostPort(address string) bool {
	host, port, err := net.SplitHostPort(address)
	if err != nil || strings.ContainsAny(host, `/\`) {
		return false
	}
	_, err = strconv.ParseUint(port, 10, 16)
	return err == nil
}

// decimalFlag is a 16-bit number. pflag's own would read 010 as 8.
type decimalFlag uint16

func (d *decimalFlag) String() string { return strconv.Itoa(int(*d)) }
func (d *decimalFlag) Type() string   { return "N" }

func (d *decimalFlag) Set(text string) error {
	value, err := strconv.ParseUint(text, 10, 16)
	if err != nil {
		return errors.New("want a number from 0 to 65535")
	}
	*d = decimalFlag(value)
	return nil
}
