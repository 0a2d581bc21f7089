package h2odegree_test

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/h2odegree"
)

const (
	keyHex    = "5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a5a"
	labelText = "0102030405060708, A1A2A3A4A5A6A7A8," + keyHex
)

func TestParseLabel(t *testing.T) {
	for _, text := range []string{
		labelText,
		"\ufeff 0102030405060708 ,\u00a0a1a2 a3a4 a5a6 a7a8,\t" + strings.ToUpper(keyHex) + "\r\n",
	} {
		label, err := h2odegree.ParseLabel(text)
		if err != nil {
			t.Fatal(err)
		}
		if key := fmt.Sprintf("%x", label.AppKey.Reveal()); label.DevEUI != "0102030405060708" || label.AppEUI != "a1a2a3a4a5a6a7a8" || key != keyHex {
			t.Errorf("%q: got %v with key %s", text, label, key)
		}
	}
}

func TestParseLabelErrors(t *testing.T) {
	for text, want := range map[string]string{
		keyHex:          "h2odegree: label has 1 parts, want DevEUI, AppEUI and AppKey separated by commas",
		labelText + ",": "h2odegree: label has 4 parts, want DevEUI, AppEUI and AppKey separated by commas",
		keyHex + ",,":   "h2odegree: the label's DevEUI is not 16 hex digits",
		labelText + "0": "h2odegree: the label's AppKey is not 32 hex digits",

		"0102030405060708,a1a2a3a4a5a6a7aG," + keyHex: "h2odegree: the label's AppEUI is not 16 hex digits",
	} {
		if _, err := h2odegree.ParseLabel(text); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// Nothing may depend on the key: two labels that differ only there must look alike.
func TestKeyIsHidden(t *testing.T) {
	var label h2odegree.Label
	private := struct{ label h2odegree.Label }{}
	show := func(text string) string {
		var err error
		if label, err = h2odegree.ParseLabel(text); err != nil {
			t.Fatal(err)
		}
		private.label = label
		var out strings.Builder
		noTime := &slog.HandlerOptions{ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
			if a.Key == slog.TimeKey {
				return slog.Attr{}
			}
			return a
		}}
		for _, value := range []any{label, &label, label.AppKey, &label.AppKey, private, &private} {
			for verb := 'A'; verb <= 'z'; verb++ {
				for _, flags := range []string{"", "+", "#"} {
					fmt.Fprintf(&out, "%"+flags+string(verb)+"\n", value)
				}
			}
			if err := json.NewEncoder(&out).Encode(value); err != nil {
				t.Fatal(err)
			}
			slog.New(slog.NewTextHandler(&out, noTime)).Info("", "value", value)
			slog.New(slog.NewJSONHandler(&out, noTime)).Info("", "value", value)
		}
		return out.String()
	}
	first, second := show(labelText), show(strings.ReplaceAll(labelText, "5a", "c3"))
	if first != second || !strings.Contains(first, `"app_key":"[hidden]"`) {
		t.Errorf("the key shows:\n%s", first)
	}
}

func FuzzParseLabel(f *testing.F) {
	f.Add(labelText)
	f.Add(" ,\u00a0,")
	f.Fuzz(func(t *testing.T, text string) {
		label, err := h2odegree.ParseLabel(text)
		if err != nil {
			return
		}
		got := fmt.Sprintf("%s,%s,%x", label.DevEUI, label.AppEUI, label.AppKey.Reveal())
		want := strings.ToLower(strings.Join(strings.Fields(strings.TrimPrefix(text, "\ufeff")), ""))
		if got != want {
			t.Errorf("%q was read as %q", text, got)
		}
	})
}
