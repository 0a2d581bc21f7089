package c12cmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/executor"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

func newC1219Run() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run PROGRAM --meter tcp://HOST:PORT|SERIAL-DEVICE",
		Short: "Run a program on a meter over C12.18",
		Long: `Check a program, and run it on a meter as an endpoint would, with its start time
and retries. Each operation gets a line on standard error, and the response is
printed as decode prints it. The exit status is 1 unless the result is success
and the meter has confirmed the logoff.

set_time gives UTC to a meter that keeps GMT. For one that keeps local time, give
--time-zone; without it the meter gets UTC, with a warning.

` + programHelp,
		Example: `  meterwire c1219 run program.yaml --meter tcp://127.0.0.1:1153
  meterwire c1219 run program.yaml --meter /dev/ttyUSB0 --password-file password.txt`,
	}
	program := addProgramFlags(cmd)
	zone := cmd.Flags().String("time-zone", "", "the `zone` for set_time on a meter that keeps local time, such as America/Chicago, -06:00 or Local")
	link := addMeterFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		location, err := parseZone(*zone)
		if err != nil {
			return err
		}
		profile, err := loadProfile(*program.profile)
		if err != nil {
			return err
		}
		request, err := program.request(cmd, args[0])
		if err != nil {
			return err
		}
		// What could not be sent to an endpoint must not seem to work here.
		if _, err := request.AppendWith(nil, profile); err != nil {
			return err
		}

		ctx, stop := cli.UntilInterrupted(cmd)
		defer stop()
		cli.ShareStderr(cmd) // The link traces from its own goroutines.
		m := &redialingMeter{open: func(ctx context.Context) (*connectedMeter, error) { return link.open(ctx, cmd) }}
		if m.current, err = m.open(ctx); err != nil {
			return err
		}

		p := progress{w: cmd.ErrOrStderr(), request: request, location: cmp.Or(location, time.UTC)}
		if start := time.Unix(int64(request.GetStartTime()), 0); time.Now().Before(start) {
			// The address has proved good. A line that is held idle may be dead by the start.
			_ = m.hangUp()
			p.waitingUntil(start)
		}
		e := executor.Executor{Meter: m, Profile: profile, Progress: p.step, Location: location}
		response, err := e.Run(ctx, request)
		logoff := m.hangUp()
		if err != nil {
			return errors.New("interrupted: the meter may be partly programmed")
		}
		if err := printResponse(cmd, response); err != nil || logoff == nil {
			return err
		}
		return fmt.Errorf("the program ran, but logging off failed, and some meters apply changes only then: %w", logoff)
	}
	return cmd
}

func printResponse(cmd *cobra.Command, response *c1219.Response) error {
	out := protocol.NewPrinter(cmd.OutOrStdout())
	if err := errors.Join(out.Print(response, protocol.Origin{}), out.Flush()); err != nil {
		return err
	}
	if code := response.GetResultCode(); code != c1219.ResultCode_SUCCESS {
		return fmt.Errorf("the result is %s", strings.ToLower(strings.TrimPrefix(code.String(), "PROGRAM_SEQUENCE_")))
	}
	return nil
}
