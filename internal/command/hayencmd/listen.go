package hayencmd

import (
	"context"
	"fmt"
	"log/slog"
	"net"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/hayen"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

func newListen() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "listen --addr HOST:PORT",
		Short: "Answer modems over UDP, and print what they send",
		Long: `Answer modems over UDP, and print each notification as one line of JSON, or with
--readings as readings.

A notification is acknowledged only after it is written, and is printed again if the
modem repeats it. Damaged frames are logged to standard error. Ctrl-C ends the command
once the notifications in hand are answered.`,
		Example: `  meterwire hayen listen --addr :5000 >> notifications.jsonl
  meterwire hayen listen --addr :5000 --crc xmodem --readings --format csv --liters-per-pulse 0.1`,
		Args: cobra.NoArgs,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	addr := flags.String("addr", "", "the UDP address to listen on, as `HOST:PORT`; with no HOST, all interfaces")
	params, format, reader := addParamFlags(flags), protocol.AddOutputFlags(flags), addReadingFlags(flags)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if _, port, err := net.SplitHostPort(*addr); err != nil || port == "" {
			return cli.Usagef("--addr is needed as HOST:PORT, such as 127.0.0.1:5000 or :5000")
		}
		if err := reader.open(); err != nil {
			return err
		}
		for _, name := range []string{"liters-per-pulse", "keys", "time-zone"} {
			if flags.Changed(name) && !format.Readings {
				return cli.Usagef("--%s needs --readings", name)
			}
		}
		out, err := format.Printer(cmd, reader.readings)
		if err != nil {
			return err
		}
		return listen(cmd, *addr, *params, out)
	}
	return cmd
}

func listen(cmd *cobra.Command, addr string, params hayen.Params, out *protocol.Printer) error {
	ctx, stop := cli.UntilInterrupted(cmd)
	defer stop()
	conn, err := new(net.ListenConfig).ListenPacket(ctx, "udp", addr)
	if err != nil {
		return err
	}
	defer conn.Close()
	if err := out.Flush(); err != nil {
		return err
	}
	logger := slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))
	logger.Info("listening", "addr", conn.LocalAddr())

	server := hayen.Server{
		Handler: &printer{out: out, params: params, logger: logger, stop: stop},
		Params:  params,
		Logger:  logger,
		// Output is written in turn anyway. This also keeps device info ahead of the samples that need it.
		MaxConcurrent: 1,
	}
	if err := server.Serve(ctx, conn); err != nil {
		return err
	}
	return out.Flush()
}

// printer is a handler that stores by printing. It is not safe for concurrent use.
type printer struct {
	out    *protocol.Printer
	params hayen.Params
	logger *slog.Logger
	stop   context.CancelFunc
}

func (p *printer) ServeHayen(_ context.Context, req *hayen.Request) ([]string, error) {
	n := req.Notification
	if fault := p.out.Print(n, protocol.Origin{Device: fmt.Sprint(n.ModemID), ReceivedAt: req.ReceivedAt}); fault != nil {
		// Sending it again would not help, so it is acknowledged and its bytes are kept in the log.
		frame, err := n.AppendWith(nil, p.params)
		if err != nil {
			return nil, err
		}
		p.logger.Warn("readings are incomplete", "modem", n.ModemID, "error", fault, "frame", fmt.Sprintf("%x", frame))
	}
	err := p.out.Flush()
	if err != nil {
		p.stop()
	}
	return nil, err
}
