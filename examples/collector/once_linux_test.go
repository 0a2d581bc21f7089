package main

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// outcomes posts the bodies, and returns what became of their uplinks.
func (c collector) outcomes(tb testing.TB, bodies ...string) string {
	tb.Helper()
	var outcomes []string
	for _, body := range bodies {
		for line := range strings.Lines(c.want(tb, http.StatusOK, "POST", "/uplinks?verbose", body)) {
			var r receipt
			check(tb, json.Unmarshal([]byte(line), &r))
			outcomes = append(outcomes, string(r.Outcome))
		}
	}
	return strings.Join(outcomes, " ")
}

func TestEachFrameIsStoredOnce(t *testing.T) {
	const h, s = time.Hour, time.Second
	noCounter := func(device int, at time.Duration) string {
		return fmt.Sprintf(`{"dev_eui":%q,"reported_at":%d,"port":1,"payload":%q}`, eui(device), june1.Add(at).UnixMilli(), payload(7))
	}
	everynet := func(device int, at time.Duration, duplicate bool) string {
		return fmt.Sprintf(`{"type":"uplink","meta":{"device":%q},"params":{"rx_time":%f,"port":1,"payload":%q,"counter_up":3,"duplicate":%t}}`,
			eui(device), float64(june1.Add(at).UnixMilli())/1000, payload(7), duplicate)
	}
	total := func(device, counter int, at time.Duration, value int) string {
		return uplink(device, counter, at, portTotal, value)
	}
	cases := []struct {
		name             string
		bodies           []string
		outcomes, values string
	}{
		{"delivered again", []string{total(1, 5, h+123456789, 7), total(1, 5, h+123456789, 7)}, "stored repeated", "01:00=7"},
		{"twice in one body", []string{"[" + total(2, 5, h, 7) + "," + total(2, 5, h, 7) + "]"}, "stored repeated", "01:00=7"},
		{"the counter restarts on a meter that stands still", []string{total(3, 0, h, 7), total(3, 0, 2*h, 7), total(3, 0, h, 7), total(3, 0, 2*h, 7)},
			"stored stored repeated repeated", "01:00=7 02:00=7"},
		{"the counter restarts at once", []string{total(4, 0, h, 7), total(4, 0, h+s, 8)}, "stored stored", "01:00=7 01:00=8"},
		{"the next frame has the same bytes", []string{total(5, 1, h, 7), total(5, 2, h+s, 7)}, "stored stored", "01:00=7 01:00=7"},
		{"the device tries again", []string{total(6, 1, h, 7), total(6, 1, h+8*s, 7)}, "stored repeated", "01:00=7"},
		{"no counter", []string{noCounter(7, h), noCounter(7, h+s), noCounter(7, h)}, "stored stored repeated", "01:00=7 01:00=7"},
		{"a marked copy", []string{everynet(8, h, false), everynet(8, h+s/5, true)}, "stored repeated", "01:00=7"},
		{"the marked copy comes first, or alone", []string{everynet(9, h+s/5, true), everynet(9, h, false)}, "stored repeated", "01:00=7"},
		{"simulated", []string{thingsStack(eui(10), `"simulated":true,`, 7)}, "simulated", ""},
		{"a join", []string{`{"deviceInfo":{"devEui":"` + eui(11) + `"},"devAddr":"01020304"}`}, "", ""},
		{"an empty payload", []string{uplink(12, 1, h, portTotal), uplink(12, 1, h, portTotal)}, "undecoded repeated", ""},
	}
	onBothDatabases(t, func(t *testing.T, db string) {
		c := startCollector(t, newFleet(t, len(cases), "1"), db)
		for i, test := range cases {
			equal(t, test.name, c.outcomes(t, test.bodies...), test.outcomes)
			equal(t, test.name, c.values(t, "device="+eui(i+1)), test.values)
		}
		equal(t, "packets", query(t, db, "SELECT count(*) FROM packets"), "14")
	})
}

func TestBodiesWithoutATime(t *testing.T) {
	onBothDatabases(t, func(t *testing.T, db string) {
		c := startCollector(t, newFleet(t, 2, "1"), db)
		counted := fmt.Sprintf(`{"dev_eui":%q,"fcnt":4,"port":1,"payload":%q}`, eui(1), payload(7))
		bare := fmt.Sprintf(`{"dev_eui":%q,"port":1,"payload":%q}`, eui(2), payload(7))
		before := time.Now().UTC().Format(time.RFC3339)
		equal(t, "at first", c.outcomes(t, counted, bare, counted, bare), "stored stored repeated repeated")
		equal(t, "readings at the collector's time", strings.Count(c.get(t, "/readings?from="+before), "\n"), 2)
		for _, step := range []struct {
			age  time.Duration
			want string
		}{{5 * time.Minute, "repeated repeated"}, {15 * time.Minute, "repeated stored"}, {25 * time.Hour, "stored stored"}} {
			query(t, db, "UPDATE packets SET received_at = '"+time.Now().Add(-step.age).UTC().Format("2006-01-02T15:04:05.000000Z")+"' WHERE NOT time_from_server")
			equal(t, fmt.Sprint("after ", step.age), c.outcomes(t, counted, bare), step.want)
		}
	})
}

