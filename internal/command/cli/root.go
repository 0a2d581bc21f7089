// Package cli is what all the subcommands of meterwire share.
//
// A subcommand joins by [AddCommands] or [AddGroup]. It uses RunE, and takes its
// streams from cmd.InOrStdin, cmd.OutOrStdout and cmd.ErrOrStderr. An error from
// [Usagef] or from cobra exits 2, and any other exits 1. Errors that are returned
// or given to [Warn] are made safe for a terminal; other text needs printable.Text.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

// The exit statuses.
const (
	ExitOK      = 0
	ExitFailure = 1
	exitUsage   = 2
)

// Run runs the command with the arguments after its name, and returns its exit status.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRoot()
	root.SetArgs(append([]string{}, args...)) // given nil, cobra would read os.Args
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	var started bool
	noteStart(root, &started)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return ExitOK
	}
	if !errors.Is(err, ErrReported) {
		Warn(cmd, err)
	}
	if started && !errors.As(err, new(UsageError)) {
		return ExitFailure
	}
	fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
	return exitUsage
}

// noteStart tells cobra's own errors, which are all about usage, from a command's.
func noteStart(cmd *cobra.Command, started *bool) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return run(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		noteStart(sub, started)
	}
}

func newRoot() *cobra.Command {
	root := newGroup("meterwire", "Decode, encode and explain the packets of utility meters", commands)
	root.SilenceErrors, root.SilenceUsage = true, true
	if info, ok := debug.ReadBuildInfo(); ok {
		root.Version = info.Main.Version
	}
	refuseUnknownTopics(root)
	return root
}

// newGroup returns a command that only holds others. Cobra alone would answer a
// misspelt sub-command with help and exit status 0.
func newGroup(name, summary string, members []func() *cobra.Command) *cobra.Command {
	group := &cobra.Command{
		Use:                        name,
		Short:                      summary,
		Args:                       cobra.ArbitraryArgs,
		SuggestionsMinimumDistance: 2,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				fmt.Fprint(cmd.ErrOrStderr(), cmd.UsageString(), "\n")
				return Usagef("a command is needed")
			}
			if similar := cmd.SuggestionsFor(args[0]); len(similar) > 0 {
				return Usagef("unknown command %q: did you mean %s?", args[0], strings.Join(similar, " or "))
			}
			return Usagef("unknown command %q", args[0])
		},
	}
	for _, newCommand := range members {
		group.AddCommand(newCommand())
	}
	return group
}

// refuseUnknownTopics keeps help from answering a misspelt command with its group's help.
func refuseUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Args = func(_ *cobra.Command, args []string) error {
		if topic, rest, _ := root.Find(args); len(rest) > 0 && topic.HasSubCommands() {
			return fmt.Errorf("unknown command %q", rest[0])
		}
		return nil
	}
}

var commands []func() *cobra.Command

// AddCommands adds subcommands to meterwire. It is for init functions.
func AddCommands(newCommands ...func() *cobra.Command) { commands = append(commands, newCommands...) }

// AddGroup adds a subcommand that holds others, as "hayen" holds "listen".
func AddGroup(name, summary string, members ...func() *cobra.Command) {
	AddCommands(func() *cobra.Command { return newGroup(name, summary, members) })
}

// UntilInterrupted returns a context that ends on Ctrl-C or SIGTERM. A second
// signal ends the process, in case shutting down hangs.
func UntilInterrupted(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}
