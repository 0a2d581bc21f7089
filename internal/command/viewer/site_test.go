package viewer

import (
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/command/commandtest"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

func TestOnlyItsOwnPageIsAnswered(t *testing.T) {
	c := start(t)
	if !regexp.MustCompile(`^http://127\.0\.0\.1:\d+/$`).MatchString(c.address) {
		t.Fatalf("the address is %s", c.address)
	}
	own := strings.TrimSuffix(c.address, "/")
	for status, headers := range map[int][][]string{
		http.StatusOK: {
			{}, {"Origin", own}, {"Host", "localhost:9000", "Origin", "http://localhost:9000"}, {"Host", "[::1]:9000"},
			{"Sec-Fetch-Site", "same-origin"}, {"Sec-Fetch-Site", "cross-site", "Sec-Fetch-Mode", "navigate"},
		},
		http.StatusForbidden: {
			{"Host", "other.example"}, {"Host", "localhost.other.example"}, {"Host", "127.0.0.1.other.example"}, {"Host", "192.0.2.1"},
			{"Host", "other.example", "Origin", "http://other.example"},
			{"Origin", "http://other.example"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"}, {"Origin", own + ".other.example"},
			{"Sec-Fetch-Site", "same-site", "Sec-Fetch-Mode", "no-cors"},
		},
	} {
		for _, header := range headers {
			for path, method := range map[string]string{"": http.MethodGet, "api/protocols": http.MethodGet, "api/log?protocol=c1218": http.MethodPost} {
				got, answer, _ := c.send(method, path, nil, header...)
				if got != status {
					t.Errorf("/%s with %q: status %d, want %d", path, header, got, status)
				}
				c.contains(answer.Get("Content-Security-Policy"), "default-src 'none'; script-src 'self';")
				c.contains(answer.Get("X-Content-Type-Options"), "nosniff")
			}
		}
	}
}

// everywhere pretends to listen on all interfaces, so that the test need not.
type everywhere struct{ net.Listener }

func (everywhere) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv6unspecified, Port: 9000} }

func TestOtherMachinesNeedTheSecret(t *testing.T) {
	at := newSite(everywhere{}, "")
	if !regexp.MustCompile(`^http://.+:9000/[A-Z2-7]{26,}/$`).MatchString(at.url()) || at.secret == newSite(everywhere{}, "").secret {
		t.Fatalf("the address is %s", at.url())
	}
	handler := at.guard(routes(newCatalog(protocol.Choices{})))
	for address, want := range map[string]int{
		at.url(): http.StatusOK, at.url() + "main.js": http.StatusOK,
		"http://192.0.2.1:9000/" + at.secret + "/api/protocols": http.StatusOK,
		"http://192.0.2.1:9000/":                                http.StatusForbidden,
		"http://192.0.2.1:9000/api/protocols":                   http.StatusForbidden,
		"http://192.0.2.1:9000/" + at.secret[1:] + "/":          http.StatusForbidden,
		"http://other.example:9000/" + at.secret + "/":          http.StatusForbidden,
	} {
		w := httptest.NewRecorder()
		if handler.ServeHTTP(w, httptest.NewRequest(http.MethodGet, address, nil)); w.Code != want {
			t.Errorf("%s: status %d, want %d", address, w.Code, want)
		}
	}
}

func TestPageNeedsNothingFromOutside(t *testing.T) {
	c := start(t)
	files, _ := fs.ReadDir(pageFiles, "page")
	for _, file := range files {
		status, header, text := c.send(http.MethodGet, file.Name(), nil)
		if status != http.StatusOK || header.Get("Content-Type") == "" {
			t.Errorf("%s: status %d, type %q", file.Name(), status, header.Get("Content-Type"))
		}
		if strings.Contains(strings.ReplaceAll(text, "http://www.w3.org/2000/svg", ""), "://") {
			t.Errorf("%s names an address", file.Name())
		}
	}
	for _, path := range []string{"site.go", "..%2fsite.go", "testdata/water.yaml"} {
		if status, _, _ := c.send(http.MethodGet, path, nil); status != http.StatusNotFound {
			t.Errorf("%s: status %d", path, status)
		}
	}
}

