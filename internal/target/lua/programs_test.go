package lua_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/lua"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

func loadText(t *testing.T, name, text string) *model.Spec {
	t.Helper()
	spec, diags := load.Spec(name, []byte(text))
	if spec == nil {
		t.Fatal(diags)
	}
	return spec
}

func loadFile(t *testing.T, path string) *model.Spec {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return loadText(t, path, string(text))
}

func writeFile(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// dissector returns the path of a spec's dissector.
func dissector(t *testing.T, spec *model.Spec) string {
	t.Helper()
	files, diags := lua.Emit(spec)
	if diags.HasErrors() {
		t.Fatal(diags)
	}
	return writeFile(t, files[0].Name, files[0].Content)
}

// harmless matches what tshark says with no script at all: as root, and in 4.0 when given LoRaWAN keys.
var harmless = regexp.MustCompile(`^Running as user "root"|g_array_free: assertion 'array' failed`)

// output runs a program that must neither fail nor complain.
func output(t *testing.T, cmd *exec.Cmd) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	for line := range strings.Lines(stderr.String()) {
		if !harmless.MatchString(line) {
			t.Fatalf("%s: %s", cmd.Path, &stderr)
		}
	}
	if err != nil {
		t.Fatalf("%s: %v", cmd.Path, err)
	}
	return out
}

// tshark reads a capture file with dissectors, and with none of the user's settings or plugins.
func tshark(t *testing.T, capture string, dissectors []string, args ...string) []byte {
	t.Helper()
	all := []string{"-n", "-r", capture}
	for _, path := range dissectors {
		all = append(all, "-X", "lua_script:"+path)
	}
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "tshark"), append(all, args...)...)
	home := t.TempDir()
	cmd.Env = append(os.Environ(), "HOME="+home, "APPDATA="+home, "WIRESHARK_CONFIG_DIR="+home, "TZ=UTC", "LC_ALL=C.UTF-8")
	return output(t, cmd)
}

// columns returns a line for each packet, with the fields between bars.
func columns(t *testing.T, capture string, dissectors []string, fields string, args ...string) []string {
	t.Helper()
	args = append(args, "-T", "fields", "-E", "separator=|")
	for _, field := range strings.Fields(fields) {
		args = append(args, "-e", field)
	}
	return strings.Fields(strings.ReplaceAll(string(tshark(t, capture, dissectors, args...)), " ", "_"))
}

// item is a protocol or a field in Wireshark's PDML.
type item struct {
	Name     string `xml:"name,attr"`
	Label    string `xml:"showname,attr"`
	Show     string `xml:"show,attr"`
	Pos      int    `xml:"pos,attr"`
	Size     int    `xml:"size,attr"`
	Children []item `xml:"field"`
}

// dissect returns the protocols of each packet for driver.lua, as tshark or a plain Lua finds them.
func dissect(t *testing.T, program string, dissectors []string, packets [][]byte) [][]item {
	t.Helper()
	var pdml []byte
	if program == "tshark" {
		frames := make([]frame, len(packets))
		for i, packet := range packets {
			frames[i].data = packet
		}
		pdml = tshark(t, capture(t, linkUser0, frames...), append(slices.Clone(dissectors), "testdata/driver.lua"), "-T", "pdml")
	} else {
		var lines []byte
		for _, packet := range packets {
			lines = append(hex.AppendEncode(lines, packet), '\n')
		}
		cmd := exec.CommandContext(t.Context(), testenv.Program(t, program), append([]string{"testdata/standin.lua"}, dissectors...)...)
		cmd.Stdin = bytes.NewReader(lines)
		pdml = output(t, cmd)
	}
	var parsed struct {
		Packets []struct {
			Protocols []item `xml:"proto"`
		} `xml:"packet"`
	}
	if err := xml.Unmarshal(pdml, &parsed); err != nil || len(parsed.Packets) != len(packets) {
		t.Fatalf("%s showed %d of %d packets: %v", program, len(parsed.Packets), len(packets), err)
	}
	protocols := make([][]item, len(packets))
	for i, packet := range parsed.Packets {
		protocols[i] = packet.Protocols
	}
	return protocols
}

// The link types of a capture.
const (
	linkIP    = 101
	linkUser0 = 147
)

// frame is a packet of which a capture lost the last few bytes.
type frame struct {
	data []byte
	lost int
}

// capturedAt is the time of every frame.
var capturedAt = time.Unix(1722628800, 123456000)

// capture returns the path of a pcap file.
func capture(t *testing.T, link uint32, frames ...frame) string {
	t.Helper()
	words := func(dst []byte, values ...uint32) []byte {
		for _, v := range values {
			dst = binary.BigEndian.AppendUint32(dst, v)
		}
		return dst
	}
	file := words(nil, 0xa1b2c3d4, 2<<16|4, 0, 0, 1<<18, link)
	for _, f := range frames {
		kept := f.data[:len(f.data)-f.lost]
		file = append(words(file, uint32(capturedAt.Unix()), uint32(capturedAt.Nanosecond()/1000), uint32(len(kept)), uint32(len(f.data))), kept...)
	}
	return writeFile(t, "capture.pcap", file)
}

func ip(protocol byte, from, to uint16, afterPorts ...[]byte) frame {
	body := slices.Concat(afterPorts...)
	data := binary.BigEndian.AppendUint16([]byte{0x45, 0}, uint16(24+len(body)))
	data = append(data, 0, 0, 0, 0, 64, protocol, 0, 0, 127, 0, 0, 1, 127, 0, 0, 1)
	data = binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16(data, from), to)
	return frame{data: append(data, body...)}
}

func udp(from, to uint16, payload []byte) frame {
	return ip(17, from, to, binary.BigEndian.AppendUint16(nil, uint16(8+len(payload))), []byte{0, 0}, payload)
}

func tcp(from, to uint16, sequence int, payload []byte) frame {
	const push = 0x08
	rest := []byte{0, 0, 0, 0, 5 << 4, push, 0xff, 0xff, 0, 0, 0, 0}
	return ip(6, from, to, binary.BigEndian.AppendUint32(nil, uint32(sequence)), rest, payload)
}
