package main

import (
	"context"
	"log/slog"
	"os"
	"sync/atomic"

	"github.com/meterwire/meterwire/fleet"
	"github.com/meterwire/meterwire/fleet/builtin"
)

var loader = builtin.Loader()

// fleetFile holds the fleet from the last time that its file was good.
type fleetFile struct {
	path    string
	current atomic.Pointer[fleet.Fleet]
}

func (f *fleetFile) load() error {
	loaded, err := loader.Load(f.path)
	if err != nil {
		return err
	}
	f.current.Store(loaded)
	for _, warning := range loaded.Warnings() {
		slog.Warn("fleet file", "warning", warning)
	}
	fleetDevices.Set(float64(loaded.Len()))
	slog.Info("fleet loaded", "devices", loaded.Len())
	return nil
}

func (f *fleetFile) reloadOn(ctx context.Context, signals <-chan os.Signal) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-signals:
		}
		if err := f.load(); err != nil {
			fleetStale.Set(1)
			slog.Error("fleet not reloaded, so the old one stays in use", "error", err)
		} else {
			fleetStale.Set(0)
		}
	}
}