func TestPageCannotNameFiles(t *testing.T) {
	c := start(t, waterSpec)
	_, refused := try[description](c.about(kindsSpec), "protocol", nil, "")
	c.contains(refused, "the viewer has no protocol")
	for name, flag := range map[string]string{"mbus": "keys", "c1219": "profile"} {
		_, refused := try[logView](c.about(name), "log", choices{flagPrefix + flag: kindsSpec}, "00")
		c.contains(refused, "the page cannot set")
	}
	for _, name := range protocol.Names() {
		for _, control := range c.about(name).describe().Controls {
			if strings.HasPrefix(control.Key, flagPrefix) && regexp.MustCompile(`(?i)\b(file|folder|path)\b`).MatchString(control.Help) {
				t.Errorf("%s: the page can set %s. If it names a file, its usage must say `file`.", name, control.Flag)
			}
		}
	}
	// The command would look whether a bad payload is the name of a file.
	if got := c.packet(nil, kindsSpec); got.Title != "" || strings.Contains(got.Problem, "file") {
		t.Errorf("a path as input gives %+v", got)
	}
}

type spaces struct{}

func (spaces) Read(p []byte) (int, error) { return copy(p, strings.Repeat(" ", len(p))), nil }

func TestLimitsAndBadChoices(t *testing.T) {
	c := start(t, "h2odegree")
	status, _, text := c.send(http.MethodPost, "api/edit?protocol=h2odegree", io.LimitReader(spaces{}, maxFormSize+1))
	if status != http.StatusRequestEntityTooLarge {
		t.Errorf("status %d: %s", status, text)
	}
	log := ask[logView](c, "log", choices{keyPort: "212"}, strings.Repeat("0", 2<<20)+"\n"+usageHex)
	if log.Count != 2 || log.Problems != 1 || log.Lines[1].Message != "WaterUsage" {
		t.Errorf("after a line that is too long: %+v", log)
	}
	for want, chosen := range map[string]choices{
		"from 0 to 255": {keyPort: "256"}, "has no message": {keyMessage: "Other"}, "no downlinks": {keyDownlink: checked},
		"with its zone": {keyReceivedAt: "2025-06-01 08:00"}, "hex, base64 or raw": {keyInput: "octal"},
		"above zero": {"flag.liters-per-pulse": "0"}, "only to a spec file": {"param.x": "1"}, "no such packet": {"index": "1"},
	} {
		_, refused := try[packetView](c, "packet", chosen, usageHex)
		c.contains(refused, want)
	}
}

func TestUsage(t *testing.T) {
	for _, test := range []struct {
		args   string
		status int
		want   string
	}{
		{"nothing", 2, `unknown protocol "nothing"`},
		{"nothing.yaml", 2, "there is no spec at nothing.yaml"},
		{"testdata", 1, "not a regular file"},
		{"hayen 7e00", 2, "too many arguments"},
		{"hayen --listen here", 2, "want a port, or HOST:PORT"},
		{"hayen --listen 70000", 2, "want a port, or HOST:PORT"},
		{"hayen --sensor-type dn20", 2, "does not apply to hayen, only to volumeter"},
		{"--sensor-type dn99", 2, "want dn20 or dn25"},
		{"--port 5", 2, "need a PROTOCOL"},
		{kindsSpec + " --param factor=0", 2, "a number from 0.001 to 1000"},
		{"--listen " + strings.Trim(strings.TrimPrefix(start(t).address, "http:"), "/"), 1, "listen tcp"},
	} {
		stdout, stderr, status := commandtest.Run(t, nil, append([]string{"view"}, strings.Fields(test.args)...)...)
		if status != test.status || stdout != "" || !strings.Contains(stderr, test.want) {
			t.Errorf("view %s: exit status %d, %q, %q", test.args, status, stdout, stderr)
		}
	}
}
