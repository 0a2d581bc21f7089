package c12cmd

import (
	"context"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/simulator"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

// maxSimulatorClients bounds memory. A further client waits for one to leave.
const maxSimulatorClients = 64

func newC1219Simulate() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "simulate --listen HOST:PORT",
		Short: "Serve a simulated meter over C12.18",
		Long: `Serve a simulated meter over C12.18 on a TCP port, until interrupted.

The meter has registers and a load profile for "c1219 read", a writable table MT0,
and a clock that shows UTC until procedure SP10 sets it. Clients share its tables,
which are kept in memory only. It accepts any password unless --password-file is given.

The address is printed once it is bound; port 0 picks a free one.`,
		Example: `  meterwire c1219 simulate --listen 127.0.0.1:1153
  meterwire c1219 simulate --listen 127.0.0.1:0 --tables tables.yaml --trace`,
		Args: cobra.NoArgs,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	listen := flags.String("listen", "", "the `HOST:PORT` to listen on")
	tablesFile := flags.String("tables", "", "a YAML `file` of tables and procedures to add or replace")
	password := addPasswordFlags(flags, "the `file` with the password that clients must give")
	trace := flags.Bool("trace", false, "describe the traffic on standard error, without its data")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if !isHostPort(*listen) {
			return cli.Usagef("--listen needs HOST:PORT, such as 127.0.0.1:1153")
		}
		m, err := loadSimulator(*tablesFile)
		if err != nil {
			return err
		}
		// From here on, several connections write to standard error.
		cli.ShareStderr(cmd)
		var options c1218.ServerOptions
		if *trace {
			options.Trace = cmd.ErrOrStderr()
		}
		if options.Password, err = password.password(""); err != nil {
			return err
		}
		ctx, stop := cli.UntilInterrupted(cmd)
		defer stop()
		listener, err := new(net.ListenConfig).Listen(ctx, "tcp", *listen)
		if err != nil {
			return err
		}
		defer listener.Close()
		if _, err := fmt.Fprintf(cmd.OutOrStdout(), "listening on tcp://%s\n", listener.Addr()); err != nil {
			return err
		}
		serveSimulator(ctx, cmd, listener, m, options)
		return nil
	}
	return cmd
}

func loadSimulator(path string) (*simulator.Meter, error) {
	if path == "" {
		return simulator.New(simulator.Config{})
	}
	config, err := loadTablesFile(path)
	if err != nil {
		return nil, err
	}
	return simulator.New(config)
}

func loadTablesFile(path string) (simulator.Config, error) {
	src, err := cli.ReadFileStart(path, yamlfile.MaxSize+1)
	if err != nil {
		return simulator.Config{}, err
	}
	return simulator.ParseConfig(path, src)
}

// serveSimulator returns when ctx has ended and every connection is closed.
func serveSimulator(ctx context.Context, cmd *cobra.Command, listener net.Listener, m *simulator.Meter, options c1218.ServerOptions) {
	defer context.AfterFunc(ctx, func() { listener.Close() })()
	var clients sync.WaitGroup
	defer clients.Wait()
	seats := make(chan struct{}, maxSimulatorClients)
	for ctx.Err() == nil {
		seats <- struct{}{} // the end of ctx frees them all
		conn, err := listener.Accept()
		if err != nil {
			<-seats
			if ctx.Err() == nil {
				cli.Warn(cmd, err)
				time.Sleep(time.Second / 4) // such as for want of file descriptors
			}
			continue
		}
		clients.Go(func() {
			defer func() { <-seats }()
			defer conn.Close()
			if err := c1218.Serve(ctx, conn, m, options); err != nil && ctx.Err() == nil {
				cli.Warn(cmd, fmt.Errorf("client %s: %w", conn.RemoteAddr(), err))
			}
		})
	}
}
