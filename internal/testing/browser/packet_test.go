package browser

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	usageHex  = "00008d143f24e244e80e22"
	usageBody = `{"deviceInfo":{"devEui":"00A1B2C3D4E5F607"},"time":"2025-06-01T08:00:00Z","fPort":212,"fCnt":7,"data":"AACNFD8k4kToDiI="}`
	litFields = "#fields .lit .name"
)

func TestBytesAndFieldsLightEachOther(t *testing.T) {
	p := open(t, waterSpec)
	p.point(field("index_m3"))
	p.lights("6:ff 7:ff 8:ff 9:ff")
	p.has("#inspector", "bytes 6–9 · u32, big endian, raw × 0.001")
	p.point(field("valve"))
	p.lights("1:c")
	p.point("#byte-10")
	p.shows(litFields, "temperature_c")
	p.point("#byte-1 .hex")
	p.shows(litFields, "leak | tamper | valve | battery_v")

	p.click("#as-bits")
	p.lights("")
	p.click(`#byte-1 [data-bit="5"]`)
	p.shows(litFields, "battery_v")
	p.point(`#inspector [data-bit="1"]`)
	p.shows(litFields, "tamper")
	p.lights("1:2")
	p.point("h1")
	p.lights("1:f0") // what was clicked

	p.point(field("used_l"))
	p.has("#inspector", "Computed as sum(hourly_l)")
	p.lights("13:ff 14:ff 15:ff 16:ff 17:ff 18:ff 19:ff 20:ff 21:ff 22:ff 23:ff 24:ff")

	p = open(t, kindsSpec)
	p.point(field("across"))
	p.lights("21:c0 22:3") // its container is little-endian
}

func TestPastingAndChoosing(t *testing.T) {
	p := open(t)
	p.click(`#start a[href$="h2odegree"]`)
	p.shows("#packet-title", "h2odegree.WaterUsage")

	// The vector's port must not pass to another payload.
	p.enter("#text", usageHex)
	p.has("#problem", "Port is needed")
	p.click("#problem button")
	p.holds(`document.activeElement.name === "port"`)
	p.choose(`[name="port"]`, "212")
	p.shows(field("gallons", ".value"), "36116.24609375")
	p.has("#readings", "battery_voltage 3.618 V")

	p.enter("#text", usageHex[:16])
	p.has("#problem", "flow_minutes at byte 7: need 2 bytes, have 1")
	p.shows("#bytes .failed", "44")
	p.shows("#fields .name", "gallons | flow_events")

	p.enter("#text", "00008d143f\n24e244e80e22")
	p.click("#join")
	p.shows(field("battery_mv", ".value"), "3618")

	p.choose(`[name="port"]`, "")
	p.enter("#text", usageBody)
	p.has("#packet-facts", "device 00a1b2c3d4e5f607")
	p.click(field("battery_mv", ".value"))
	p.press("3000", kb.Enter)
	p.shows("#text", "00 00 8d 14 3f 24 e2 44 e8 0b b8")
	p.has("#readings-note", "at 2025-06-01 08:00:00 UTC")
	p.click("#undo")
	p.shows("#text", usageBody)
}

func TestSettings(t *testing.T) {
	p := open(t, kindsSpec, "--param", "factor=2.5")
	p.shows(field("worth", ".value"), "10")
	p.enter(`[name="param.factor"]`, "0")
	p.press(kb.Enter)
	p.has("#refusal", "a number from 0.001 to 1000")
	p.enter(`[name="param.factor"]`, "0.1")
	p.press(kb.Enter)
	p.shows(field("worth", ".value"), "0.4")

	p = open(t, "volumeter", "--sensor-type", "dn25")
	p.has("#readings", "volume")
}

