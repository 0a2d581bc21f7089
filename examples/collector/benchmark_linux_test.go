package main

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

// Each benchmark does a fixed amount of work, and so is run with -benchtime 1x.
const (
	benchDevices = 10_000
	benchSenders = 64
)

func benchFleet(b *testing.B, devices int) string {
	rows := []byte("device,protocol\n")
	for device := range devices {
		rows = fmt.Appendf(rows, "%s,h2odegree\n", eui(device))
	}
	path := filepath.Join(b.TempDir(), "devices.csv")
	writeFile(b, path, string(rows))
	return path
}

// benchUplink returns the nth hourly report of the fleet, whose devices take turns in a
// scattered order. It is a whole event of ChirpStack, and gives four readings.
func benchUplink(n int) string {
	return fmt.Sprintf(`{"deduplicationId":"00000000-0000-4000-8000-000000000000","time":%q,`+
		`"deviceInfo":{"tenantId":"00000000-0000-4000-8000-000000000001","tenantName":"Water works",`+
		`"applicationId":"00000000-0000-4000-8000-000000000002","applicationName":"Meters",`+
		`"deviceProfileId":"00000000-0000-4000-8000-000000000003","deviceProfileName":"Water meter","deviceName":"meter","devEui":%q},`+
		`"devAddr":"01020304","adr":true,"dr":3,"fCnt":%d,"fPort":212,"data":"AACNFD8k4kToDiI=",`+
		`"rxInfo":[{"gatewayId":"0102030405060708","uplinkId":1,"rssi":-90,"snr":7.5,"context":"AAAAAA=="}],`+
		`"txInfo":{"frequency":868100000,"modulation":{"lora":{"bandwidth":125000,"spreadingFactor":9,"codeRate":"CR_4_5"}}}}`,
		june1.Add(time.Duration(n)*time.Hour/benchDevices).Format(time.RFC3339Nano), eui(n*7919%benchDevices), n/benchDevices)
}

// load posts the uplinks from first up to end, one in each request, and returns their rate.
// It writes to the sockets itself, to leave the processors to the collector.
func (c collector) load(b *testing.B, first, end int) float64 {
	var taken atomic.Int64
	var senders sync.WaitGroup
	start := time.Now()
	for range benchSenders {
		conn, err := net.Dial("tcp", c.address)
		check(b, err)
		check(b, conn.SetDeadline(start.Add(10*time.Minute)))
		senders.Go(func() {
			defer conn.Close()
			answer := make([]byte, 1024)
			for n := first + int(taken.Add(1)) - 1; n < end; n = first + int(taken.Add(1)) - 1 {
				body := benchUplink(n)
				fmt.Fprintf(conn, "POST /uplinks HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s", testSecret, len(body), body)
				if size, err := conn.Read(answer); err != nil || !bytes.HasPrefix(answer[:size], []byte("HTTP/1.1 204")) {
					b.Errorf("answer %q, %v", answer[:size], err)
					return
				}
			}
		})
	}
	senders.Wait()
	return float64(end-first) / time.Since(start).Seconds()
}

// peakMB is the most memory that the process has had resident.
func (p *process) peakMB(b *testing.B) float64 {
	kB, err := strconv.ParseFloat(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindStringSubmatch(readFile(b, fmt.Sprintf("/proc/%d/status", p.cmd.Process.Pid)))[1], 64)
	check(b, err)
	return kB * 1024 / 1e6
}

// cpuSeconds counts the process and its children.
func (p *process) cpuSeconds() (seconds float64) {
	files, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, file := range files {
		stat, _ := os.ReadFile(file) // the process may have ended
		fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
		if pid := strconv.Itoa(p.cmd.Process.Pid); len(fields) > 14 && (fields[1] == pid || file == "/proc/"+pid+"/stat") {
			for _, field := range fields[11:15] {
				ticks, _ := strconv.ParseFloat(field, 64)
				seconds += ticks / 100
			}
		}
	}
	return seconds
}

func benchOnBothDatabases(b *testing.B, bench func(b *testing.B, db string)) {
	for i, newDatabase := range []func(testing.TB) string{newSQLiteFile, newPostgresDatabase} {
		b.Run([]string{"sqlite", "postgres"}[i], func(b *testing.B) {
			bench(b, newDatabase(b))
			b.ReportMetric(0, "ns/op")
		})
	}
}

// BenchmarkFlush times the disk alone: the wait that grouped commits share.
func BenchmarkFlush(b *testing.B) {
	const flushes = 2000
	file, err := os.OpenFile(filepath.Join(b.TempDir(), "log"), os.O_CREATE|os.O_WRONLY|os.O_SYNC, 0o600)
	check(b, err)
	defer file.Close()
	for range flushes {
		_, err := file.Write(make([]byte, 4096))
		check(b, err)
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/flushes, "ms/flush")
}

