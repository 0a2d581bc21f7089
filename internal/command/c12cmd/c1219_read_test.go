package c12cmd

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/commandtest"
)

// The simulated clock starts on a quarter of an hour, so the registers stand still for the test.
const meterAtNoon = "version: 1\ntables:\n  ST52: {hex: 18 02 1d 0c 00 00 14}\n"

func c1219Command(t *testing.T, stdin string, args ...string) (stdout, stderr string) {
	t.Helper()
	stdout, stderr, status := commandtest.Run(t, strings.NewReader(stdin), append([]string{"c1219"}, args...)...)
	if status != cli.ExitOK {
		t.Fatalf("%q: status %d\n%s", args, status, stderr)
	}
	return stdout, stderr
}

func TestReadPrintsTheSimulatedMetersEnergy(t *testing.T) {
	address, _ := startSimulator(t)
	stdout, stderr := c1219Command(t, "", "read", "--meter", address, "--turn-around", "0", "--trace")
	if !regexp.MustCompile(`^{"device":"00000001","time":"[^"]+","channel":"forward","quantity":"energy","value":\d+,"unit":"Wh","kind":"total"}\n`).MatchString(stdout) {
		t.Error(stdout)
	}
	if !strings.Contains(stderr, "> read ST23") || strings.Contains(stderr, "> write") || strings.Contains(stderr, "read ST6") {
		t.Error(stderr)
	}
}

func TestMeterFileAndResponseGiveTheSameReadings(t *testing.T) {
	address, _ := startSimulator(t, "--tables", meterTestFile(t, meterAtNoon))
	link, saved := []string{"--meter", address, "--turn-around", "0"}, filepath.Join(t.TempDir(), "saved.yaml")
	read := func(stdin string, args ...string) (readings, stderr string) {
		stdout, stderr := c1219Command(t, stdin, append([]string{"read", "--since", "2024-02-28T23:30:00Z", "--format", "csv"}, args...)...)
		// The present values are dated by the clock of the one who reads, since the meter's is off.
		return regexp.MustCompile(`,(2024-02-29T12:00:..|20[3-9][^,]*|202[5-9][^,]*)Z,`).ReplaceAllString(stdout, ",now,"), stderr
	}
	want, stderr := read("", append(link, "--save", saved)...)
	if !strings.Contains(want, "\n00000001,2024-02-28T23:30:00Z,forward,energy,80,Wh,interval,900\n") || strings.Count(want, ",interval,") != 2*50 ||
		!strings.Contains(stderr, "ST64: block 2 of 2\n") {
		t.Fatal(stderr, want)
	}

	if got, _ := read("", "--tables", saved); got != want {
		t.Errorf("from the file:\n%s", got)
	}
	copyAddress, _ := startSimulator(t, "--tables", saved)
	if got, _ := read("", "--meter", copyAddress, "--turn-around", "0"); got != want {
		t.Errorf("from a simulator with the file:\n%s", got)
	}

	run := func(program string) string {
		response, _ := c1219Command(t, program, append([]string{"run", "-"}, link...)...)
		return response
	}
	program, _ := c1219Command(t, "", "plan", "--load-profile")
	program, _ = c1219Command(t, run(program), "plan", "--response", "-", "--since", "48h")
	response := run(program)
	for _, input := range []string{response, commandtest.MustRun(t, response, "encode", "c1219")} {
		if got, _ := read(input, "--response", "-"); got != want {
			t.Errorf("from a response:\n%s", got)
		}
	}

	base := filepath.Join(t.TempDir(), "all")
	if names, _ := c1219Command(t, response, "plan", "--response", "-", "--load-profile", "-o", base+".yaml"); names != base+"-1.yaml\n"+base+"-2.yaml\n" {
		t.Errorf("wrote %s", names)
	}
	c1219Command(t, "", "build", base+"-2.yaml")
}
