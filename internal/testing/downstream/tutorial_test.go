package downstream

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var codeBlock = regexp.MustCompile("(?ms)^```(\\w*) ?(.*?)\n(.*?)^```$")

// TestTutorial does what each code block of the tutorial says. A block with
// file=NAME is that file, or as a diff an edit of it. A console block is
// commands, each followed by text that it prints; with "fails" they must fail.
func TestTutorial(t *testing.T) {
	t.Parallel()
	s := newShell(t, t.TempDir())
	root := s.in(repository(t))
	for _, block := range codeBlock.FindAllStringSubmatch(root.read("docs/tutorial.md"), -1) {
		language, option, body := block[1], block[2], block[3]
		name, isFile := strings.CutPrefix(option, "file=")
		switch {
		case language == "console":
			for _, step := range strings.Split("\n"+body, "\n$ ")[1:] {
				runStep(s, step, option == "fails")
			}
		case language == "diff" && isFile:
			old, replacement := sides(body)
			s.replace(name, old, replacement)
		case isFile:
			s.write(name, body)
		default:
			t.Errorf("nothing runs this block:\n%s", block[0])
		}
	}

	example := s.in(filepath.Join(root.dir, "examples", "downstream"))
	for ours, theirs := range map[string]string{"released.yaml": "flow.yaml", "flow_generate.go": "flow_generate.go", "example_test.go": "example_test.go", "readings_test.go": "readings_test.go"} {
		if s.read(ours) != example.read(theirs) {
			t.Errorf("examples/downstream/%s is not what the tutorial makes", theirs)
		}
	}
}

// sides returns the text before and after a diff.
func sides(diff string) (before, after string) {
	for line := range strings.Lines(diff) {
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	return before, after
}

func runStep(s *shell, step string, fails bool) {
	s.t.Helper()
	command, printed, _ := strings.Cut(step, "\n")
	args := strings.Fields(command)
	switch args[0] {
	case "mkdir":
		if err := os.Mkdir(filepath.Join(s.dir, args[1]), 0o777); err != nil {
			s.t.Fatal(err)
		}
		return
	case "cd":
		s.dir = filepath.Join(s.dir, args[1])
		return
	case "cp":
		s.write(args[2], s.read(args[1]))
		return
	}
	// The working tree stands for the clone, so its packages are in the build cache.
	for i := range args {
		args[i] = strings.Replace(args[i], "../meterwire", repository(s.t), 1)
	}
	output, err := s.try(args[0], args[1:]...)
	if (err != nil) != fails {
		s.t.Fatalf("%s: error %v, want failure: %t\n%s", command, err, fails, output)
	}
	for line := range strings.Lines(printed) {
		if !strings.Contains(output, strings.TrimSpace(line)) {
			s.t.Errorf("%s does not print %s:\n%s", command, line, output)
		}
	}
}

func TestExampleModule(t *testing.T) {
	t.Parallel()
	s := newShell(t, filepath.Join(repository(t), "examples", "downstream"))
	s.must("go", "tool", "meterwire-gen", "--check", "flow.yaml")
	s.must("go", "test", "./...")
}
