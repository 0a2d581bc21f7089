// Command collector receives a fleet's uplinks by webhook or MQTT, keeps each once in
// SQLite or PostgreSQL, and serves the readings. README.md is its manual.
//
//	COLLECTOR_SECRET=... go run . -fleet devices.csv -listen 127.0.0.1:8080 -db readings.db
//	go run . replay -fleet devices.csv -db readings.db
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"syscall"
	_ "time/tzdata" // a fleet file may name time zones
)

// errUsage has already been explained to the user.
var errUsage = errors.New("wrong usage")

func main() {
	slog.SetDefault(slog.New(slog.NewTextHandler(os.Stderr, nil)))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	command, args := serve, os.Args[1:]
	if len(args) > 0 && args[0] == "replay" {
		command, args = replay, args[1:]
	}
	switch err := command(ctx, args); {
	case errors.Is(err, errUsage):
		os.Exit(2)
	case err != nil:
		fmt.Fprintln(os.Stderr, "collector:", err)
		os.Exit(1)
	}
}

// commandLine has the flags that both commands take.
type commandLine struct {
	*flag.FlagSet
	fleet, db string
}

func newCommandLine(usage string) *commandLine {
	c := &commandLine{FlagSet: flag.NewFlagSet("collector", flag.ExitOnError)}
	c.StringVar(&c.fleet, "fleet", "", "CSV `file` of the devices, their protocols and their settings")
	c.StringVar(&c.db, "db", "readings.db", "SQLite `file`, or a URL that starts with postgres://")
	c.Usage = func() {
		fmt.Fprintf(c.Output(), "%s\n\n", usage)
		c.PrintDefaults()
	}
	return c
}

func (c *commandLine) parse(args []string) error {
	switch err := c.Parse(args); {
	case err != nil:
		return err
	case c.NArg() > 0:
		return c.misuse(fmt.Sprintf("unexpected argument %q", c.Arg(0)))
	case c.fleet == "":
		return c.misuse("-fleet is required")
	}
	return nil
}

func (c *commandLine) misuse(message string) error {
	fmt.Fprintln(c.Output(), message)
	c.Usage()
	return errUsage
}
