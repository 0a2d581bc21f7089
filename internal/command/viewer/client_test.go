package viewer

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/meterwire/meterwire/internal/command/cli"

	// The protocols, and decode to compare with.
	_ "github.com/meterwire/meterwire/internal/command/c12cmd"
	_ "github.com/meterwire/meterwire/internal/command/h2odegreecmd"
	_ "github.com/meterwire/meterwire/internal/command/hayencmd"
	_ "github.com/meterwire/meterwire/internal/command/mbuscmd"
	_ "github.com/meterwire/meterwire/internal/command/outpourcmd"
	_ "github.com/meterwire/meterwire/internal/command/packets"
	_ "github.com/meterwire/meterwire/internal/command/volumetercmd"
)

const (
	waterSpec = "testdata/water.yaml"
	kindsSpec = "testdata/kinds.yaml"
	// The first vectors of those, and one of h2odegree on port 212.
	waterHex = "a5b9683c40c000139b2a008f0c0200000003154a6030131b37af1b"
	kindsHex = "ffffffffffffffff" + "0020000000000001" + "04" + "18021d85" + "c003" + "033c693e"
	usageHex = "00008d143f24e244e80e22"
)

// client asks a viewer what its page would.
type client struct {
	*testing.T
	address  string
	protocol string
}

// start runs "meterwire view" for the length of the test. The first argument, if any, is the protocol to ask about.
func start(t *testing.T, args ...string) *client {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	printed, stdout := io.Pipe()
	var stderr strings.Builder
	var running sync.WaitGroup
	running.Go(func() {
		defer stdout.Close()
		if status := cli.Run(ctx, append([]string{"view", "--listen", "0"}, args...), strings.NewReader(""), stdout, &stderr); status != cli.ExitOK {
			t.Errorf("exit status %d: %s", status, &stderr)
		}
	})
	t.Cleanup(func() {
		cancel()
		running.Wait()
	})
	address, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		t.Fatal("no address was printed")
	}
	c := &client{T: t, address: strings.TrimSpace(address)}
	if len(args) > 0 {
		c.protocol = args[0]
	}
	return c
}

func (c *client) about(protocol string) *client { return &client{c.T, c.address, protocol} }

func (c *client) send(method, path string, body io.Reader, header ...string) (status int, headers http.Header, text string) {
	c.Helper()
	r, err := http.NewRequestWithContext(c.Context(), method, c.address+path, body)
	if err != nil {
		c.Fatal(err)
	}
	for i := 0; i < len(header); i += 2 {
		if r.Header.Set(header[i], header[i+1]); header[i] == "Host" {
			r.Host = header[i+1]
		}
	}
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		c.Fatal(err)
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	if err != nil {
		c.Fatal(err)
	}
	return response.StatusCode, response.Header, string(content)
}

// try returns the answer of a route, or else why it was refused.
func try[T any](c *client, route string, chosen choices, body string) (answer T, refused string) {
	c.Helper()
	query, method := url.Values{"protocol": {c.protocol}}, http.MethodPost
	for key, value := range chosen {
		query.Set(key, value)
	}
	if strings.HasPrefix(route, "protocol") {
		method = http.MethodGet
	}
	status, _, text := c.send(method, "api/"+route+"?"+query.Encode(), strings.NewReader(body))
	var why refusal
	var into any = &answer
	if status != http.StatusOK {
		into = &why
	}
	if err := json.Unmarshal([]byte(text), into); err != nil {
		c.Fatalf("%s: status %d: %v: %s", route, status, err, text)
	}
	return answer, why.Error
}

func ask[T any](c *client, route string, chosen choices, body string) T {
	c.Helper()
	answer, refused := try[T](c, route, chosen, body)
	if refused != "" {
		c.Fatalf("%s %s %v: %s", c.protocol, route, chosen, refused)
	}
	return answer
}

func (c *client) describe() description {
	c.Helper()
	return ask[description](c, "protocol", nil, "")
}

func (c *client) packet(chosen choices, input string) packetView {
	c.Helper()
	return ask[packetView](c, "packet", chosen, input)
}

func (c *client) row(view packetView, path string) row {
	c.Helper()
	for _, r := range view.Rows {
		if r.Path == path {
			return r
		}
	}
	c.Fatalf("there is no row %s in %+v", path, view)
	return row{}
}

func (c *client) contains(text, part string) {
	c.Helper()
	if !strings.Contains(text, part) {
		c.Errorf("%q does not contain %q", text, part)
	}
}

func marshal(value any) string {
	text, _ := json.Marshal(value)
	return string(text)
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func write(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
