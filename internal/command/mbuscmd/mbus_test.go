package mbuscmd_test

import (
	"encoding/json"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/commandtest"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

func TestExplainKeepsNoRecords(t *testing.T) {
	const records = 15_000
	line := "78" + strings.Repeat("011301", records)
	before, out := testenv.LiveBytes(), new(testenv.HeapWatcher)
	if status := cli.Run(t.Context(), []string{"explain", "mbus", line}, nil, out, io.Discard); status != cli.ExitOK || out.Written < 100*records {
		t.Fatalf("exit status %d after %d bytes", status, out.Written)
	}
	// A record alone would take over 150 bytes.
	if out.Most > before+100*records {
		t.Errorf("%d records take %d bytes", records, out.Most-before)
	}
}

func TestPastedTextOfTheCorpus(t *testing.T) {
	file, err := os.ReadFile(testenv.Corpus(t, "mbus-cases.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	found := 0
	for line := range strings.Lines(string(file)) {
		var peer struct{ Kind, Hex string }
		if err := json.Unmarshal([]byte(line), &peer); err != nil {
			t.Fatal(err)
		}
		if peer.Kind == "pasted_text" {
			// Each is a wired frame, whose checksum shows that every byte was found.
			if found++; !strings.Contains(commandtest.MustRun(t, peer.Hex, "decode", "mbus"), `"fields":{"control":8,`) {
				t.Errorf("%s is not read as a wired frame", peer.Hex)
			}
		}
	}
	if found == 0 {
		t.Error("the corpus has no pasted text")
	}
}
