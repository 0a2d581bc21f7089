package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
)

const (
	secret    = "open sesame"
	pulseBody = `{"deviceInfo":{"devEui":"70b3d57ed0000002"},"time":"2025-06-01T08:30:00Z","fPort":140,"data":"AAAAAwAAAAShAAA="}`
	// Its sensor 2 has counted 1443 ticks, and its sensor 4 8782051.
	volumeterBody = `{"dev_eui":"70B3D57ED0000001","port":1,"payload":"aQAAAAAAAAAAAAAFowAAAAAAAAAAAIYA4w==","downlink_url":"TOKEN"}`
	// Its one written hour is the first, with 2500 counts.
	outpourBody = `{"imei":13777007479619,"values":{"productId":0,"gmtSecond":59,"gmtMinute":59,"gmtHour":20,"gmtDay":4,
		"gmtMonth":3,"gmtYear":24,"fwVersionMajor":2,"fwVersionMinor":1,"dayCount":40,"liters":[2500,
		65535,65535,65535,65535,65535,65535,65535,65535,65535,65535,65535,65535,65535,65535,65535,65535,65535,65535,
		65535,65535,65535,65535,65535],"padMax":[0,0,0,0,0,0],"padMin":[0,0,0,0,0,0],"padSubmerged":[0,0,0,0,0,0],
		"comparedAverage":0,"unknowns":0,"redFlag":0}}`
)

func writeFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func post(url, body string) (status int, err error) {
	request, err := http.NewRequest(http.MethodPost, url, strings.NewReader(body))
	if err != nil {
		return 0, err
	}
	request.Header.Set("Authorization", "Bearer "+secret)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, err
	}
	return response.StatusCode, response.Body.Close()
}

func TestRun(t *testing.T) {
	out := writeFile(t, `{"cut short`)
	devices := writeFile(t, `[{"dev_eui":"70B3D57ED0000001","sensor_types":["","dn20"]},{"dev_eui":"70b3d57ed0000002","liters_per_pulse":[0.1]}]`)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	logs, stderr := io.Pipe()
	done := make(chan error, 1)
	go func() {
		err := run(ctx, []string{"-listen", "127.0.0.1:0", "-out", out, "-devices", devices}, secret, stderr)
		stderr.CloseWithError(err)
		done <- err
	}()
	line, err := bufio.NewReader(logs).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	logs.Close()
	_, address, _ := strings.Cut(strings.TrimSpace(line), "address=")

	for _, hook := range [][2]string{{"/h2odegree", pulseBody}, {"/volumeter", volumeterBody}, {"/outpour", outpourBody}} {
		if status, err := post("http://"+address+hook[0], hook[1]); err != nil || status != http.StatusNoContent {
			t.Errorf("%s: got %d, %v", hook[0], status, err)
		}
	}
	got, err := os.ReadFile(out)
	if err != nil {
		t.Fatal(err)
	}
	want := `{"cut short
{"device":"70b3d57ed0000002","time":"2025-06-01T08:30:00Z","channel":"1","quantity":"volume","value":0.3,"unit":"L","kind":"total"}
{"device":"70b3d57ed0000002","time":"2025-06-01T08:30:00Z","channel":"2","quantity":"pulses","value":4,"kind":"total"}
{"device":"70b3d57ed0000002","time":"2025-06-01T08:30:00Z","quantity":"battery_voltage","value":3.61,"unit":"V","kind":"momentary"}
{"device":"70b3d57ed0000001","channel":"2","quantity":"volume","value":1.443,"unit":"L","kind":"total"}
{"device":"70b3d57ed0000001","channel":"4","quantity":"pulses","value":8782051,"kind":"total"}
{"device":"70b3d57ed0000001","quantity":"low_battery","value":1,"kind":"momentary"}
{"device":"013777007479619","time":"2024-03-04T21:00:00Z","quantity":"volume","value":80,"unit":"L","kind":"interval","interval_seconds":3600}
{"device":"013777007479619","time":"2024-03-05T21:00:00Z","quantity":"red_flag","value":0,"kind":"momentary"}
`
	if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Error(diff)
	}
	stop()
	if err := <-done; err != nil {
		t.Error(err)
	}
}

