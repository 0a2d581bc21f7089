package spec_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/target"
	"github.com/meterwire/meterwire/internal/testing/packetgen"
)

const (
	languagePage = "../docs/spec-language.md"
	meaningPage  = "../docs/meaning.md"
)

var yamlBlock = regexp.MustCompile("(?ms)^```yaml\n(.*?)^```$")

// wholeSpec completes a snippet, which is a spec, some of its top-level keys or a list of fields.
func wholeSpec(snippet string) string {
	const header = "meterwire: 1\npackage: snippet\nendian: big\n"
	switch {
	case isSpec.MatchString(snippet):
		return snippet
	case strings.HasPrefix(snippet, "- "):
		return header + "messages:\n  Snippet:\n    fields:" + strings.ReplaceAll("\n"+snippet, "\n", "\n      ")
	}
	return header + snippet
}

// TestLanguageSnippets loads each snippet of the reference and the cookbook, generates its Go,
// and takes a packet of each of its messages through decoding and encoding.
func TestLanguageSnippets(t *testing.T) {
	for _, path := range []string{languagePage, "../docs/cookbook.md"} {
		t.Run(filepath.Base(path), func(t *testing.T) { checkSnippets(t, read(t, path)) })
	}
}

func checkSnippets(t *testing.T, page string) {
	schema := compileSchema(t)
	blocks := yamlBlock.FindAllStringSubmatchIndex(page, -1)
	if fences := strings.Count(page, "```"); len(blocks) == 0 || fences != 2*(len(blocks)+strings.Count(page, "```console")) {
		t.Errorf("found %d YAML blocks between %d fences", len(blocks), fences)
	}
	for _, block := range blocks {
		t.Run(fmt.Sprint("line ", 1+strings.Count(page[:block[0]], "\n")), func(t *testing.T) {
			src := wholeSpec(page[block[2]:block[3]])
			if err := schema.Validate(asJSON(parse(t, src))); err != nil {
				t.Error(err)
			}
			spec, diags := load.Spec("snippet.yaml", []byte(src))
			if spec == nil {
				t.Fatalf("%v\n%s", diags, src)
			}
			if _, diags := target.Go.Generate(spec); diags.HasErrors() {
				t.Error(diags)
			}
			for _, message := range spec.Messages() {
				sample, ok := packetgen.New(1).Sample(spec, message)
				if !ok {
					t.Fatalf("found no valid %s", message.Name)
				}
				value, err := sample.Codec.Decode(message, sample.Packet)
				if err != nil {
					t.Fatalf("decoding %x: %v", sample.Packet, err)
				}
				if again, err := sample.Codec.Encode(value); err != nil || !bytes.Equal(again, sample.Packet) {
					t.Errorf("%x encodes back to %x, %v", sample.Packet, again, err)
				}
			}
		})
	}
}
