package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// manualBlock returns the first block of code in README.md that holds text.
func manualBlock(tb testing.TB, text string) string {
	tb.Helper()
	for i, block := range strings.Split(readFile(tb, "README.md"), "```") {
		if _, code, _ := strings.Cut(block, "\n"); i%2 == 1 && strings.Contains(code, text) {
			return code
		}
	}
	tb.Fatalf("README.md has no block with %q", text)
	return ""
}

func TestTheManualsExample(t *testing.T) {
	t.Parallel()
	program(t, "curl")
	command := strings.NewReplacer("go run . ", "", "127.0.0.1:8080", "127.0.0.1:0", "readings.db", filepath.Join(t.TempDir(), "readings.db"))
	c := listening(t, launch(t, strings.Fields(command.Replace(manualBlock(t, "go run . -fleet")))...))
	for _, mark := range []string{"/uplinks?verbose", "/readings?device"} {
		// Without the last quote, the command would run into its output.
		curl, want, _ := strings.Cut(strings.TrimPrefix(manualBlock(t, mark), "$ "), "'\n")
		got, err := exec.Command("sh", "-c", strings.ReplaceAll(curl, "127.0.0.1:8080", c.address)+"' --silent --noproxy '*'").Output()
		check(t, err)
		equal(t, curl, string(got), want)
	}
}

func TestTheManualsDailyConsumption(t *testing.T) {
	const h = time.Hour
	onBothDatabases(t, func(t *testing.T, db string) {
		fleet := newFleet(t, 5, "1")
		writeFile(t, fleet, readFile(t, fleet)+"013777007479619,outpour,\n")
		c := startCollector(t, fleet, db)
		total := func(device int, at time.Duration, liters int) string { return uplink(device, 0, at, portTotal, liters) }
		c.post(t,
			// Out of order, with a total at midnight, and a reset on the second day.
			total(1, 24*h, 1100), total(1, 0, 1000), total(1, 12*h, 1030), total(1, 30*h, 1150), total(1, 36*h, 20), total(1, 48*h, 45),
			// Water flows back, which is no reset.
			total(2, 1*h, 5000), total(2, 2*h, 5010), total(2, 3*h, 5007), total(2, 4*h, 5020),
			// Two channels, an auxiliary register, and intervals that count the same water.
			uplink(3, 1, 1*h, portRegisters, 100, 900, 50), uplink(3, 2, 3*h, portRegisters, 110, 905, 58), uplink(3, 3, 3*h, portHours, 7, 8),
			// Intervals alone, in packets that overlap, across midnight.
			uplink(4, 1, 24*h, portHours, 1, 2), uplink(4, 2, 25*h+9*time.Second, portHours, 2, 4),
			// One total says nothing yet, and nor does a log without a date.
			total(5, h, 777), undatedLog(june1),
		)
		equal(t, "device, day, litres and falls", query(t, db, manualBlock(t, "lag(")), strings.Join([]string{
			eui(1) + " 2025-06-01 100 0",
			eui(1) + " 2025-06-02 95 1",
			eui(2) + " 2025-06-01 20 1",
			eui(3) + " 2025-06-01 15 0",
			eui(4) + " 2025-06-01 3 0",
			eui(4) + " 2025-06-02 4 0",
		}, "\n"))
	})
}