func TestEditing(t *testing.T) {
	p := open(t, kindsSpec)
	p.click(field("serial", ".value"))
	p.shows("#edit-text", "18446744073709551615")
	p.press("18446744073709551616", kb.Enter)
	p.has("#edit-error", "is outside 0..18446744073709551615")
	p.press(kb.Backspace, "3", kb.Enter)
	p.shows("#bytes .changed", "fd")
	p.shows(field("energy_kwh", ".value"), "9007199254740.993")

	p.click(field("clock.summer", ".value"))
	p.click(`.editor .chips [aria-pressed="false"]`)
	p.shows("#bytes .changed .hex", "05")
	p.click(field("clock", ".value"))
	p.press("2025-12-31T22:00:00Z", kb.Enter)
	p.shows("#bytes .changed .hex", "19 | 0c | 1f | 16")

	p.click("#json-open")
	p.has("#json-text", `"energy_kwh": "9007199254740.993"`)
	form := p.text("#json-text")
	p.enter("#json-text", strings.Replace(form, `"low": 0`, `"low": 64`, 1))
	p.click("#json-apply")
	p.has("#json-error", "low: 64 is outside 0..63")
	p.enter("#json-text", strings.Replace(form, `"9007199254740.993"`, "9007199254740.995", 1))
	p.click("#json-apply")
	p.shows("#text", "ff ff ff ff ff ff ff fd 00 20 00 00 00 00 00 03 04 19 0c 1f 16 c0 03 03 3c 69 3e")
}

func TestKeyboardAlone(t *testing.T) {
	p := open(t, waterSpec)
	p.middle("#bytes")
	tabTo := func(selector string) {
		t.Helper()
		for range 30 {
			if p.press(kb.Tab); eval[bool](p, "document.activeElement.matches(%q)", selector) {
				return
			}
		}
		t.Fatalf("Tab does not reach %s", selector)
	}
	tabTo("#as-bits")
	p.press(kb.Enter, kb.Tab, kb.End, kb.Home, strings.Repeat(kb.ArrowRight, 12))
	p.shows(litFields, "valve")
	p.press(kb.Enter, "closed", kb.Enter)
	p.has("#text", "a5 b1 68")
	p.holds(`document.activeElement.dataset.path === "valve"`)
	p.press(kb.ArrowDown)
	p.lights("1:f0")
	p.press(kb.Enter, "9", kb.Escape, kb.End, kb.ArrowUp, kb.ArrowUp, kb.ArrowLeft, kb.ArrowLeft, kb.ArrowDown)
	p.shows(litFields, "crc")
	p.shows(field("hourly_l[0]"), "")

	tabTo("#packet-chart svg")
	p.press(kb.End, kb.ArrowLeft)
	p.shows("#packet-chart .readout", "27 L from 2025-06-01 10:00:00 UTC")
}

func TestTextStaysText(t *testing.T) {
	p := open(t, kindsSpec)
	p.shows("#examples", "<b>wide</b>")
	p.point(field("label"))
	p.has("#inspector", "<img src=x onerror=alert(1)> is only text.")
	p.shows(field("label", ".value"), `"<i>"`)
	p.holds(`!document.querySelector("main :is(img, b, i)")`)
}

func TestLongPacket(t *testing.T) {
	p := open(t, save(t, t.TempDir()+"/long.yaml", "meterwire: 1\npackage: long\nmessages:\n  Long: {fields: [{name: items, type: u8, total_size: rest}]}\n"))
	p.enter("#text", strings.Repeat("00", 2999)+"2a")
	p.has("#part-pager", "bytes 0–1023")
	p.click(`#part-pager [aria-label="Last"]`)
	p.click(field("items[2999]", ".value"))
	p.lights("2999:ff")
	p.press("43", kb.Enter)
	p.shows("#bytes .changed", "2b")
}

func TestThemesAndPhoneWidth(t *testing.T) {
	const isDark = `getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128`
	p := open(t, "outpour")
	p.prefer("light")
	p.holds("!(" + isDark + ")")
	p.prefer("dark")
	p.holds(isDark)
	p.click("#theme")
	p.holds("!(" + isDark + ")")

	p.do(chromedp.EmulateViewport(340, 700))
	for _, name := range []string{"outpour", "hayen", "mbus", "h2odegree"} {
		p.choose("#protocol", name)
		p.has("#packet-title", name)
		p.holds(`document.documentElement.scrollWidth <= innerWidth`)
	}
}
