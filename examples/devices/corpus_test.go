package devices_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

// published is a packet from the corpus, and its values in words.
type published struct {
	id, device string
	port       string // empty for a downlink
	packet     []byte
	words      string
}

var (
	vectorPattern = regexp.MustCompile("(?m)^- ((\\d+)[a-z]) \\[\\w+\\] (?:port (\\d+)|downlink) `([0-9a-f ]+)`\n((?:  .*\n?)+)")
	creditPattern = regexp.MustCompile(`(?m)^  \(.*\)$`)
	// A remark that gives a float's bits repeats the packet, and is no value.
	bitsPattern     = regexp.MustCompile(` \(float 0x\w+\)`)
	countersPattern = regexp.MustCompile(`counters [\d, ]+$`)
	valuePattern    = regexp.MustCompile(`\d|true|false`)
)

func readPublished(t *testing.T) (all []published) {
	t.Helper()
	src, err := os.ReadFile(testenv.Corpus(t, "other-devices.md"))
	if err != nil {
		t.Fatal(err)
	}
	var previous string
	for _, match := range vectorPattern.FindAllStringSubmatch(string(src), -1) {
		packet, err := hex.DecodeString(strings.ReplaceAll(match[4], " ", ""))
		if err != nil {
			t.Fatal(err)
		}
		words := strings.Join(strings.Fields(creditPattern.ReplaceAllString(match[5], "")), " ")
		words = bitsPattern.ReplaceAllString(words, "")
		words = strings.Replace(words, "the same counters", countersPattern.FindString(previous), 1)
		all, previous = append(all, published{match[1], match[2], match[3], packet, words}), words
	}
	return all
}

// TestPublishedVectors words each decoded packet as the corpus does. Every value
// that the corpus states must be among those facts, so that none goes unchecked.
func TestPublishedVectors(t *testing.T) {
	vectors := readPublished(t)
	if len(vectors) != 13 {
		t.Errorf("the corpus has %d vectors, want 13", len(vectors))
	}
	for _, vector := range vectors {
		t.Run(vector.id, func(t *testing.T) {
			msg, err := vector.decode()
			if err != nil {
				t.Fatal(err)
			}
			if again, err := msg.MarshalBinary(); err != nil || !bytes.Equal(again, vector.packet) {
				t.Errorf("it encodes back as %x, %v", again, err)
			}
			stated, err := factsOf(msg)
			if err != nil {
				t.Fatal(err)
			}
			if left := stated.strikeFrom(vector.words); valuePattern.MatchString(left) || left == vector.words {
				t.Errorf("decoded %q\npublished %q\nnot matched %q", stated, vector.words, left)
			}
		})
	}
}

func (p published) decode() (meterwire.Message, error) {
	if p.port == "" {
		return downlinkDecoders[p.device](p.packet)
	}
	port, err := strconv.ParseUint(p.port, 10, 8)
	decode, ok := uplinkDecoders[p.device]
	if err != nil || !ok {
		return nil, errors.New("no such device or port")
	}
	return decode(uint8(port), p.packet)
}

// strikeFrom returns what is left of words without the facts. A fact must end
// where a value does: "level 1" does not match "level 12" or "level 1.5".
func (f facts) strikeFrom(words string) string {
	for _, fact := range f {
		whole := regexp.MustCompile(`(?i)(^| )` + regexp.QuoteMeta(fact) + `([,;]? |$)`)
		if at := whole.FindStringIndex(words); at != nil {
			words = words[:at[0]] + " " + words[at[1]:]
		}
	}
	return words
}
