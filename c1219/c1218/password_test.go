package c1218_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
)

const secret = "Qx7secret"

func newPassword(t *testing.T, text string, padding c1218.Padding) c1218.Password {
	t.Helper()
	password, err := c1218.NewPassword([]byte(text), padding)
	if err != nil {
		t.Fatal(err)
	}
	return password
}

func TestPasswordAndPaddingMustMatch(t *testing.T) {
	server := c1218.ServerOptions{Password: newPassword(t, secret, c1218.PadSpaces)}
	for _, tc := range []struct {
		password c1218.Password
		want     error
		services string
	}{
		{newPassword(t, secret, c1218.PadSpaces), nil, "20 61 50 51 30"},
		// A wrong password is tried once, since meters lock out.
		{newPassword(t, secret, c1218.PadZeros), meter.ErrRejected, "20 61 50 51 21"},
		{c1218.Password{}, meter.ErrInsufficientSecurity, "20 61 50 30"},
	} {
		setup{client: c1218.ClientOptions{Password: tc.password}, server: server}.run(t, func(r *rig) {
			r.wantError(errorOf(r.client.Read(r.Context(), tableA)), tc.want)
			r.wantServices(tc.services)
		})
	}
}

func TestPasswordNeverReachesTracesErrorsOrFormatting(t *testing.T) {
	var clientTrace, serverTrace, shown bytes.Buffer
	password := newPassword(t, secret, c1218.PadZeros)
	options := c1218.ClientOptions{Password: password, Trace: &clientTrace}
	setup{client: options, server: c1218.ServerOptions{Password: password, Trace: &serverTrace}}.run(t, func(r *rig) {
		hasSecret := func(frame string) bool { return strings.Contains(frame, secret) }
		echo := func(frame string) string {
			_, _ = r.fromMeter.ReadWriter.Write([]byte(frame + damage(frame)))
			return frame
		}
		for _, f := range []fault{damage, lose, echo, func(frame string) string { return frame }} {
			r.fromClient.inject(every(hasSecret, f))
			fmt.Fprintln(&shown, r.client.Write(r.Context(), mt(0), []byte(secret)))
		}
		r.must(errorOf(r.client.ReadPartial(r.Context(), mt(0), 0, 20)))
		synctest.Wait()
		options.Trace = nil
		hidden := struct{ options c1218.ClientOptions }{options}
		for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q", "%x", "%d"} {
			fmt.Fprintf(&shown, strings.Repeat(verb, 5), password, &password, options, hidden, r.client)
		}
	})
	if err := json.NewEncoder(&shown).Encode(options); err != nil {
		t.Fatal(err)
	}
	slog.New(slog.NewTextHandler(&shown, nil)).Info("", "options", options)
	fmt.Fprintln(&shown, errorOf(c1218.NewPassword([]byte(secret+secret+secret), c1218.PadZeros)))

	all := clientTrace.String() + serverTrace.String() + shown.String()
	for _, want := range []string{"> security", "< security", "< garbage", "password: meter link: NAK", "at most 20 bytes"} {
		if !strings.Contains(all, want) {
			t.Errorf("the output lacks %q", want)
		}
	}
	for _, leak := range []string{"Qx7", "517837", "51 78 37", "81 120 55", "0x51, 0x78", "UXg3"} {
		if strings.Contains(all, leak) {
			t.Errorf("the output has %q", leak)
		}
	}
}
