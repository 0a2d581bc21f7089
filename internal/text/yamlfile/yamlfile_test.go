package yamlfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

func read(src string) (string, error) {
	file, top, err := yamlfile.Parse("f.yaml", []byte(src), "n", "hex", "text", "on", "list")
	if err != nil {
		return "", err
	}
	got := fmt.Sprintf("%d %x %s %t %d", top.Get("n").Int(-99, 99), top.Get("hex").Hex(), top.Get("text").ASCII(),
		top.Get("on").Bool(), len(top.Get("list").List("item")))
	return got, file.Err()
}

func TestValuesMeanWhatTheAuthorSees(t *testing.T) {
	for src, want := range map[string]string{
		"version: 1\nn: 010\nhex: 0104\ntext: 007":             "10 0104 007 false 0",
		"version: 1\nn: -0x10\nhex: 1e10\ntext: null":          "-16 1e10 null false 0",
		"version: 1\nn: 0b11\nhex: 0xAB, 0xcd:ef-01\non: True": "3 abcdef01  true 0",
		"\ufeffversion: 1\r\n\r\nn: &a 7\r\nlist: [*a, *a]":    "7   false 2",
	} {
		if got, err := read(src); got != want || err != nil {
			t.Errorf("%q gave %q, %v; want %q", src, got, err, want)
		}
	}
}

func TestFaults(t *testing.T) {
	bomb := "version: 1\na0: &a0 [x, x, x, x, x, x, x, x]\n"
	for i := range 6 {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 30))
	}
	for _, tt := range []struct{ src, want string }{
		{"", "f.yaml:1:1: the file is empty"},
		{"n: 1", `f.yaml:1:1: the file must be a mapping with "version: 1"`},
		{"new: 1\nversion: 2", `f.yaml:2:10: version "2" is not supported`},
		{"version: 1\n  n: [", "f.yaml:2:4: "},
		{"version: 1\n---\nversion: 1", "f.yaml:2:1: a second YAML document"},
		{"version: 1\nm: 1", `f.yaml:2:1: unknown key "m"`},
		{"version: 1\nn: 1\nn: 2", `f.yaml:3:1: duplicate key "n", first on line 2`},
		{"version: 1\nn: 1e1", `f.yaml:2:4: n: "1e1" is not a whole number from -99 to 99`},
		{"version: 1\nn: 100\nhex: 1 04", "99\nf.yaml:3:6: hex: \"1\" is not hex"},
		{"version: 1\nhex:", "hex has no value"},
		{"version: 1\ntext: é", "is not ASCII"},
		{"version: 1\ntext: !!binary QQ==", "YAML tags"},
		{"version: 1\nlist: &a [*a]", "f.yaml:2:"},
		{"version: 1\nlist: " + strings.Repeat("[", 100000), "depth"},
		{bomb, "aliases expand to more than the limit"},
		{strings.Repeat(" ", yamlfile.MaxSize+1), "f.yaml:1:1: the file is larger than the limit of 2097152 bytes"},
		{"version: 1\n" + strings.Repeat("x: 1\n", 61), "f.yaml: and 10 more"},
	} {
		if _, err := read(tt.src); err == nil || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("%.60q gave %v; want %q", tt.src, err, tt.want)
		}
	}
}
