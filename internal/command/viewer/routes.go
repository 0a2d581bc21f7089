package viewer

import (
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"path"
	"strings"

	"github.com/meterwire/meterwire/internal/text/printable"
)

//go:embed page
var pageFiles embed.FS

// contentTypes does not leave it to the system's table, which on Windows may call a script plain text.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml",
}

const (
	// maxLogSize bounds an input, which is read as a stream. page/input.js has it too.
	maxLogSize = 256 << 20
	// maxFormSize bounds the JSON of an edit or a vector.
	maxFormSize = 8 << 20
)

func routes(protocols *catalog) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, "index.html") })
	mux.HandleFunc("GET /{file}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, r.PathValue("file")) })
	mux.HandleFunc("GET /api/protocols", func(w http.ResponseWriter, _ *http.Request) { reply(w, protocols.list(), nil) })
	mux.HandleFunc("GET /api/protocol", func(w http.ResponseWriter, r *http.Request) {
		v, err := protocols.find(r.URL.Query().Get("protocol"))
		switch {
		case err != nil:
			reply(w, nil, err)
		case v.id == r.URL.Query().Get("version"):
			w.WriteHeader(http.StatusNoContent)
		default:
			d, err := protocols.describe(v)
			reply(w, d, err)
		}
	})
	mux.Handle("POST /api/log", decoding(protocols, maxLogSize, (*request).log))
	mux.Handle("POST /api/packet", decoding(protocols, maxLogSize, (*request).packet))
	mux.Handle("POST /api/edit", decoding(protocols, maxFormSize, (*request).edit))
	mux.Handle("POST /api/encode", decoding(protocols, maxFormSize, (*request).encode))
	mux.Handle("POST /api/vector", decoding(protocols, maxFormSize, (*request).vector))
	return mux
}

func serveFile(w http.ResponseWriter, r *http.Request, name string) {
	content, err := pageFiles.ReadFile("page/" + name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", contentTypes[path.Ext(name)])
	_, _ = w.Write(content)
}

// decoding serves a route that needs a session.
func decoding[T any](protocols *catalog, limit int64, answer func(*request) (T, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		body := http.MaxBytesReader(w, r.Body, limit)
		var result T
		q, err := protocols.open(r.URL.Query(), body)
		if err == nil {
			result, err = answer(q)
		}
		// A browser does not read the answer until it has sent everything.
		if _, rest := io.Copy(io.Discard, body); errors.As(rest, new(*http.MaxBytesError)) {
			writeJSON(w, http.StatusRequestEntityTooLarge, refusal{fmt.Sprintf("the input is larger than %d MiB", limit>>20)})
			return
		}
		reply(w, result, err)
	}
}

// refusal is the answer to a request that cannot be met.
type refusal struct {
	Error string `json:"error"`
}

func reply(w http.ResponseWriter, result any, err error) {
	if err != nil {
		writeJSON(w, http.StatusUnprocessableEntity, refusal{errorText(err)})
		return
	}
	writeJSON(w, http.StatusOK, result)
}

func writeJSON(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // the page may have left
}

// errorText is empty for no error.
func errorText(err error) string {
	if err == nil {
		return ""
	}
	return printableLines(err.Error())
}

// printableLines keeps line ends, and escapes whatever else could hide or reorder text.
func printableLines(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i := range lines {
		lines[i] = printable.Text(lines[i])
	}
	return strings.Join(lines, "\n")
}
