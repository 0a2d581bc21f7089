package main

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/meterwire/meterwire/examples/collector/internal/store"
)

const serveUsage = `Usage: COLLECTOR_SECRET=... collector -fleet FILE [FLAGS]
       collector replay -fleet FILE [FLAGS]

Receives uplinks, stores each once, and serves their readings.`

// shutdownTimeout is how long the work under way may take after a signal.
const shutdownTimeout = 15 * time.Second

// groupCommits is turned off only by the benchmark, for its baseline.
var groupCommits = true

// serve runs until ctx ends, and then finishes the work under way.
func serve(ctx context.Context, args []string) error {
	flags := newCommandLine(serveUsage)
	address := flags.String("listen", "127.0.0.1:8080", "`address` to serve HTTP on")
	var broker brokerFlags
	broker.define(flags.FlagSet)
	if err := flags.parse(args); err != nil {
		return err
	}
	secret := os.Getenv("COLLECTOR_SECRET")
	if secret == "" {
		return errors.New("set COLLECTOR_SECRET to the secret that requests must carry")
	}
	brokerOptions, err := broker.options()
	if err != nil {
		return err
	}

	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	fleet := &fleetFile{path: flags.fleet}
	if err := fleet.load(); err != nil {
		return err
	}
	go fleet.reloadOn(ctx, hangups)

	db, err := store.Open(ctx, flags.db)
	if err != nil {
		return err
	}
	defer db.Close()
	listener, err := net.Listen("tcp", *address)
	if err != nil {
		return err
	}

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	// work outlasts ctx, for those who are finishing.
	work, endWork := context.WithCancel(context.Background())
	defer endWork()
	context.AfterFunc(ctx, func() { time.AfterFunc(shutdownTimeout, endWork) })

	commits := newCommitter(db.Save)
	go commits.run(work)
	in := &intake{fleet: fleet, save: commits.save}
	if !groupCommits {
		in.save = db.Save
	}

	server := &http.Server{
		Handler:           (&api{intake: in, db: db, commits: commits}).routes(secret),
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       10 * time.Second,
		WriteTimeout:      time.Minute,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    16 << 10,
	}
	var running sync.WaitGroup
	var serveErr error
	running.Go(func() {
		defer stop()
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			serveErr = err
		}
	})
	slog.Info("listening", "address", listener.Addr())
	if brokerOptions != nil {
		running.Go(func() { newSubscriber(in, broker.topics).run(ctx, work, brokerOptions) })
	}
	<-ctx.Done()
	if err := server.Shutdown(work); err != nil {
		slog.Warn("requests under way were cut off")
	}
	running.Wait()
	return serveErr
}
