package c12cmd

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

// meterFlags say how to reach a meter over C12.18. They serve any command that talks to one.
type meterFlags struct {
	line                         *lineFlags
	options                      c1218.ClientOptions
	identity, userID, packetSize numberFlag
	turnAround                   *pflag.Flag
	password                     *passwordFlags
	trace                        bool
}

// addMeterFlags declares --meter, which is required, and the flags that go with it.
func addMeterFlags(cmd *cobra.Command) *meterFlags {
	flags := cmd.Flags()
	f := &meterFlags{
		line:       addLineFlags(flags),
		identity:   numberFlag{most: math.MaxUint8},
		userID:     numberFlag{most: math.MaxUint16},
		packetSize: numberFlag{value: 512, most: math.MaxUint16},
	}
	flags.Var(&f.identity, "identity", "the identity byte of the device to address; 0 is any")
	flags.StringVar(&f.options.User, "user", "", "the `name` to log on with, at most 10 bytes")
	flags.Var(&f.userID, "user-id", "the user id to log on with")
	f.password = addPasswordFlags(flags, "the `file` with the meter's password, in place of $"+passwordVariable)
	flags.Var(&f.packetSize, "packet-size", "the packet size to ask for; smaller suits a noisy line")
	flags.DurationVar(&f.options.Timing.Answer, "timeout", 2*time.Second, "how long to wait for the meter to acknowledge a packet")
	flags.DurationVar(&f.options.TurnAround, "turn-around", 20*time.Millisecond, "the pause after the meter has sent, in which some hear nothing; 0 for none")
	f.turnAround = flags.Lookup("turn-around")
	flags.DurationVar(&f.options.ProcedureTimeout, "procedure-timeout", 30*time.Second, "how long a procedure may take")
	flags.BoolVar(&f.options.LaxToggle, "lax-toggle", false, "allow for a meter whose toggle bit is unreliable")
	flags.BoolVar(&f.trace, "trace", false, "describe the traffic on standard error, without its data")
	return f
}

func (f *meterFlags) clientOptions(cmd *cobra.Command) (options c1218.ClientOptions, err error) {
	options = f.options
	options.Identity, options.UserID = uint8(f.identity.value), uint16(f.userID.value)
	options.PacketSize, options.Timing.Baud = f.packetSize.value, f.line.baud.value
	if f.trace {
		options.Trace = cmd.ErrOrStderr()
	}
	switch {
	case options.Timing.Answer <= 0:
		return options, cli.Usagef("--timeout must be more than 0")
	case options.ProcedureTimeout <= 0:
		return options, cli.Usagef("--procedure-timeout must be more than 0")
	case options.TurnAround < 0:
		return options, cli.Usagef("--turn-around must be 0 or more")
	case !f.turnAround.Changed:
		options.TurnAround = 0 // the client's default, which allows for a short --timeout
	case options.TurnAround == 0:
		options.TurnAround = -1
	}
	options.Password, err = f.password.password(os.Getenv(passwordVariable))
	return options, err
}

// connectedMeter is a meter.Meter whose Close logs off and closes the line.
type connectedMeter struct {
	*c1218.Client
	line io.Closer
}

func (m *connectedMeter) Close() error { return errors.Join(m.Client.Close(), m.line.Close()) }

// open connects to the meter. The session starts with the first call.
func (f *meterFlags) open(ctx context.Context, cmd *cobra.Command) (*connectedMeter, error) {
	options, err := f.clientOptions(cmd)
	if err != nil {
		return nil, err
	}
	line, err := f.line.open(ctx, cmd)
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

// numberFlag is a whole number within limits. pflag's own would read 010 as 8.
type numberFlag struct{ value, least, most int }

func (n *numberFlag) String() string { return strconv.Itoa(n.value) }
func (n *numberFlag) Type() string   { return "N" }

func (n *numberFlag) Set(text string) error {
	value, err := yamlfile.ParseInt(text, int64(n.least), int64(n.most))
	n.value = int(value)
	return err
}
