package c1218_test

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/c1218/internal/psem"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

func TestPublishedPacketsRoundTrip(t *testing.T) {
	src, err := os.ReadFile(testenv.Corpus(t, "c1218.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	var stream []byte
	count := 0
	for line := range bytes.Lines(src) {
		var entry struct{ Hex, Meaning string }
		if err := json.Unmarshal(line, &entry); err != nil {
			t.Fatal(err)
		}
		count++
		data := unhex(entry.Hex)
		stream = append(append(stream, data...), ack...)
		packet := decode(string(data))
		if encode(packet) != string(data) {
			t.Errorf("%s came back as %x", entry.Hex, encode(packet))
		}
		name, again, err := throughPSEM(packet.Data)
		if err != nil || !bytes.Equal(again, packet.Data) || !strings.Contains(entry.Meaning, name) {
			t.Errorf("%s (%s) is read as %s, and comes back as %x, %v", entry.Hex, entry.Meaning, name, again, err)
		}
	}
	scanner := bufio.NewScanner(bytes.NewReader(stream))
	scanner.Split(c1218.ScanPacket)
	scanned := 0
	for scanner.Scan() {
		scanned++
	}
	if count != 14 || scanned != count {
		t.Errorf("%d packets, of which %d are found in a stream; want 14", count, scanned)
	}
}

// throughPSEM decodes a request or response, names it and encodes it again.
func throughPSEM(data []byte) (name string, again []byte, err error) {
	if request, err := psem.DecodeDownlink(data); err == nil {
		again, err = request.MarshalBinary()
		return strings.ToLower(request.MessageName()), again, err
	}
	var response psem.Response
	if err := response.UnmarshalBinary(data); err != nil {
		return "", nil, err
	}
	name = response.Code.String()
	var grant psem.Grant
	if len(response.Body) > 0 {
		name = "ident"
		if grant.UnmarshalBinary(response.Body) == nil && grant.Packets > 0 {
			name = "negotiate"
		} else if err := new(psem.Identity).UnmarshalBinary(response.Body); err != nil {
			return "", nil, err
		}
	}
	again, err = response.MarshalBinary()
	return name, again, err
}

func TestTermineterReadsWritesAndRunsProcedures(t *testing.T) {
	// Debian's package is for Debian's own Python.
	python := testenv.Program(t, "/usr/bin/python3")
	if exec.Command(python, "-I", "-c", "import c1218.connection").Run() != nil {
		testenv.Missing(t, "termineter")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	m := newMeter(t, meter.Format{})
	// termineter does not drop duplicates, so a busy machine must not cause any.
	options := c1218.ServerOptions{Timing: c1218.Timing{Answer: time.Minute, Idle: time.Minute}}
	var server sync.WaitGroup
	defer server.Wait()
	defer listener.Close()
	server.Go(func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			if err := c1218.Serve(t.Context(), conn, m, options); err != nil {
				t.Errorf("Serve: %v", err)
			}
			conn.Close()
		}
	})

	got, err := exec.Command(python, "-I", "testdata/termineter.py", "socket://"+listener.Addr().String()).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, got)
	}
	want := fmt.Sprintf(`identity MWIR SIM 00000001 Electric
procedures [10] [1]
three packets %x
no table 5
set clock 0 b''
written b'xAyz'
clock JUL 4 2031 12
counter 0 b'\x01'
`, bigData[100:1300])
	if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Errorf("termineter saw (-want +got):\n%s", diff)
	}
}
