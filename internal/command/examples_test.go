package command_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/command/commandtest"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// shell runs a command line among the example files, with meterwire on the path.
func shell(t *testing.T, line string) (output string, err error) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "sh"), "-c", line)
	cmd.Dir = "testdata/examples"
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func TestHelpExamples(t *testing.T) {
	for _, command := range []string{"decode", "encode", "explain"} {
		examples := regexp.MustCompile(`(?m)^  (meterwire \w+ [a-z].*)$`).FindAllStringSubmatch(commandtest.MustRun(t, "", command, "--help"), -1)
		if len(examples) == 0 {
			t.Errorf("%s --help has no examples", command)
		}
		for _, example := range examples {
			// A failure early in a pipeline shows only in its message.
			if out, err := shell(t, example[1]); err != nil || out == "" || strings.Contains(out, "meterwire: ") {
				t.Errorf("%s: %v\n%s", example[1], err, out)
			}
		}
	}
}

// Each "$ meterwire" in these pages must print just what follows it.
func TestTranscripts(t *testing.T) {
	transcript := regexp.MustCompile("(?m)^\\$ (?:go run ./cmd/)?(meterwire .*)\n((?:(?:[^$`\n].*)?\n)*)")
	for _, page := range []string{"../README", "command", "fleet", "uplinks", "readings", "outpour", "h2odegree", "volumeter", "hayen", "mbus", "wmbus", "c1218", "c1219", "c1219-read"} {
		text, err := os.ReadFile("../../docs/" + page + ".md")
		if err != nil {
			t.Fatal(err)
		}
		found := transcript.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r\n", "\n"), -1)
		if len(found) == 0 {
			t.Errorf("%s.md shows no command", page)
		}
		for _, shown := range found {
			got, _ := shell(t, shown[1])
			if diff := cmp.Diff(shown[2], got); diff != "" {
				t.Errorf("%s.md: %s\n%s", page, shown[1], diff)
			}
		}
	}
}
