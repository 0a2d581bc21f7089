// Command ingest is an HTTP server that turns webhooks into a file of readings,
// one JSON object a line.
//
//	INGEST_SECRET=... go run ./examples/ingest -out readings.jsonl
//
// Point a LoRaWAN network server at /h2odegree or /volumeter, and BodyTrace at
// /outpour. Each request must carry the secret, as a bearer token or as the password
// of Basic authentication. The server speaks plain HTTP: put TLS in front of it.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"
)

const (
	secretVariable = "INGEST_SECRET"
	requestTimeout = 15 * time.Second
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Getenv(secretVariable), os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "ingest:", err)
		os.Exit(1)
	}
}

// run serves until ctx ends, and then lets the requests under way finish.
func run(ctx context.Context, args []string, secret string, stderr io.Writer) (err error) {
	flags := flag.NewFlagSet("ingest", flag.ContinueOnError)
	flags.SetOutput(stderr)
	address := flags.String("listen", "127.0.0.1:8080", "`address` to listen on")
	out := flags.String("out", "readings.jsonl", "`file` to append readings to")
	devicesFile := flags.String("devices", "", "JSON `file` of sensor types and pulse factors by DevEUI")
	keepSimulated := flags.Bool("keep-simulated", false, "store the readings of uplinks simulated in a server's console, to try a setup")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	if secret == "" {
		return fmt.Errorf("set %s to the secret that webhooks must send", secretVariable)
	}
	devices, err := loadDevices(*devicesFile)
	if err != nil {
		return err
	}
	store, err := openStore(*out)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, store.Close()) }()

	listener, err := net.Listen("tcp", *address)
	if err != nil {
		return err
	}
	log := slog.New(slog.NewTextHandler(stderr, nil))
	log.Info("listening", "address", listener.Addr())
	hooks := &webhooks{secret: secret, devices: devices, write: store.Append, log: log, keepSimulated: *keepSimulated}
	return serve(ctx, listener, hooks.routes())
}

func serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       requestTimeout,
		WriteTimeout:      requestTimeout,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    16 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	deadline, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*requestTimeout)
	defer cancel()
	return server.Shutdown(deadline)
}