func TestRunRefusesBadSetup(t *testing.T) {
	// Should a check be missing, run returns nil at once instead of serving.
	ctx, stop := context.WithCancel(t.Context())
	stop()
	const entry = `{"dev_eui":"70b3d57ed0000001"`
	for _, tt := range []struct{ secret, devices, want string }{
		{"", `[]`, secretVariable},
		{secret, `[` + entry + `,"sensor_types":["DN32"]}]`, "DN32"},
		{secret, `[` + entry + `,"sensor_types":["","","","","DN20"]}]`, "more than 4"},
		{secret, `[` + entry + `,"litres_per_pulse":[1]}]`, "litres_per_pulse"},
		{secret, `[` + entry + `,"liters_per_pulse":[0,5,1]}]`, "more than 2"},
		{secret, `[` + entry + `,"liters_per_pulse":[-1]}]`, "negative"},
		{secret, `[` + entry + `},{"dev_eui":"70B3D57ED0000001"}]`, "twice"},
		{secret, `[{"dev_eui":"70-b3-d5-7e-d0-00-00-01"}]`, "16 hex digits"},
		{secret, "[]\n[]", "file:2: invalid character '[' after top-level value"},
		{secret, "[" + entry + "},\n\n " + entry + "}]", "file:3: device"},
		{secret, "[" + entry + "},\r\n{\"x\":1}]", `file:2: json: unknown field "x"`},
		{secret, "[\n" + entry + ",\n}]", "file:3: invalid character '}'"},
		{secret, "\n" + entry + "}", "file:2: want a list"},
		{secret, "", "file:1: unexpected end"},
		{secret, "\xff\xfe[\x00]\x00", "UTF-8"},
	} {
		args := []string{"-listen", "127.0.0.1:0", "-out", writeFile(t, ""), "-devices", writeFile(t, tt.devices)}
		if err := run(ctx, args, tt.secret, io.Discard); err == nil || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("%s: got %v, want an error with %q", tt.devices, err, tt.want)
		}
	}
}

func TestStatuses(t *testing.T) {
	const bearer = "Bearer " + secret
	for _, tt := range []struct {
		name, authorization, body string
		writeErr                  error
		status, writes            int
	}{
		{"bearer token", bearer, volumeterBody, nil, 204, 1},
		{"scheme in lower case", "bearer " + secret, volumeterBody, nil, 204, 1},
		{"basic authentication", "Basic eDpvcGVuIHNlc2FtZQ==", volumeterBody, nil, 204, 1},
		{"no secret", "", volumeterBody, nil, 401, 0},
		{"wrong secret", bearer + "!", volumeterBody, nil, 401, 0},
		{"join", bearer, `{"dev_eui":"70B3D57ED0000001","type":"join"}`, nil, 204, 0},
		{"not JSON", bearer, `TOKEN`, nil, 422, 0},
		{"short packet", bearer, strings.Replace(volumeterBody, "AIYA4w==", "", 1), nil, 422, 0},
		{"long body", bearer, volumeterBody + strings.Repeat(" ", meterwire.MaxWebhookBody), nil, 413, 0},
		{"full disk", bearer, volumeterBody, errors.New("disk full"), 503, 1},
	} {
		var logged strings.Builder
		writes := 0
		hooks := &webhooks{secret: secret, log: slog.New(slog.NewTextHandler(&logged, nil)), write: func([]meterwire.Reading) error {
			writes++
			return tt.writeErr
		}}
		request := httptest.NewRequest(http.MethodPost, "/volumeter", strings.NewReader(tt.body))
		request.Header.Set("Authorization", tt.authorization)
		response := httptest.NewRecorder()
		hooks.routes().ServeHTTP(response, request)
		if response.Code != tt.status || writes != tt.writes {
			t.Errorf("%s: got %d after %d writes, want %d after %d", tt.name, response.Code, writes, tt.status, tt.writes)
		}
		if shown := logged.String() + response.Body.String(); strings.Contains(shown, "TOKEN") || strings.Contains(shown, secret) {
			t.Errorf("%s: a secret shows in %q", tt.name, shown)
		}
	}
}

