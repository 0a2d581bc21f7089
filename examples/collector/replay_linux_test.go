package main

import (
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestReplayReplacesReadings(t *testing.T) {
	const h = time.Hour
	onBothDatabases(t, func(t *testing.T, db string) {
		c := startCollector(t, newFleet(t, 2, "1"), db)
		start := int(june1.Unix())
		c.post(t, totals(3, 2), uplink(1, 9, 5*h, portLog, start+3*3600, 4, 5), uplink(1, 8, 4*h, portLog, start+2*3600, 3, 99))
		equal(t, "before", c.values(t, ""), "00:00=1 01:00=2 02:00=3 03:00=4 04:00=5 00:00=1 01:00=2")

		// The factor is corrected, and device 3 is added.
		fleet := newFleet(t, 3, "10")
		for range 2 {
			wantExit(t, 0, "devices=3 of=3 packets=8 undecoded=0", "replay", "-fleet", fleet, "-db", db)
			equal(t, "after", c.values(t, ""), "00:00=10 01:00=20 02:00=30 03:00=40 04:00=50 00:00=10 01:00=20 00:00=10 01:00=20")
		}
		equal(t, "reasons", query(t, db, "SELECT count(reason), sum(reading_count) FROM packets"), "0 10")

		// The spec is corrected: its times were an hour late. Devices 2 and 3 have left the fleet.
		fleet = newFleet(t, 1, "10")
		editSpec(t, fleet, "start + hours(index)", "start + hours(index - 1)")
		wantExit(t, 0, "unlisted_devices=2", "replay", "-fleet", fleet, "-db", db)
		equal(t, "no row stays at the old time", c.values(t, ""), "00:00=10 01:00=30 02:00=40 03:00=50 00:00=10 01:00=20 00:00=10 01:00=20")

		// The meter on device 2 was changed at 01:00.
		wantExit(t, 0, "packets=1", "replay", "-fleet", newFleet(t, 3, "7"), "-db", db, "-device", strings.ToUpper(eui(2)), "-from", "2025-06-01T01:00:00Z")
		equal(t, "a part", c.values(t, "to=2025-06-01T02:00:00Z"), "00:00=10 01:00=30 00:00=10 01:00=14 00:00=10 01:00=20")
		wantExit(t, 1, "no packet", "replay", "-fleet", fleet, "-db", db, "-device", "mistyped")
	})
}

func editSpec(t *testing.T, fleet, from, to string) {
	path := filepath.Join(filepath.Dir(fleet), "meter.yaml")
	writeFile(t, path, strings.Replace(readFile(t, path), from, to, 1))
}

func TestReplayKeepsReadingsThatABadSpecWouldLose(t *testing.T) {
	onBothDatabases(t, func(t *testing.T, db string) {
		c := startCollector(t, newFleet(t, 2, "1"), db)
		// The log comes after a whole page of packets, whose readings are already replaced when it fails.
		c.post(t, totals(1, 510), uplink(1, 0, 999*time.Hour, portLog, int(june1.Unix())-3600, 8), uplink(2, 0, 0, portTotal, 5))
		const sums = "SELECT count(*), sum(value) FROM readings GROUP BY device ORDER BY device"
		wantExit(t, 1, "is a setting missing?", "replay", "-fleet", newFleet(t, 2, ""), "-db", db)
		fleet := newFleet(t, 2, "2")
		editSpec(t, fleet, "ports: [2]", "ports: [20]")
		wantExit(t, 1, "held_back_devices=1", "replay", "-fleet", fleet, "-db", db)
		equal(t, "held back", query(t, db, sums), "511 130313\n1 10") // 510 * 511 / 2 + 8
		wantExit(t, 0, "packets=512 undecoded=1", "replay", "-fleet", fleet, "-db", db, "-force")
		equal(t, "forced", query(t, db, sums), "510 260610\n1 10")
		wantExit(t, 0, "undecoded=0", "replay", "-fleet", newFleet(t, 2, "1"), "-db", db)
		equal(t, "restored", query(t, db, sums), "511 130313\n1 5")
	})
}

func TestReplayTurnsPulsesIntoLitresButNotBack(t *testing.T) {
	onBothDatabases(t, func(t *testing.T, db string) {
		without, with := filepath.Join(t.TempDir(), "without.csv"), filepath.Join(t.TempDir(), "with.csv")
		writeFile(t, without, "device,protocol\n"+eui(1)+",h2odegree\n")
		writeFile(t, with, "device,protocol,liters_per_pulse\n"+eui(1)+",h2odegree,0.5\n")
		// The counts are 10 and 20.
		startCollector(t, without, db).post(t, `{"deviceInfo":{"devEui":"`+eui(1)+`"},"fPort":140,"data":"AAAACgAAABRkAAE="}`)
		const totals = "SELECT quantity, value FROM readings WHERE kind = 'total' ORDER BY value"
		equal(t, "at first", query(t, db, totals), "pulses 10\npulses 20")
		wantExit(t, 0, "packets=1", "replay", "-fleet", with, "-db", db)
		wantExit(t, 1, "litres would become pulses", "replay", "-fleet", without, "-db", db)
		equal(t, "at last", query(t, db, totals), "volume 5\nvolume 10")
	})
}

func TestReplayIsInterruptedAndResumed(t *testing.T) {
	t.Parallel()
	db := newPostgresDatabase(t)
	c := startCollector(t, newFleet(t, 3, "1"), db)
	c.post(t, totals(3, 2))
	// A lock on one of its rows holds the replay in the middle of device 2.
	tx, err := openSQL(t, db).Begin()
	check(t, err)
	_, err = tx.Exec("SELECT 1 FROM readings WHERE device = $1 AND value = 2 FOR UPDATE", eui(2))
	check(t, err)
	args := []string{"replay", "-fleet", newFleet(t, 3, "10"), "-db", db}
	p := launch(t, args...)
	p.await(t, "msg=replaying devices=1")
	eventually(t, "the replay to wait", func() bool {
		return query(t, db, "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'") == "1"
	})
	c.post(t, uplink(3, 2, 2*time.Hour, portTotal, 3))
	equal(t, "exit status", p.stop(syscall.SIGINT), 1)
	check(t, tx.Rollback())
	equal(t, "interrupted", c.values(t, ""), "00:00=10 01:00=20 00:00=1 01:00=2 00:00=1 01:00=2 02:00=3")

	hint := regexp.MustCompile(`interrupted: to go on, add -after "(\w+)"`).FindStringSubmatch(p.output())
	if hint == nil {
		t.Fatal("the replay does not say how to go on")
	}
	wantExit(t, 0, "devices=2 of=3 packets=5", append(args, "-after", hint[1])...)
	equal(t, "resumed", c.values(t, ""), "00:00=10 01:00=20 00:00=10 01:00=20 00:00=10 01:00=20 02:00=30")
}
