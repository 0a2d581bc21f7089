package main

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// No metric is labelled by device: /metrics needs no secret, and fleets are large.
var (
	uplinksTotal = promauto.NewCounterVec(prometheus.CounterOpts{
		Name: "collector_uplinks_total", Help: "Uplinks by what became of them.",
	}, []string{"outcome"})
	refusedRequests = promauto.NewCounterVec(prometheus.CounterOpts{
		Name: "collector_refused_requests_total", Help: "HTTP requests that were refused, by status.",
	}, []string{"status"})
	commitSeconds = promauto.NewHistogram(prometheus.HistogramOpts{
		Name: "collector_commit_seconds", Help: "Time that each committed transaction took.",
		Buckets: prometheus.ExponentialBuckets(0.001, 4, 7),
	})
	commitFailures = promauto.NewCounter(prometheus.CounterOpts{
		Name: "collector_commit_failures_total", Help: "Transactions that failed.",
	})
	mqttSubscribed = promauto.NewGauge(prometheus.GaugeOpts{
		Name: "collector_mqtt_subscribed", Help: "1 while connected to the broker and subscribed.",
	})
	fleetDevices = promauto.NewGauge(prometheus.GaugeOpts{
		Name: "collector_fleet_devices", Help: "Devices in the fleet that is in use.",
	})
	fleetStale = promauto.NewGauge(prometheus.GaugeOpts{
		Name: "collector_fleet_stale", Help: "1 if the last reload of the fleet failed.",
	})
)

// A series that starts at 0 lets an alert see its first rise.
func init() {
	for _, o := range []outcome{stored, undecoded, repeated, simulated, unreadable} {
		uplinksTotal.WithLabelValues(string(o))
	}
}
