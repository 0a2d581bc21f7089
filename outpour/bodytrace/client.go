package bodytrace

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/meterwire/meterwire/outpour"
)

// DefaultBaseURL is the address of BodyTrace's API in the vendor's document.
const DefaultBaseURL = "https://api.bodytrace.com"

const (
	imeiDigits     = 15
	defaultTimeout = 30 * time.Second
	maxDrained     = 64 << 10
)

var (
	// ErrInvalidIMEI means that an IMEI is not 15 digits.
	ErrInvalidIMEI = errors.New("an IMEI must be 15 digits")
	// ErrUnauthorized is what a [StatusError] of 401 or 403 unwraps to.
	ErrUnauthorized = errors.New("credentials refused")
)

// StatusError is an answer from BodyTrace other than 200 or 204. It holds nothing
// of the answer's body, which could echo the credentials.
type StatusError struct {
	StatusCode int
}

func (e *StatusError) Error() string {
	return strings.TrimSpace(fmt.Sprintf("bodytrace: the server answered %d %s", e.StatusCode, http.StatusText(e.StatusCode)))
}

// Unwrap returns [ErrUnauthorized] for 401 and 403, and otherwise nil.
func (e *StatusError) Unwrap() error {
	if e.StatusCode == http.StatusUnauthorized || e.StatusCode == http.StatusForbidden {
		return ErrUnauthorized
	}
	return nil
}

// Client queues commands for units. It is safe for concurrent use.
type Client struct {
	// Username and Password are sent with Basic authentication.
	Username, Password string
	// BaseURL is [DefaultBaseURL] if empty. With http:// the password travels in the clear.
	BaseURL string
	// HTTPClient is one that gives up after 30 seconds if nil. Redirects are never
	// followed, whatever it says: they would carry the credentials elsewhere, or
	// turn the POST into a GET that seems to succeed.
	HTTPClient *http.Client
}

// Send queues a command, which the unit fetches after it next sends a message.
// Send does not retry: after a time-out the command may have been queued all the same.
func (c *Client) Send(ctx context.Context, imei string, command outpour.Downlink) error {
	request, err := c.newRequest(ctx, imei, command)
	if err != nil {
		return fmt.Errorf("bodytrace: %w", err)
	}
	client := http.Client{Timeout: defaultTimeout}
	if c.HTTPClient != nil {
		client = *c.HTTPClient
	}
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	response, err := client.Do(request)
	if err != nil {
		return fmt.Errorf("bodytrace: %w", err)
	}
	defer response.Body.Close()
	// Reading the body lets the connection be used again.
	_, _ = io.CopyN(io.Discard, response.Body, maxDrained)
	if response.StatusCode != http.StatusOK && response.StatusCode != http.StatusNoContent {
		return &StatusError{StatusCode: response.StatusCode}
	}
	return nil
}

func (c *Client) newRequest(ctx context.Context, imei string, command outpour.Downlink) (*http.Request, error) {
	if !isIMEI(imei) {
		return nil, ErrInvalidIMEI
	}
	if command == nil {
		return nil, errors.New("no command to send")
	}
	if strings.Contains(c.Username, ":") {
		return nil, errors.New("a user name for Basic authentication cannot contain a colon")
	}
	// The URL is not quoted, and secrets are kept out of it, because errors of
	// net/url and net/http show it.
	rawURL := cmp.Or(c.BaseURL, DefaultBaseURL)
	base, err := url.Parse(rawURL)
	if err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Host == "" || strings.ContainsAny(rawURL, "@?#") {
		return nil, errors.New("BaseURL must be an http or https URL with no credentials, query or fragment")
	}
	packet, err := command.MarshalBinary()
	if err != nil {
		return nil, err
	}
	body, err := json.Marshal(map[string][]byte{"data": packet})
	if err != nil {
		return nil, err
	}
	endpoint := base.JoinPath("1", "device", imei, "incomingmessage")
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, endpoint.String(), bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	request.SetBasicAuth(c.Username, c.Password)
	return request, nil
}

// isIMEI leaves the check digit alone: one of the two IMEIs in the vendor's
// document has a wrong one.
func isIMEI(s string) bool {
	return len(s) == imeiDigits && strings.Trim(s, "0123456789") == ""
}
