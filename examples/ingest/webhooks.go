package main

import (
	"cmp"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/h2odegree"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/bodytrace"
	"github.com/meterwire/meterwire/volumeter"
)

type webhooks struct {
	secret  string
	devices map[string]device
	write   func([]meterwire.Reading) error
	log     *slog.Logger
	// keepSimulated stores the readings of uplinks that no meter sent.
	keepSimulated bool
}

// bodyReader may return some readings with an error.
type bodyReader func(body []byte) ([]meterwire.Reading, error)

func (h *webhooks) routes() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("POST /h2odegree", h.handler(h.fromUplinks(true, h.readH2ODegree)))
	mux.Handle("POST /volumeter", h.handler(h.fromUplinks(false, h.readVolumeter)))
	mux.Handle("POST /outpour", h.handler(readOutpour))
	return mux
}

// fromUplinks returns the readings of all the uplinks in a body. One that is bad loses no other.
func (h *webhooks) fromUplinks(needsPort bool, read func(meterwire.Uplink) ([]meterwire.Reading, error)) bodyReader {
	return func(body []byte) (all []meterwire.Reading, first error) {
		for uplink, err := range meterwire.ParseUplinks(body) {
			switch {
			case err != nil && (needsPort || !errors.Is(err, meterwire.ErrNoPort)):
				first = cmp.Or(first, err)
			case uplink.Duplicate:
			case uplink.Simulated && !h.keepSimulated:
				h.log.Info("simulated uplink left out", "device", uplink.Device)
			default:
				readings, err := read(uplink)
				if all = append(all, readings...); err != nil {
					first = cmp.Or(first, fmt.Errorf("device %q: %w", uplink.Device, err))
				}
			}
		}
		return all, first
	}
}

func (h *webhooks) readH2ODegree(uplink meterwire.Uplink) ([]meterwire.Reading, error) {
	msg, err := h2odegree.DecodeUplink(uplink.Port, uplink.Payload)
	if err != nil {
		return nil, err
	}
	return h2odegree.Readings(msg, h2odegree.ReadingOptions{
		Device: uplink.Device, ReceivedAt: uplink.ReceivedAt, LitersPerPulse: h.devices[uplink.Device].litersPerPulse,
	})
}

func (h *webhooks) readVolumeter(uplink meterwire.Uplink) ([]meterwire.Reading, error) {
	msg, err := volumeter.DecodeUplink(uplink.Payload)
	if err != nil {
		return nil, err
	}
	return volumeter.Readings(msg, volumeter.ReadingOptions{
		Device: uplink.Device, ReceivedAt: uplink.ReceivedAt, SensorTypes: h.devices[uplink.Device].sensorTypes,
	})
}

func readOutpour(body []byte) ([]meterwire.Reading, error) {
	hook, err := bodytrace.ParseWebhook(body)
	if err != nil && hook.IMEI != "" {
		return nil, fmt.Errorf("device %q: %w", hook.IMEI, err)
	}
	if err != nil {
		return nil, err
	}
	return outpour.Readings(hook.Message, outpour.ReadingOptions{Device: hook.IMEI, ReceivedAt: hook.ReceivedAt})
}

// handler answers 2xx only when there is nothing left to lose: the body holds no
// readings, or they are written. It never logs a body, which can hold tokens.
func (h *webhooks) handler(read bodyReader) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if !h.authorized(r) {
			w.Header().Set("WWW-Authenticate", `Basic realm="ingest"`)
			http.Error(w, "wrong or missing secret", http.StatusUnauthorized)
			return
		}
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, meterwire.MaxWebhookBody))
		if tooLong := new(http.MaxBytesError); errors.As(err, &tooLong) {
			http.Error(w, "body is too long", http.StatusRequestEntityTooLarge)
			return
		}
		if err != nil {
			http.Error(w, "body could not be read", http.StatusBadRequest)
			return
		}

		readings, err := read(body)
		if err != nil {
			h.log.Warn("bad webhook", "path", r.URL.Path, "error", err, "good_readings", len(readings))
			if len(readings) == 0 {
				http.Error(w, err.Error(), http.StatusUnprocessableEntity)
				return
			}
		}
		if len(readings) > 0 {
			if err := h.write(readings); err != nil {
				h.log.Error("readings not written", "error", err)
				http.Error(w, "readings could not be written", http.StatusServiceUnavailable)
				return
			}
		}
		w.WriteHeader(http.StatusNoContent)
	}
}

func (h *webhooks) authorized(r *http.Request) bool {
	scheme, given, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		_, given, _ = r.BasicAuth()
	}
	// Hashes have one length, so the comparison does not give away the secret's.
	got, want := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(h.secret))
	return subtle.ConstantTimeCompare(got[:], want[:]) == 1
}
