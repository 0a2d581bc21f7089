package bodytrace_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/bodytrace"
)

const (
	imei     = "013777007479619"
	password = "s3cret"
)

var activate = &outpour.Activate{MessageNumber: 0x9abc}

type transport func(*http.Request) (*http.Response, error)

func (f transport) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

// offlineClient hands its requests to answer, and opens no connection.
func offlineClient(baseURL string, answer transport) *bodytrace.Client {
	return &bodytrace.Client{Username: "user", Password: password, BaseURL: baseURL, HTTPClient: &http.Client{Transport: answer}}
}

func answer(status int) (*http.Response, error) {
	return &http.Response{StatusCode: status, Body: io.NopCloser(strings.NewReader("you sent " + password))}, nil
}

func TestSendRequest(t *testing.T) {
	for baseURL, wantPrefix := range map[string]string{
		"":                           "https://api.bodytrace.com",
		"http://proxy.invalid:81/a/": "http://proxy.invalid:81/a",
	} {
		var got string
		client := offlineClient(baseURL, func(r *http.Request) (*http.Response, error) {
			body, _ := io.ReadAll(r.Body)
			got = fmt.Sprintln(r.Method, r.URL, r.Header.Get("Content-Type"), r.Header.Get("Authorization"), string(body))
			return answer(http.StatusNoContent)
		})
		if err := client.Send(t.Context(), imei, activate); err != nil {
			t.Fatal(err)
		}
		want := "POST " + wantPrefix + `/1/device/013777007479619/incomingmessage application/json Basic dXNlcjpzM2NyZXQ= {"data":"BZq8"}` + "\n"
		if got != want {
			t.Errorf("got  %swant %s", got, want)
		}
	}
}

func TestSendStatus(t *testing.T) {
	for _, status := range []int{200, 204, 202, 401, 403, 404, 500} {
		err := offlineClient("", func(*http.Request) (*http.Response, error) { return answer(status) }).Send(t.Context(), imei, activate)
		if status == 200 || status == 204 {
			if err != nil {
				t.Errorf("%d: %v", status, err)
			}
			continue
		}
		var refused *bodytrace.StatusError
		if !errors.As(err, &refused) || refused.StatusCode != status || strings.Contains(err.Error(), password) ||
			errors.Is(err, bodytrace.ErrUnauthorized) != (status == 401 || status == 403) {
			t.Errorf("%d: got %v", status, err)
		}
	}
}

func TestSendFollowsNoRedirect(t *testing.T) {
	for _, status := range []int{http.StatusFound, http.StatusTemporaryRedirect} {
		var requests atomic.Int32
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if requests.Add(1) == 1 {
				http.Redirect(w, r, "/elsewhere", status)
			}
		}))
		client := &bodytrace.Client{BaseURL: server.URL, HTTPClient: server.Client()}
		err := client.Send(t.Context(), imei, activate)
		server.Close()
		var refused *bodytrace.StatusError
		if !errors.As(err, &refused) || refused.StatusCode != status || requests.Load() != 1 {
			t.Errorf("%d: got %v after %d requests", status, err, requests.Load())
		}
		if client.HTTPClient.CheckRedirect != nil {
			t.Error("the caller's http.Client was changed")
		}
	}
}

func TestSendStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := offlineClient("", func(r *http.Request) (*http.Response, error) {
		cancel()
		return nil, r.Context().Err()
	}).Send(ctx, imei, activate)
	if !errors.Is(err, context.Canceled) || strings.Contains(err.Error(), password) {
		t.Errorf("got %v", err)
	}
}

func TestSendRefusesBeforeSending(t *testing.T) {
	never := func(r *http.Request) (*http.Response, error) {
		t.Errorf("sent to %s", r.URL)
		return answer(http.StatusOK)
	}
	for _, bad := range []string{"", "13777007479619", imei + "0", "01377700/../619", "01377700747961\n", "0137770074796٩"} {
		if err := offlineClient("", never).Send(t.Context(), bad, activate); !errors.Is(err, bodytrace.ErrInvalidIMEI) {
			t.Errorf("IMEI %q: got %v", bad, err)
		}
	}
	for _, baseURL := range []string{
		"host.invalid", "ftp://host.invalid", "https://", "https://user:" + password + "@host.invalid",
		"https://host.invalid/?key=" + password, "https://host.invalid:" + password,
	} {
		if err := offlineClient(baseURL, never).Send(t.Context(), imei, activate); err == nil || strings.Contains(err.Error(), password) {
			t.Errorf("base URL %q: got %v", baseURL, err)
		}
	}
	client := offlineClient("", never)
	if err := client.Send(t.Context(), imei, &outpour.StorageAlignment{Hour: 24}); !errors.Is(err, meterwire.ErrRange) {
		t.Errorf("hour 24: got %v", err)
	}
	if err := client.Send(t.Context(), imei, nil); err == nil {
		t.Error("no command, and no error")
	}
	client.Username = "a:b"
	if err := client.Send(t.Context(), imei, activate); err == nil {
		t.Error("a colon in the user name, and no error")
	}
}
