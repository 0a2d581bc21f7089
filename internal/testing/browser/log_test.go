package browser

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
)

func TestDroppedLog(t *testing.T) {
	// Two devices send by turns, each hour, the counts of both their channels.
	var log strings.Builder
	log.WriteString("dev_eui,received_at,f_port,payload_hex\n")
	for i := range 6000 {
		at := time.Date(2025, 6, 1, i/2, 0, 0, 0, time.UTC).Format(time.RFC3339)
		payload := fmt.Sprintf("%08x%08x", i, 2*i)
		if i == 4001 {
			payload = payload[:6]
		}
		fmt.Fprintf(&log, "00000000000000a%d,%s,1,%s\n", i%2, at, payload)
	}
	dir := t.TempDir()
	p := open(t, save(t, dir+"/two.yaml", `meterwire: 1
package: two
endian: big
messages:
  Counts:
    direction: uplink
    fields: [{name: cold, type: u32, unit: L}, {name: hot, type: u32, unit: L}]
    readings:
      - {quantity: volume, kind: total, channel: cold, value: cold}
      - {quantity: volume, kind: total, channel: hot, value: hot}
`))
	p.drop(save(t, dir+"/uplinks.csv", log.String()))
	p.has("#log-title", "6,000 packets")
	p.shows("#drop", "")
	p.shows("#log-chart .legend button", "cold | hot")
	p.has("#log-chart .readout", "6,000 readings of the kind total, thinned")

	p.choose("#device", "00000000000000a1")
	p.has("#log-chart .readout", "5,998 readings")
	p.click("#log-chart .legend button")
	eval[any](p, `document.querySelector("#log-chart svg").focus()`)
	p.press(kb.End)
	p.shows("#log-chart .readout", "11998 L at 2025-10-03 23:00:00 UTC, hot")
	p.press(kb.Enter)
	p.shows(field("cold", ".value"), "5999")
	p.has(`#log-lines [aria-selected="true"]`, "line 6001")

	p.choose("#log-filter", "problems")
	p.has("#log-lines tr:only-child", "line 4003")
	p.click("#log-lines td")
	p.has("#problem", "cold at byte 0: need 4 bytes, have 3")

	p.click("#file-close")
	p.has("#empty", "Paste a packet")
	p.shows("#log", "")
}
