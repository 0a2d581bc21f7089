package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"time"

	"github.com/meterwire/meterwire/examples/collector/internal/store"
	"github.com/meterwire/meterwire/fleet"
)

const replayUsage = `Usage: collector replay -fleet FILE [FLAGS]

Decodes the stored packets anew, and replaces their readings, one device at a time.`

const progressEvery = 2 * time.Second

// replayer goes through the devices in the order of their names.
type replayer struct {
	db     *store.Store
	fleet  *fleet.Fleet
	filter store.Filter
	force  bool
	// shareFile leaves a running collector time to write to the same SQLite file.
	shareFile bool

	lastDone                                     string
	devices, packets, failed, unlisted, heldBack int
}

func replay(ctx context.Context, args []string) (err error) {
	var r replayer
	flags := newCommandLine(replayUsage)
	flags.Func("device", "replay only the device of this `name`", func(s string) (err error) { r.filter.Device, err = parseDevice(s); return })
	flags.Func("from", "replay only packets received at this `time` or later", func(s string) (err error) { r.filter.From, err = parseTime(s); return })
	flags.Func("to", "replay only packets received before this `time`", func(s string) (err error) { r.filter.To, err = parseTime(s); return })
	flags.StringVar(&r.lastDone, "after", "", "go on after this `device`, where an interrupted replay stopped")
	flags.BoolVar(&r.force, "force", false, "replace readings even where a packet now gives fewer, or pulses in place of litres")
	if err := flags.parse(args); err != nil {
		return err
	}
	if err := checkSpan(r.filter); err != nil {
		return flags.misuse(err.Error())
	}
	file := &fleetFile{path: flags.fleet}
	if err := file.load(); err != nil {
		return err
	}
	r.fleet, r.shareFile = file.current.Load(), !strings.Contains(flags.db, "://")
	if _, err := os.Stat(flags.db); r.shareFile && err != nil {
		return fmt.Errorf("database: %w", err)
	}
	if r.db, err = store.Open(ctx, flags.db); err != nil {
		return err
	}
	defer r.db.Close()

	err = r.run(ctx)
	r.report("replay ended")
	switch {
	case err != nil && ctx.Err() != nil:
		return fmt.Errorf("interrupted: to go on, add -after %q", r.lastDone)
	case err != nil:
		return fmt.Errorf("%w: to go on, add -after %q", err, r.lastDone)
	case r.heldBack > 0:
		return fmt.Errorf("devices left as they were, because they would lose readings: %d; correct the fleet, or use -force", r.heldBack)
	case r.packets == 0:
		return errors.New("no packet of a device in the fleet file matches")
	}
	return nil
}

func (r *replayer) run(ctx context.Context) error {
	if r.filter.Device != "" {
		return r.replayDevice(ctx, r.filter.Device)
	}
	var reported time.Time
	for paused := time.Now(); ; {
		device, err := r.db.NextDevice(ctx, r.lastDone)
		if err != nil || device == "" {
			return err
		}
		if err := r.replayDevice(ctx, device); err != nil {
			return err
		}
		if time.Since(reported) >= progressEvery {
			r.report("replaying")
			reported = time.Now()
		}
		// SQLite has no queue for its lock: a writer that waits tries again every 100 ms.
		if r.shareFile && time.Since(paused) > 400*time.Millisecond {
			sleep(ctx, 150*time.Millisecond)
			paused = time.Now()
		}
	}
}

func (r *replayer) replayDevice(ctx context.Context, device string) error {
	// A meter that has been taken out of the fleet keeps its readings.
	if r.fleet.Decoder(device) == nil {
		r.unlisted, r.lastDone = r.unlisted+1, device
		return nil
	}
	filter := r.filter
	filter.Device = device
	switch tally, err := r.db.Replay(ctx, filter, r.fleet.UplinkReadings, r.force); {
	case errors.Is(err, store.ErrWouldLose):
		slog.Warn("device left as it was", "device", device, "reason", err)
		r.heldBack++
	case err != nil:
		return err
	default:
		r.devices, r.packets, r.failed = r.devices+1, r.packets+tally.Packets, r.failed+tally.Failed
	}
	r.lastDone = device
	return nil
}

func (r *replayer) report(message string) {
	slog.Info(message, "devices", r.devices, "of", r.fleet.Len(), "packets", r.packets, "undecoded", r.failed,
		"unlisted_devices", r.unlisted, "held_back_devices", r.heldBack, "last_device", r.lastDone)
}
