package packets_test

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/command/commandtest"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

func readCorpus(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(testenv.Corpus(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestCorpusRoundTrips(t *testing.T) {
	packets := 0
	for line := range bytes.Lines(readCorpus(t, "devices.jsonl")) {
		var entry struct {
			Protocol, Hex string
			Port          json.Number
		}
		if err := json.Unmarshal(line, &entry); err != nil {
			t.Fatal(err)
		}
		packets++
		args := []string{"decode", entry.Protocol, entry.Hex}
		if entry.Port != "" {
			args = append(args, "--port", entry.Port.String())
		}
		decoded := commandtest.MustRun(t, "", args...)
		if got := commandtest.MustRun(t, decoded, "encode", entry.Protocol); got != entry.Hex+"\n" {
			t.Errorf("%s came back as %s", entry.Hex, got)
		}
		if entry.Protocol == "outpour" && !strings.Contains(decoded, `"hourly_liters":[`+strings.Repeat("0,", 12)+"89.568,") {
			t.Errorf("hour 12 is not 89.568 litres: %s", decoded)
		}
	}
	if packets < 9 {
		t.Errorf("found %d packets, want at least 9", packets)
	}
}

func TestCorpusWebhooks(t *testing.T) {
	const want = `{"message":"WaterUsage","fields":{"gallons":36116.24609375,"flow_events":9442,"flow_minutes":17640,"battery_mv":3618},` +
		`"port":212,"device":"0102030405060a0b","received_at":"2024-03-05T10:15:30Z"}` + "\n"
	servers := []string{"things-stack", "chirpstack-v3", "chirpstack-v4", "helium", "aws"}
	var joined []byte // as by cat, with no line end between the files
	for _, server := range servers {
		joined = append(joined, readCorpus(t, "uplinks/"+server+".json")...)
	}
	if got := commandtest.MustRun(t, string(joined), "decode", "h2odegree"); got != strings.Repeat(want, len(servers)) {
		t.Errorf("got\n%s", got)
	}
}
