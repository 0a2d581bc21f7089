package browser

import (
	"flag"
	"os"
	"testing"

	"github.com/chromedp/chromedp"
)

var picture = flag.String("picture", "", "write the manual's picture of the viewer to this `file`")

func TestPicture(t *testing.T) {
	p := open(t, waterSpec)
	p.prefer("light")
	p.do(chromedp.EmulateViewport(1280, 720, chromedp.EmulateScale(1.5)))
	p.click(field("battery_v", ".name"))
	p.lights("1:f0")
	p.has("#packet-chart", "12 readings")
	if *picture == "" {
		return
	}
	if err := os.WriteFile(*picture, p.screenshot(), 0o644); err != nil {
		t.Fatal(err)
	}
}
