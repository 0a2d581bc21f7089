package main

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
)

func TestPacketsAreKeptWithTheirReason(t *testing.T) {
	onBothDatabases(t, func(t *testing.T, db string) {
		c := startCollector(t, newFleet(t, 1, "1"), db)
		helium := fmt.Sprintf(`{"dev_eui":%q,"port":1,"payload":%q,"downlink_url":"https://example.com/TOKEN"}`, eui(2), payload(9))
		c.post(t, helium, uplink(1, 1, 0, portTotal, 1, 2))
		// A bad item loses no other.
		answer := c.want(t, http.StatusUnprocessableEntity, "POST", "/uplinks", `[{"TOKEN":1},`+uplink(1, 2, time.Hour, portTotal, 3)+"]")
		equal(t, "answer", answer, "item 1: webhook: body is not from a known network server\n")
		equal(t, "readings", c.values(t, ""), "01:00=3")

		rows := strings.Split(query(t, db, "SELECT device, payload, reason FROM packets WHERE reason IS NOT NULL ORDER BY id"), "\n")
		if len(rows) != 2 || !strings.Contains(rows[0], "[0 0 0 9]") || !strings.Contains(rows[0], "not in the fleet file") || !strings.Contains(rows[1], "byte 4") {
			t.Errorf("packets: %q", rows)
		}
		if strings.Contains(query(t, db, "SELECT * FROM packets")+c.output(), "TOKEN") {
			t.Error("a token was stored or logged")
		}
		for outcome, want := range map[outcome]float64{stored: 1, undecoded: 2, unreadable: 1, repeated: 0} {
			equal(t, string(outcome), c.metric(t, fmt.Sprintf("collector_uplinks_total{outcome=%q}", outcome)), want)
		}
	})
}

func TestReadingsAreChosenAndStreamed(t *testing.T) {
	onBothDatabases(t, func(t *testing.T, db string) {
		c := startCollector(t, newFleet(t, 4, "1"), db)
		c.post(t, totals(2, 3), uplink(3, 1, 0, portHours, 4))
		equal(t, "one device", c.values(t, "device=70-B3-D5-7E-00-00-00-02&from=&to="), "00:00=1 01:00=2 02:00=3")
		equal(t, "from and to", c.values(t, "from=2025-06-01T03:00:00%2B02:00&to=2025-06-01T02:00:00Z"), "01:00=2 01:00=2")
		equal(t, "just after", c.values(t, "device="+eui(1)+"&from=2025-06-01T01:00:00.000000001Z&to=9999-12-31T23:59:59-05:00"), "02:00=3")
		csv := csvHeader + eui(3) + ",2025-05-31T23:00:00Z,,volume,4,L,interval,3600,\n"
		equal(t, "format=csv", c.get(t, "/readings?to=2025-06-01&format=csv"), csv)
		equal(t, "Accept", c.want(t, http.StatusOK, "GET", "/readings?to=2025-06-01", "", "Accept", "text/csv"), csv)
		for _, bad := range []string{"devcie=1", "from=01/06/2025", "format=xml", "device=a&device=b", "device=%00", "device=a;b", "from=2025-06-02&to=2025-06-01"} {
			c.want(t, http.StatusBadRequest, "GET", "/readings?"+bad, "")
		}

		// With three readings at each time, a page ends between two of them.
		var bodies []string
		want := csvHeader
		for i := range 350 {
			at := time.Duration(24+i) * time.Hour
			bodies = append(bodies, uplink(4, i, at, portRegisters, i, i, i))
			want += fmt.Sprintf("%[1]s,%[2]s,cold,volume,%[3]d,L,total,,\n%[1]s,%[2]s,hot,volume,%[3]d,L,total,,\n%[1]s,%[2]s,night,volume,%[3]d,L,total,,true\n",
				eui(4), june1.Add(at).Format(time.RFC3339), i)
		}
		c.post(t, strings.Join(bodies, "\n"))
		equal(t, "pages of one device", c.get(t, "/readings?format=csv&device="+eui(4)), want)
		equal(t, "pages of all", c.get(t, "/readings?format=csv&from=2025-06-02"), want)
	})
}

