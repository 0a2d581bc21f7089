package browser

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/meterwire/meterwire/internal/command"
	"github.com/meterwire/meterwire/internal/testing/testenv"
)

const (
	waterSpec = "../../command/viewer/testdata/water.yaml"
	kindsSpec = "../../command/viewer/testdata/kinds.yaml"
	// patience is long, since it is used up only by a test that fails.
	patience = time.Minute
)

var stopChromium = func() {}

// chromium starts the one browser that the tests share.
var chromium = sync.OnceValues(func() (context.Context, error) {
	path, _ := exec.LookPath("chromium")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.StartTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // as root it does not start otherwise
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, _ := chromedp.NewContext(allocator)
	stopChromium = func() {
		_ = chromedp.Cancel(ctx)
		stopAllocator()
	}
	return ctx, chromedp.Do(ctx)
})

func TestMain(m *testing.M) {
	defer func() { stopChromium() }()
	m.Run()
}

// view runs "meterwire view" until stop is called or the test ends, and returns the address that it prints.
func view(t *testing.T, args ...string) (address string, stop func()) {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	printed, stdout := io.Pipe()
	var stderr strings.Builder
	var running sync.WaitGroup
	running.Go(func() {
		command.Run(ctx, append([]string{"view", "--listen", "127.0.0.1:0"}, args...), strings.NewReader(""), stdout, &stderr)
		stdout.Close()
	})
	stop = func() {
		cancel()
		running.Wait()
	}
	t.Cleanup(stop)
	address, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		t.Fatalf("meterwire view printed no address: %s", &stderr)
	}
	return strings.TrimSpace(address), stop
}

// tab is the viewer's page, used as a person would use it. Whatever the page throws, and
// whatever its content security policy blocks, fails the test.
type tab struct {
	*testing.T
	ctx context.Context
}

// open starts a viewer with these arguments, and shows its page.
func open(t *testing.T, args ...string) *tab {
	t.Helper()
	testenv.Program(t, "chromium")
	address, _ := view(t, args...)
	return visit(t, address)
}

