package browser

import (
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/meterwire/meterwire/internal/testing/testenv"
)

func TestPageFollowsTheSpec(t *testing.T) {
	good := read(t, waterSpec)
	broken := strings.Replace(good, "type: i16", "type: <i16>", 1)
	path := save(t, t.TempDir()+"/water.yaml", broken)
	p := open(t, path)
	p.has("#diagnostics", "water.yaml:22:37")
	p.has("#diagnostics pre", "{name: temperature_c, type: <i16>, scale: 0.1")
	p.shows("#input", "")

	save(t, path, good)
	p.shows("#spec-state", "Following the file")
	p.shows(field("temperature_c", ".value"), "14.3")

	save(t, path, strings.Replace(good, "i16, scale: 0.1", "i16, scale: 0.01", 1))
	p.shows(field("temperature_c", ".value"), "1.43")
	p.has("#diagnostics", "Only its vectors fail")

	save(t, path, broken)
	p.has("#diagnostics", "the last version that loaded")
	p.shows(field("temperature_c", ".value"), "1.43")
}

func TestCopiedVectorLoads(t *testing.T) {
	spec := read(t, waterSpec)
	path := save(t, t.TempDir()+"/water.yaml", spec)
	p := open(t, path)
	permission := browser.SetPermissionParams{Permission: &browser.PermissionDescriptor{Name: "clipboard-read"}, Setting: browser.PermissionSettingGranted}
	if _, err := chromedp.CallBrowser(p.ctx, browser.SetPermission, permission); err != nil {
		t.Fatal(err)
	}
	p.click(field("index_m3", ".value"))
	p.press("5", kb.Enter)
	p.shows(field("index_m3", ".value"), "5")
	p.click("#vector-open")
	p.has("#vector-dialog", "Check these values against the datasheet")
	p.enter("#vector-name", "frost")
	p.has("#vector-error", "already has a vector named")
	p.enter("#vector-name", "five")
	p.has("#vector-text", `name: five source: "constructed; the values are the decoder's own`)
	p.click("#vector-copy")
	p.shows("#announcer", "Copied")
	p.press(kb.Escape)

	save(t, path, spec+eval[string](p, "navigator.clipboard.readText()"))
	p.choose("#examples", "five")
	p.shows("#spec-state", "Following the file")
	p.has("#text", "00 00 13 88")
}

func TestPageOutlastsTheViewer(t *testing.T) {
	testenv.Program(t, "chromium")
	address, stop := view(t, kindsSpec)
	p := visit(t, address)
	p.shows(field("worth", ".value"), "null")
	stop()
	p.has("#offline", "does not answer")
	view(t, kindsSpec, "--param", "factor=3", "--listen", strings.Trim(strings.TrimPrefix(address, "http:"), "/"))
	p.shows(field("worth", ".value"), "12")
	p.shows("#offline", "")
}