func TestDeviceNamesStayText(t *testing.T) {
	onBothDatabases(t, func(t *testing.T, db string) {
		fleet := newFleet(t, 0, "1")
		const sqlName, formulaName, terminalName = `x'); drop table readings; --`, `=cmd|a;@sum(1,2)`, "a\x1b[2J\nlevel=INFO msg=forged\u202e"
		writeFile(t, fleet, fmt.Sprintf("device,protocol,factor\n%q,meter.yaml,1\n%q,meter.yaml,1\n", sqlName, formulaName))
		c := startCollector(t, fleet, db)
		c.post(t, thingsStack(sqlName, "", 1), thingsStack(formulaName, "", 2), thingsStack(terminalName, "", 3))
		equal(t, "SQL", c.values(t, "device="+url.QueryEscape(sqlName)), "08:00=1")
		equal(t, "SQL", c.values(t, "device="+url.QueryEscape("' OR ''='")), "")
		equal(t, "CSV", c.get(t, "/readings?format=csv&device="+url.QueryEscape(formulaName)),
			csvHeader+`"'=cmd|a;'@sum(1,2)",2025-06-01T08:00:00Z,,volume,2,L,total,,`+"\n")
		equal(t, "CSV", safeText(terminalName), `a\u001b[2J\u000alevel=INFO msg=forged\u202e`)
		equal(t, "stored", query(t, db, "SELECT device FROM packets WHERE reading_count = 0"), terminalName)
		c.await(t, "forged")
		if log := c.output(); strings.ContainsAny(log, "\x1b\u202e") || strings.Contains(log, "\nlevel=INFO msg=forged") {
			t.Errorf("the log holds the name as it came: %q", log)
		}
		// PostgreSQL would refuse these, and with them the packets of other senders.
		for _, name := range []string{"a\x00b", strings.Repeat("long", 1000)} {
			c.want(t, http.StatusUnprocessableEntity, "POST", "/uplinks", thingsStack(name, "", 4))
		}
	})
}

func TestFileNamesAreNotURLs(t *testing.T) {
	t.Parallel()
	db := filepath.Join(t.TempDir(), "50%41 ?a#b.db")
	startCollector(t, newFleet(t, 1, "1"), db).post(t, totals(1, 1))
	readFile(t, db)
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	c := startCollector(t, newFleet(t, 1, "1"), newSQLiteFile(t))
	basic := func(text string) string { return "Basic " + base64.StdEncoding.EncodeToString([]byte(text)) }
	for _, wrong := range []string{"", "Bearer", "Bearer wrong", testSecret, "Bearer " + testSecret + "x", basic(testSecret + ":")} {
		c.want(t, http.StatusUnauthorized, "POST", "/uplinks", totals(1, 1), "Authorization", wrong)
		c.want(t, http.StatusUnauthorized, "GET", "/readings", "", "Authorization", wrong)
	}
	equal(t, "readings", c.want(t, http.StatusOK, "GET", "/readings", "", "Authorization", basic("anyone:"+testSecret)), "")
	c.want(t, http.StatusOK, "GET", "/healthz", "", "Authorization", "")
	c.want(t, http.StatusOK, "GET", "/metrics", "", "Authorization", "")
	c.want(t, http.StatusUnprocessableEntity, "POST", "/uplinks", "")

	// None of these requests is ever finished.
	const start, secret = "POST /uplinks HTTP/1.1\r\nHost: test\r\n", "Authorization: Bearer " + testSecret + "\r\n"
	const tooLong = meterwire.MaxWebhookBody + 1
	cases := []struct{ name, request, answer string }{
		{"wrong secret", start + "Content-Length: 100\r\n\r\n{", "HTTP/1.1 401"},
		{"announced as too long", start + secret + fmt.Sprintf("Content-Length: %d\r\n\r\n", tooLong), "HTTP/1.1 413"},
		{"too long", start + secret + fmt.Sprintf("Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n", tooLong, strings.Repeat(" ", tooLong)), "HTTP/1.1 413"},
		{"slow header", start, ""},
		{"slow body", start + secret + "Content-Length: 100\r\n\r\n{", "HTTP/1.1 408"},
	}
	conns := make([]net.Conn, len(cases))
	for i, test := range cases {
		conn, err := net.Dial("tcp", c.address)
		check(t, err)
		defer conn.Close()
		check(t, conn.SetDeadline(time.Now().Add(patience)))
		_, err = io.WriteString(conn, test.request)
		check(t, err)
		conns[i] = conn
	}
	c.post(t, totals(1, 1))
	for i, test := range cases {
		line, err := bufio.NewReader(conns[i]).ReadString('\n')
		if !strings.HasPrefix(line, test.answer) || test.answer == "" && err != io.EOF {
			t.Errorf("%s: answer %q, %v; want %q", test.name, line, err, test.answer)
		}
	}
}
