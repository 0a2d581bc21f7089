// Package commandtest runs meterwire for tests. It has the subcommands and protocols
// that the test links, which is all of them if it imports internal/command.
package commandtest

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/meterwire/meterwire/internal/command/cli"
)

// Main is TestMain for a package with scripts.
func Main(m *testing.M) {
	// Under -race, each run of the command would otherwise sleep for a second as it exits.
	if _, set := os.LookupEnv("GORACE"); !set {
		_ = os.Setenv("GORACE", "atexit_sleep_ms=0")
	}
	testscript.Main(m, map[string]func(){
		"meterwire": func() { os.Exit(cli.Run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) },
	})
}

// Scripts runs testdata/script/*.txtar. Each starts with the files in the given folders.
func Scripts(t *testing.T, folders ...string) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			for _, folder := range folders {
				if err := os.CopyFS(env.WorkDir, os.DirFS(folder)); err != nil {
					return err
				}
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is the script command "exits STATUS PROGRAM ARG...".
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS PROGRAM ARG...")
	}
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit := new(exec.ExitError); errors.As(err, &exit) {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// Run runs the command in this process.
func Run(t testing.TB, stdin io.Reader, args ...string) (stdout, stderr string, status int) {
	var out, errOut strings.Builder
	status = cli.Run(t.Context(), args, stdin, &out, &errOut)
	return out.String(), errOut.String(), status
}

// MustRun returns the output of a run that has to succeed without a word on standard error.
func MustRun(t testing.TB, stdin string, args ...string) string {
	t.Helper()
	stdout, stderr, status := Run(t, strings.NewReader(stdin), args...)
	if status != cli.ExitOK || stderr != "" {
		t.Fatalf("meterwire %s: exit status %d\n%s", strings.Join(args, " "), status, stderr)
	}
	return stdout
}