func TestWhichUplinksAreStored(t *testing.T) {
	const (
		ids       = `"end_device_ids":{"dev_eui":"70B3D57ED0000002"}`
		pulses    = `"uplink_message":{"f_port":140,"frm_payload":"AAAAAwAAAAShAAA="}}`
		keepAlive = `"uplink_message":{"frm_payload":"aQAAAAAAAAAAAAAFowAAAAAAAAAAAIYA4w=="}}`
	)
	for _, tt := range []struct {
		name, path, body string
		keepSimulated    bool
		status, readings int
		logged           string
	}{
		{"simulated", "/h2odegree", `{"simulated":true,` + ids + `,` + pulses, false, 204, 0, "simulated"},
		{"simulated and wanted", "/h2odegree", `{"simulated":true,` + ids + `,` + pulses, true, 204, 3, ""},
		{"no port", "/h2odegree", `{` + ids + `,` + keepAlive, false, 422, 0, "f_port"},
		{"no port and none needed", "/volumeter", `{` + ids + `,` + keepAlive, false, 204, 3, ""},
		{"no payload", "/volumeter", `{` + ids + `,"uplink_message":{"decoded_payload":{"a":1}}}`, false, 422, 0, "frm_payload"},
		{"no device", "/h2odegree", `{` + pulses, false, 422, 0, "end_device_ids"},
		{"Sidewalk", "/volumeter", `{"WirelessDeviceId":"a","PayloadData":"MDA=","WirelessMetadata":{"Sidewalk":{}}}`, false, 422, 0, "Sidewalk"},
		{"array with a bad item", "/h2odegree", `[` + pulseBody + `,{},` + pulseBody + `]`, false, 204, 6, "item 2"},
		{"duplicate", "/h2odegree", `{"type":"uplink","meta":{"device":"70b3d57ed0000002"},"params":{"port":140,"payload":"AAAAAwAAAAShAAA=","duplicate":true}}`, false, 204, 0, ""},
	} {
		var logged strings.Builder
		stored := 0
		hooks := &webhooks{secret: secret, log: slog.New(slog.NewTextHandler(&logged, nil)), keepSimulated: tt.keepSimulated}
		hooks.write = func(readings []meterwire.Reading) error {
			stored += len(readings)
			return nil
		}
		request := httptest.NewRequest(http.MethodPost, tt.path, strings.NewReader(tt.body))
		request.SetBasicAuth("", secret)
		response := httptest.NewRecorder()
		hooks.routes().ServeHTTP(response, request)
		if response.Code != tt.status || stored != tt.readings || !strings.Contains(logged.String(), tt.logged) {
			t.Errorf("%s: got %d with %d readings, and logged %q", tt.name, response.Code, stored, logged.String())
		}
	}
}

// closeSignal tells when a server has stopped accepting connections.
type closeSignal struct {
	net.Listener
	closed chan struct{}
}

func (l closeSignal) Close() error {
	close(l.closed)
	return l.Listener.Close()
}

func TestShutdownFinishesRequests(t *testing.T) {
	loopback, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	listener := closeSignal{loopback, make(chan struct{})}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	hooks := &webhooks{secret: secret, log: slog.New(slog.DiscardHandler), write: func([]meterwire.Reading) error {
		stop()
		<-listener.closed
		return nil
	}}
	done := make(chan error, 1)
	go func() { done <- serve(ctx, listener, hooks.routes()) }()
	if status, err := post("http://"+listener.Addr().String()+"/volumeter", volumeterBody); err != nil || status != http.StatusNoContent {
		t.Fatalf("got %d, %v", status, err)
	}
	if err := <-done; err != nil {
		t.Error(err)
	}
}
