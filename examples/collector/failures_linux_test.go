package main

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// A limit on the size of the collector's files stands in for a full disk.
func TestAFullDiskGives503(t *testing.T) {
	t.Parallel()
	db := newSQLiteFile(t)
	c := startCollector(t, newFleet(t, 1, "1"), db)
	limitFiles := func(size uint64) {
		check(t, unix.Prlimit(c.cmd.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: size, Max: 1 << 30}, nil))
	}
	body := func(i int) string { return uplink(1, i, time.Duration(i)*time.Hour, portTotal, i) }
	limitFiles(256 << 10)
	taken := 0
	for ; taken < 1000; taken++ {
		if status, _ := c.send("POST", "/uplinks", body(taken)); status != http.StatusNoContent {
			break
		}
	}
	c.want(t, http.StatusServiceUnavailable, "POST", "/uplinks", body(taken))
	c.want(t, http.StatusServiceUnavailable, "GET", "/healthz", "")
	equal(t, "readings while full", strings.Count(c.get(t, "/readings"), "\n"), taken)

	limitFiles(1 << 30)
	equal(t, "with room again", c.outcomes(t, body(taken-1), body(taken)), "repeated stored")
	c.get(t, "/healthz")
	equal(t, "the file", query(t, db, "PRAGMA integrity_check"), "ok")
}

func TestNothingIsAcknowledgedWhileTheDatabaseIsDown(t *testing.T) {
	t.Parallel()
	broker := newMosquitto(t, "allow_anonymous true\nlog_type all")
	broker.start(t)
	pg := newPostgres(t)
	t.Cleanup(pg.remove)
	fleet, db := newFleet(t, 1, "1"), pg.newDatabase(t)
	c := startCollector(t, fleet, db, "-mqtt", broker.url())
	c.awaitSubscription(t)

	pg.stop(syscall.SIGINT)
	check(t, publish(broker.url(), chirpStackTopic, 1, uplink(1, 1, time.Hour, portTotal, 1)))
	eventually(t, "a second try", func() bool { return c.metric(t, "collector_commit_failures_total") >= 2 })
	c.want(t, http.StatusServiceUnavailable, "POST", "/uplinks", totals(1, 1))
	c.want(t, http.StatusServiceUnavailable, "GET", "/readings", "")
	c.want(t, http.StatusServiceUnavailable, "GET", "/healthz", "")
	equal(t, "acknowledgements", strings.Count(broker.output(), "Received PUBACK"), 0)

	c.stop(syscall.SIGKILL)
	pg.start(t)
	startCollector(t, fleet, db, "-mqtt", broker.url()).awaitValues(t, "01:00=1")
	broker.await(t, "Received PUBACK")
}

func TestEveryAcknowledgedUplinkIsThereOnce(t *testing.T) {
	t.Parallel()
	t.Run("each subscribes", func(t *testing.T) { breakEverythingUnderLoad(t, "") })
	t.Run("shared subscription", func(t *testing.T) { breakEverythingUnderLoad(t, "$share/collectors/") })
}

// Each uplink is sent until the broker or a collector acknowledges it, and never after,
// except that every fifth is then sent the other way too.
func breakEverythingUnderLoad(t *testing.T, share string) {
	const devices, senders, maxUplinks = 20, 8, 200_000
	broker := newMosquitto(t, "allow_anonymous true")
	broker.start(t)
	pg := newPostgres(t)
	t.Cleanup(pg.remove)
	fleet, db := newFleet(t, devices, "1"), pg.newDatabase(t)
	var collectors [2]atomic.Pointer[collector]
	start := func(i int) {
		c := startCollector(t, fleet, db, "-mqtt", broker.url(), "-client-id", fmt.Sprint("collector-", i),
			"-topic", share+usualTopics[0], "-listen", fmt.Sprint("127.0.0.1:", freePort(t)))
		c.awaitSubscription(t)
		collectors[i].Store(&c)
	}
	start(0)
	start(1)

	var sent atomic.Int64
	var enough atomic.Bool
	var load sync.WaitGroup
	var publishing sync.RWMutex
	acknowledged := func(body string, byMQTT bool, try int) bool {
		if byMQTT {
			publishing.RLock()
			defer publishing.RUnlock()
			return publish(broker.url(), chirpStackTopic, 1, body) == nil
		}
		status, _ := collectors[try%2].Load().send("POST", "/uplinks", body)
		return status == http.StatusNoContent
	}
	deliver := func(body string, byMQTT bool, try int) {
		for began := time.Now(); !t.Failed(); try++ {
			if acknowledged(body, byMQTT, try) {
				return
			}
			if time.Sleep(20 * time.Millisecond); time.Since(began) > patience {
				t.Errorf("never acknowledged: %s", body)
			}
		}
	}
	for sender := range senders {
		load.Go(func() {
			for !enough.Load() && sent.Load() < maxUplinks {
				n := int(sent.Add(1))
				// Frame counters start again after every 7.
				body := uplink(1+n%devices, n/devices%7, time.Duration(n/devices)*time.Hour, portTotal, n)
				deliver(body, sender%2 == 0, n)
				if n%5 == 0 {
					deliver(body, sender%2 != 0, n)
				}
				time.Sleep(5 * time.Millisecond)
			}
		})
	}
	finish := func() { enough.Store(true); load.Wait() }
	defer finish()
	underLoad := func(uplinks int64) {
		mark := sent.Load()
		eventually(t, "more uplinks", func() bool { return sent.Load() >= mark+uplinks })
	}

	underLoad(200)
	collectors[0].Load().stop(syscall.SIGKILL)
	underLoad(100)
	start(0)
	underLoad(200)
	func() {
		// Mosquitto forgets shared subscriptions when it restarts, and drops what is published
		// until they are made again. So the manual says to stop the publishers meanwhile.
		if share != "" {
			publishing.Lock()
			defer publishing.Unlock()
		}
		broker.stop(syscall.SIGTERM)
		broker.start(t)
		for i := range collectors {
			c := collectors[i].Load()
			eventually(t, "a new subscription", func() bool { return strings.Count(c.output(), "msg=subscribed") > 1 })
		}
	}()
	underLoad(200)
	pg.stop(syscall.SIGQUIT) // as in a crash: it starts again by recovery
	collectors[1].Load().await(t, "packets not stored")
	collectors[1].Load().stop(syscall.SIGKILL)
	pg.start(t)
	start(1)
	underLoad(200)
	finish()

	n := sent.Load()
	eventually(t, fmt.Sprint(n, " uplinks"), func() bool { return query(t, db, "SELECT count(DISTINCT value) FROM readings") == fmt.Sprint(n) })
	var repeats float64
	for i := range collectors {
		c := collectors[i].Load()
		repeats += c.metric(t, `collector_uplinks_total{outcome="repeated"}`)
		equal(t, "exit status", c.stop(syscall.SIGTERM), 0)
	}
	equal(t, "packets, readings and their sum",
		query(t, db, "SELECT (SELECT count(*) FROM packets), count(*), sum(value)::bigint FROM readings"), fmt.Sprint(n, n, n*(n+1)/2))
	equal(t, "repeats were seen", repeats > 0, true)
}
