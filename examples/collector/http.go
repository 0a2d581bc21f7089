package main

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/examples/collector/internal/store"
)

type api struct {
	intake  *intake
	db      *store.Store
	commits *committer
}

func (a *api) routes(secret string) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("POST /uplinks", requireSecret(secret, a.postUplinks))
	mux.Handle("GET /readings", requireSecret(secret, a.getReadings))
	mux.HandleFunc("GET /healthz", a.getHealth)
	mux.Handle("GET /metrics", promhttp.Handler())
	return mux
}

func requireSecret(secret string, next http.HandlerFunc) http.HandlerFunc {
	// Hashes have one length, so the comparison does not give away the secret's.
	want := sha256.Sum256([]byte(secret))
	return func(w http.ResponseWriter, r *http.Request) {
		_, given, isBasic := r.BasicAuth()
		if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); !isBasic && strings.EqualFold(scheme, "Bearer") {
			given = token
		}
		if got := sha256.Sum256([]byte(given)); subtle.ConstantTimeCompare(got[:], want[:]) != 1 {
			w.Header().Set("WWW-Authenticate", `Basic realm="collector"`)
			refuse(w, http.StatusUnauthorized, "the secret is wrong or missing")
			return
		}
		next(w, r)
	}
}

// refuse closes the connection, or net/http would wait for the body before it answers.
func refuse(w http.ResponseWriter, status int, reason string) {
	refusedRequests.WithLabelValues(strconv.Itoa(status)).Inc()
	w.Header().Set("Connection", "close")
	if status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "5")
	}
	http.Error(w, reason, status)
}

// postUplinks answers with success only when there is nothing left to lose.
func (a *api) postUplinks(w http.ResponseWriter, r *http.Request) {
	var body []byte
	var err error
	if r.ContentLength <= meterwire.MaxWebhookBody {
		body, err = io.ReadAll(http.MaxBytesReader(w, r.Body, meterwire.MaxWebhookBody))
	}
	if r.ContentLength > meterwire.MaxWebhookBody || errors.As(err, new(*http.MaxBytesError)) {
		refuse(w, http.StatusRequestEntityTooLarge, "the body is longer than 1 MiB")
		return
	} else if err != nil {
		refuse(w, http.StatusRequestTimeout, "the body broke off, or came too slowly")
		return
	}

	packets, leftOut := a.intake.read(body)
	// A sender that hangs up may never send again, so its packets are still stored.
	receipts, err := a.intake.commit(context.WithoutCancel(r.Context()), packets)
	switch bad := slices.IndexFunc(leftOut, func(r receipt) bool { return r.Outcome == unreadable }); {
	case err != nil:
		refuse(w, http.StatusServiceUnavailable, "the database did not take the packets: send them again")
	case bad >= 0:
		refuse(w, http.StatusUnprocessableEntity, leftOut[bad].Reason)
	case r.URL.Query().Has("verbose"):
		w.Header().Set("Content-Type", jsonLines)
		for _, receipt := range append(receipts, leftOut...) {
			if json.NewEncoder(w).Encode(receipt) != nil {
				return
			}
		}
	default:
		w.WriteHeader(http.StatusNoContent)
	}
}

// getHealth leaves the broker out: its outage is no reason to turn webhooks away.
func (a *api) getHealth(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), 2*time.Second)
	defer cancel()
	switch {
	case a.db.Ping(ctx) != nil:
		http.Error(w, "the database does not answer", http.StatusServiceUnavailable)
	case a.commits.failing():
		http.Error(w, "the last write to the database failed", http.StatusServiceUnavailable)
	default:
		fmt.Fprintln(w, "ok")
	}
}