// BenchmarkWebhooks lets a collector that groups its commits take turns, on one database,
// with one that gives each request a transaction of its own.
func BenchmarkWebhooks(b *testing.B) {
	const rounds, single, grouped = 5, 3000, 20_000
	benchOnBothDatabases(b, func(b *testing.B, db string) {
		fleet := benchFleet(b, benchDevices)
		c, baseline := startCollector(b, fleet, db), startCollector(b, fleet, db, "TEST_UNGROUPED=1")
		sent := 3 * benchDevices
		c.load(b, 0, sent)
		cpu := func() [2]float64 {
			if isPostgres(db) {
				return [2]float64{c.cpuSeconds(), shared.cpuSeconds()}
			}
			return [2]float64{c.cpuSeconds()}
		}
		var singleRate, groupedRate, ownCPU, databaseCPU float64
		for range rounds {
			singleRate += baseline.load(b, sent, sent+single) / rounds
			before := cpu()
			groupedRate += c.load(b, sent+single, sent+single+grouped) / rounds
			after := cpu()
			sent, ownCPU, databaseCPU = sent+single+grouped, ownCPU+after[0]-before[0], databaseCPU+after[1]-before[1]
		}
		equal(b, "readings", query(b, db, "SELECT count(*) FROM readings"), fmt.Sprint(4*sent))
		size := "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
		if isPostgres(db) {
			size = "SELECT pg_total_relation_size('packets') + pg_total_relation_size('readings')"
			b.ReportMetric(databaseCPU*1e6/(rounds*grouped), "postgres-cpu-µs/uplink")
		}
		stored, err := strconv.ParseFloat(query(b, db, size), 64)
		check(b, err)
		b.ReportMetric(singleRate, "ungrouped/s")
		b.ReportMetric(groupedRate, "grouped/s")
		b.ReportMetric(groupedRate/singleRate, "ratio")
		b.ReportMetric(ownCPU*1e6/(rounds*grouped), "cpu-µs/uplink")
		b.ReportMetric(stored/float64(sent), "disk-bytes/uplink")
		b.ReportMetric(c.peakMB(b), "peak-MB")
	})
}

// BenchmarkMillionDevices finds the memory for a large fleet, which a reload holds twice.
func BenchmarkMillionDevices(b *testing.B) {
	c := startCollector(b, benchFleet(b, 1_000_000), newSQLiteFile(b))
	check(b, c.cmd.Process.Signal(syscall.SIGHUP))
	eventually(b, "the reload", func() bool { return strings.Count(c.output(), "fleet loaded") == 2 })
	b.ReportMetric(c.peakMB(b), "peak-MB")
}

// BenchmarkBacklog times a collector that returns to a broker's queue.
func BenchmarkBacklog(b *testing.B) {
	const uplinks = 50_000
	benchOnBothDatabases(b, func(b *testing.B, db string) {
		broker, fleet := newMosquitto(b, "allow_anonymous true"), benchFleet(b, benchDevices)
		broker.start(b)
		c := startCollector(b, fleet, db, "-mqtt", broker.url())
		c.awaitSubscription(b)
		c.stop(syscall.SIGTERM)
		bodies := make([]string, uplinks)
		for n := range bodies {
			bodies[n] = benchUplink(n)
		}
		check(b, publish(broker.url(), chirpStackTopic, 1, bodies...))
		c = startCollector(b, fleet, db, "-mqtt", broker.url())
		start := time.Now()
		eventually(b, "the backlog", func() bool {
			time.Sleep(100 * time.Millisecond)
			return c.metric(b, `collector_uplinks_total{outcome="stored"}`) == uplinks
		})
		b.ReportMetric(uplinks/time.Since(start).Seconds(), "uplinks/s")
		b.ReportMetric(c.peakMB(b), "peak-MB")
	})
}

// BenchmarkGrowth fills, exports and replays a database, and then one of ten times its size.
func BenchmarkGrowth(b *testing.B) {
	for _, uplinks := range []int{30_000, 300_000} {
		b.Run(fmt.Sprint(uplinks), func(b *testing.B) {
			benchOnBothDatabases(b, func(b *testing.B, db string) {
				fleet := benchFleet(b, benchDevices)
				c := startCollector(b, fleet, db)
				c.load(b, 0, uplinks)

				start := time.Now()
				response, err := http.Get("http://any:" + testSecret + "@" + c.address + "/readings")
				check(b, err)
				defer response.Body.Close()
				readings := 0
				for lines := bufio.NewScanner(response.Body); lines.Scan(); {
					readings++
				}
				equal(b, "readings", readings, 4*uplinks)
				b.ReportMetric(float64(readings)/time.Since(start).Seconds(), "exported/s")
				b.ReportMetric(c.peakMB(b), "peak-MB")

				start = time.Now()
				p := launch(b, "replay", "-fleet", fleet, "-db", db)
				<-p.done
				p.await(b, fmt.Sprintf("packets=%d undecoded=0", uplinks))
				b.ReportMetric(float64(uplinks)/time.Since(start).Seconds(), "replayed/s")
			})
		})
	}
}