func TestOverlappingSamplesAreOneRow(t *testing.T) {
	const h = time.Hour
	start := int(june1.Unix())
	onBothDatabases(t, func(t *testing.T, db string) {
		c := startCollector(t, newFleet(t, 9, "1"), db)
		// The second packet corrects the total of 01:00, and the third takes that back.
		for device, order := range [][]int{{0, 1, 2}, {2, 1, 0}, {0, 2, 1}} {
			logs := []string{
				uplink(1+device, 1, 1*h, portLog, start, 10, 20),
				uplink(1+device, 2, 2*h, portLog, start, 11, 21, 30),
				uplink(1+device, 3, 3*h, portLog, start+3600, 20, 30, 40),
			}
			c.post(t, logs[order[0]], logs[order[1]], logs[order[2]])
			equal(t, fmt.Sprint("order ", order), c.values(t, "device="+eui(1+device)), "00:00=11 01:00=20 02:00=30 03:00=40")
		}
		c.post(t, uplink(4, 1, 2*h+10*time.Second, portHours, 5, 5), uplink(4, 2, 3*h-20*time.Second, portHours, 5, 6))
		equal(t, "without a clock", c.values(t, "device="+eui(4)), "00:00=5 01:00=5 01:59=6")
	})
}

func TestReadingsWithoutATimeStayApart(t *testing.T) {
	onBothDatabases(t, func(t *testing.T, db string) {
		c := startCollector(t, "devices.csv", db)
		c.post(t, undatedLog(june1), undatedLog(june1), undatedLog(june1.AddDate(0, 0, 1)))
		want := `{"device":"013777007479619","channel":"hour_23","quantity":"volume","value":1000,"unit":"L","kind":"interval","interval_seconds":3600}` + "\n"
		equal(t, "both days", c.get(t, "/readings?device=013777007479619"), want+want)
		equal(t, "by the time of reception", c.get(t, "/readings?from=2025-06-02"), want)
		equal(t, "in the table", query(t, db, "SELECT count(*) FROM readings WHERE time IS NULL"), "2")
	})
}

// undatedLog is BodyTrace's body of an Outpour log that is erased but for its last hour:
// 31250 steps of 0.032 L.
func undatedLog(at time.Time) string {
	packet := slices.Repeat([]byte{0xff}, 128)
	copy(packet, []byte{1, 1, 0})
	copy(packet[16+2*23:], []byte{0x7a, 0x12})
	body, _ := json.Marshal(map[string]any{"imei": 13777007479619, "ts": at.UnixMilli(), "data": packet})
	return string(body)
}

// The copies differ in their times, so no unique index could settle this race.
func TestCollectorsRaceForTheSameFrames(t *testing.T) {
	onBothDatabases(t, func(t *testing.T, db string) {
		const devices, rounds = 10, 30
		fleet := newFleet(t, devices, "1")
		first := launch(t, "-listen", "127.0.0.1:0", "-fleet", fleet, "-db", db)
		if !isPostgres(db) {
			listening(t, first) // only on PostgreSQL may they race to migrate too
		}
		collectors := []collector{startCollector(t, fleet, db), listening(t, first)}
		for round := range rounds {
			var senders sync.WaitGroup
			for i, c := range collectors {
				var bodies []string
				for device := range devices {
					bodies = append(bodies, uplink(1+device, round, time.Duration(round)*time.Hour+time.Duration(i)*time.Second, portTotal, round))
				}
				if i == 1 {
					slices.Reverse(bodies) // an invitation to deadlock
				}
				senders.Go(func() {
					if status, answer := c.send("POST", "/uplinks", "["+strings.Join(bodies, ",")+"]"); status != http.StatusNoContent {
						t.Errorf("status %d: %s", status, answer)
					}
				})
			}
			senders.Wait()
		}
		equal(t, "rows", query(t, db, "SELECT (SELECT count(*) FROM packets), (SELECT count(*) FROM readings)"), fmt.Sprint(devices*rounds, devices*rounds))
	})
}
