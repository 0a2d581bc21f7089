package viewer

import (
	"crypto/rand"
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// defaultAddress is fixed, so that an open page finds the viewer again after a restart.
const defaultAddress = "127.0.0.1:8347"

// contentPolicy lets the page use its own files and server, and never make markup from text.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// site is where the viewer is served, and decides who may ask.
type site struct {
	listener net.Listener
	// host is the name or number that the printed address has.
	host string
	// secret starts every path if other machines can connect. It is empty on loopback.
	secret string
}

func listen(address string) (*site, error) {
	if address == "" {
		if at, err := listen(defaultAddress); err == nil {
			return at, nil
		}
		address = "0"
	}
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		host, port = "127.0.0.1", address
	}
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return nil, cli.Usagef("--listen %s: want a port, or HOST:PORT", printable.Quote(address))
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, err
	}
	return newSite(listener, host), nil
}

func newSite(listener net.Listener, host string) *site {
	at := &site{listener: listener, host: host}
	ip := listener.Addr().(*net.TCPAddr).IP
	if !ip.IsLoopback() {
		at.secret = rand.Text()
	}
	if ip.IsUnspecified() {
		at.host = "localhost"
		if name, err := os.Hostname(); err == nil {
			at.host = name
		}
	}
	return at
}

func (s *site) url() string {
	port := strconv.Itoa(s.listener.Addr().(*net.TCPAddr).Port)
	return (&url.URL{Scheme: "http", Host: net.JoinHostPort(s.host, port), Path: s.root() + "/"}).String()
}

func (s *site) root() string { return strings.TrimSuffix("/"+s.secret, "/") }

// ownsHost refuses the names that somebody else could point at this machine. The port may
// be any, since a tunnel or a container changes it.
func (s *site) ownsHost(header string) bool {
	name := (&url.URL{Host: header}).Hostname()
	if ip, err := netip.ParseAddr(name); err == nil {
		return ip.IsLoopback() || s.secret != ""
	}
	return strings.EqualFold(name, "localhost") || strings.EqualFold(name, s.host)
}

// fromElsewhere reports whether another site's page has sent a request. It may only link to the viewer.
func fromElsewhere(r *http.Request) bool {
	if origin := r.Header.Get("Origin"); origin != "" {
		return !strings.EqualFold(origin, "http://"+r.Host)
	}
	sender := r.Header.Get("Sec-Fetch-Site")
	return sender != "" && sender != "same-origin" && r.Header.Get("Sec-Fetch-Mode") != "navigate"
}

func (s *site) guard(next http.Handler) http.Handler {
	root := s.root()
	next = http.StripPrefix(root, next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", contentPolicy)
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store")
		switch path := r.URL.Path; {
		case !s.ownsHost(r.Host):
			http.Error(w, "The viewer does not answer to this host name. Use the address that it printed.", http.StatusForbidden)
		case fromElsewhere(r):
			http.Error(w, "The viewer answers only its own page.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(path[:min(len(path), len(root)+1)]), []byte(root+"/")) != 1:
			http.Error(w, "Use the whole address that the viewer printed.", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}