func visit(t *testing.T, address string) *tab {
	t.Helper()
	testenv.Program(t, "chromium")
	browser, err := chromium()
	if err != nil {
		t.Fatal(err)
	}
	ctx, closeTab := chromedp.NewContext(browser)
	p := &tab{t, ctx}
	p.do()
	messages := chromedp.Console(ctx)
	var watching sync.WaitGroup
	watching.Go(func() {
		for m, err := range messages {
			// A refusal from the server is an answer like any other.
			if err == nil && (m.IsException() || m.Type == "error") && m.Source != "network" {
				t.Errorf("the page reports: %s", m)
			}
		}
	})
	t.Cleanup(func() {
		closeTab()
		watching.Wait()
	})
	call(p, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	p.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(address))
	return p
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

func call[P, R any](p *tab, cmd cdp.Command[P, R], params P) R {
	p.Helper()
	result, err := chromedp.Call(p.ctx, cmd, params)
	if err != nil {
		p.Fatal(err)
	}
	return result
}

func eval[T any](p *tab, format string, args ...any) T {
	p.Helper()
	result, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	if err != nil {
		p.Fatalf("%s: %v", fmt.Sprintf(format, args...), err)
	}
	return result
}

// text returns what can be seen of the elements, with " | " between them and single spaces within.
func (p *tab) text(selector string) string {
	p.Helper()
	return eval[string](p, `[...document.querySelectorAll(%q)].filter(e => e.checkVisibility())
		.map(e => (e.matches("input, textarea, select") ? e.value : e.innerText ?? e.textContent).trim().replace(/\s+/g, " ")).join(" | ")`, selector)
}

func (p *tab) await(what, want string, get func() string, good func(got, want string) bool) {
	p.Helper()
	deadline := time.Now().Add(patience)
	for got := get(); !good(got, want); got = get() {
		if time.Now().After(deadline) {
			p.Fatalf("%s is %q, want %q", what, got, want)
		}
		time.Sleep(20 * time.Millisecond)
	}
}

func equal(got, want string) bool { return got == want }

// shows waits until the elements have just this text, and has until they contain it.
func (p *tab) shows(selector, want string) {
	p.Helper()
	p.await(selector, want, func() string { return p.text(selector) }, equal)
}

func (p *tab) has(selector, want string) {
	p.Helper()
	p.await(selector, want, func() string { return p.text(selector) }, strings.Contains)
}

// holds waits until an expression is true.
func (p *tab) holds(expression string) {
	p.Helper()
	p.await(expression, "true", func() string { return strconv.FormatBool(eval[bool](p, "Boolean(%s)", expression)) }, equal)
}

// lights waits until just these bits are lit, written as BYTE:MASK in hex.
func (p *tab) lights(want string) {
	p.Helper()
	p.await("what is lit", want, func() string {
		return eval[string](p, `[...document.querySelectorAll("#bytes .byte:has(.bit.lit)")].map(e => e.dataset.byte + ":" +
			[...e.querySelectorAll(".bit.lit")].reduce((mask, b) => mask | 1 << b.dataset.bit, 0).toString(16)).join(" ")`)
	}, equal)
}

// middle waits until the page is at rest and shows an element, and returns where that is.
func (p *tab) middle(selector string) (x, y float64) {
	p.Helper()
	p.holds(fmt.Sprintf(`!document.querySelector('[aria-busy="true"]') && document.querySelector(%q)?.checkVisibility()`, selector))
	at := eval[[2]float64](p, `{ const e = document.querySelector(%q); e.scrollIntoView({block: "nearest"});
		const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2] }`, selector)
	return at[0], at[1]
}

func (p *tab) point(selector string) {
	p.Helper()
	x, y := p.middle(selector)
	p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
}

func (p *tab) click(selector string) {
	p.Helper()
	p.point(selector)
	p.do(chromedp.MouseClickXY(p.middle(selector)))
}

func (p *tab) press(keys ...string) {
	p.Helper()
	for _, key := range keys {
		if key != kb.Enter {
			p.do(chromedp.KeyEvent(key))
			continue
		}
		// KeyEvent would type a line end even where the page has taken the key.
		call(p, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: input.DispatchKeyEventTypeKeyDown, Key: "Enter", WindowsVirtualKeyCode: 13, Text: "\r"})
		call(p, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: input.DispatchKeyEventTypeKeyUp, Key: "Enter", WindowsVirtualKeyCode: 13})
	}
}

// enter replaces the text of a box.
func (p *tab) enter(selector, text string) {
	p.Helper()
	p.middle(selector)
	eval[chromedp.Void](p, `{ const e = document.querySelector(%q); e.focus(); e.select() }`, selector)
	call(p, input.InsertText, input.InsertTextParams{Text: text})
}

// choose picks an option of a list, whose menu a headless browser does not open.
func (p *tab) choose(selector, value string) {
	p.Helper()
	p.holds(fmt.Sprintf(`[...document.querySelector(%q)?.options ?? []].some(o => o.value === %q)`, selector, value))
	eval[chromedp.Void](p, `{ const e = document.querySelector(%q); e.value = %q; e.dispatchEvent(new Event("change", {bubbles: true})) }`, selector, value)
}

func (p *tab) drop(path string) {
	p.Helper()
	x, y := p.middle("#input")
	for _, kind := range []input.DispatchDragEventType{input.DispatchDragEventTypeDragEnter, input.DispatchDragEventTypeDragOver, input.DispatchDragEventTypeDrop} {
		data := &input.DragData{Items: []*input.DragDataItem{}, Files: []string{path}, DragOperationsMask: 1}
		call(p, input.DispatchDragEvent, input.DispatchDragEventParams{Type: kind, X: x, Y: y, Data: data})
	}
}

func (p *tab) prefer(scheme string) {
	p.Helper()
	call(p, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
}

func (p *tab) screenshot() []byte {
	p.Helper()
	picture, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
	if err != nil {
		p.Fatal(err)
	}
	return picture
}

// field selects the row of a field, or something in it.
func field(path string, inner ...string) string {
	return fmt.Sprintf("#fields [data-path=%q] %s", path, strings.Join(inner, " "))
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// save writes a file as many editors do, by putting a new one in its place.
func save(t *testing.T, path, content string) string {
	t.Helper()
	if err := os.WriteFile(path+"~", []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(path+"~", path); err != nil {
		t.Fatal(err)
	}
	return path
}
