package main

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/examples/collector/internal/store"
)

const jsonLines = "application/x-ndjson"

// pageTimeout is how long a client may take to receive one page of readings.
const pageTimeout = 30 * time.Second

type format struct {
	contentType, header string
	write               func(io.Writer, []meterwire.Reading) error
}

var formats = map[string]format{
	"json": {jsonLines, "", writeJSON},
	"csv":  {"text/csv; charset=utf-8", csvHeader, writeCSV},
}

func (a *api) getReadings(w http.ResponseWriter, r *http.Request) {
	filter, format, err := parseQuery(r)
	if err != nil {
		refuse(w, http.StatusBadRequest, err.Error())
		return
	}
	started := false
	for page, err := range a.db.Readings(r.Context(), filter) {
		if err != nil && r.Context().Err() == nil {
			slog.Error("readings not fetched", "error", err)
		}
		err = errors.Join(err, http.NewResponseController(w).SetWriteDeadline(time.Now().Add(pageTimeout)))
		if err != nil && !started {
			refuse(w, http.StatusServiceUnavailable, "the database does not answer")
			return
		}
		if !started {
			w.Header().Set("Content-Type", format.contentType)
			_, err = io.WriteString(w, format.header)
			started = true
		}
		if err != nil || format.write(w, page) != nil {
			// Break the connection, so that a part cannot pass for the whole.
			panic(http.ErrAbortHandler)
		}
	}
}

// parseQuery is strict, because a filter that is passed over gives wrong readings.
func parseQuery(r *http.Request) (filter store.Filter, _ format, err error) {
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return filter, format{}, err
	}
	for key, values := range query {
		switch {
		case len(values) > 1:
			err = errors.New("give it only once")
		case values[0] == "" && (key == "device" || key == "from" || key == "to"):
		case key == "device":
			filter.Device, err = parseDevice(values[0])
		case key == "from":
			filter.From, err = parseTime(values[0])
		case key == "to":
			filter.To, err = parseTime(values[0])
		case key != "format":
			err = errors.New("want device, from, to or format")
		}
		if err != nil {
			return filter, format{}, fmt.Errorf("parameter %q: %w", key, err)
		}
	}
	usual := "json"
	if strings.Contains(r.Header.Get("Accept"), "text/csv") {
		usual = "csv"
	}
	chosen, ok := formats[cmp.Or(query.Get("format"), usual)]
	if !ok {
		return filter, chosen, errors.New(`parameter "format": want json or csv`)
	}
	return filter, chosen, checkSpan(filter)
}

func checkSpan(filter store.Filter) error {
	if !filter.To.IsZero() && filter.To.Before(filter.From) {
		return errors.New("from is later than to")
	}
	return nil
}

// parseDevice spells an EUI as it is stored, and leaves any other name as it is.
func parseDevice(text string) (string, error) {
	if !store.IsName(text) {
		return "", errors.New("no device has such a name")
	}
	if eui, err := hex.DecodeString(strings.NewReplacer("-", "", ":", "").Replace(text)); err == nil && len(eui) == 8 {
		return hex.EncodeToString(eui), nil
	}
	return text, nil
}

func parseTime(text string) (time.Time, error) {
	for _, layout := range []string{time.RFC3339, time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			return t, nil
		}
	}
	return time.Time{}, errors.New("want a date such as 2025-06-01 or a time such as 2025-06-01T08:00:00Z; in a URL, write + as %2B")
}

func writeJSON(w io.Writer, readings []meterwire.Reading) (err error) {
	var lines []byte
	for _, reading := range readings {
		if lines, err = reading.AppendJSON(lines); err != nil {
			return err
		}
		lines = append(lines, '\n')
	}
	_, err = w.Write(lines)
	return err
}
