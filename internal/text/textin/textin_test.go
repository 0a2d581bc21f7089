package textin

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

var saved = []struct{ name, src, want string }{
	{"empty", "", ""},
	{"one byte", "a", "a"},
	{"plain", "a\né", "a\né"},
	{"CRLF", "a\r\n\r\nb\r\n", "a\n\nb\n"},
	{"CR", "a\rb\r", "a\nb\n"},
	{"UTF-8 mark", "\xef\xbb\xbfa\n", "a\n"},
	{"only a mark", "\xff\xfe", ""},
	{"UTF-16LE", "\xff\xfea\x00\r\x00\n\x00\x3d\xd8\xa7\xdc", "a\n💧"},
	{"UTF-16BE", "\xfe\xff\x00a\x00\r\x00\n\xd8\x3d\xdc\xa7", "a\n💧"},
	{"UTF-16LE without a mark", "a\x00\xe9\x00\n\x00", "aé\n"},
	{"UTF-16BE without a mark", "\x00a\x00\xe9\x00\n", "aé\n"},
	{"a replacement character is valid", "\xff\xfe\xfd\xff", "\ufffd"},
}

func TestSavedForms(t *testing.T) {
	for _, c := range saved {
		t.Run(c.name, func(t *testing.T) {
			if got, err := Decode([]byte(c.src)); err != nil || string(got) != c.want {
				t.Errorf("Decode = %q, %v; want %q", got, err, c.want)
			}
			for _, chop := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
				if err := iotest.TestReader(NewReader(chop(strings.NewReader(c.src))), []byte(c.want)); err != nil {
					t.Error(err)
				}
			}
		})
	}
}

func TestDecodeNamesTheCause(t *testing.T) {
	for src, want := range map[string]string{
		"a\r\ncaf\xe9":                      "line 2: byte 0xe9 is not UTF-8",
		"\xff\xfea\x00\n\x00b":              "line 2: the text starts as UTF-16",
		"\xfe\xff\x00\n\x00\n\xd8\x3d\x00a": "line 3: the text starts as UTF-16",
		"\xff\xfe\x00\x00a\x00\x00\x00":     "UTF-32",
	} {
		if _, err := Decode([]byte(src)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Decode(%q): got %v, want %q", src, err, want)
		}
	}
}

// stalled stands for input that has nothing more yet.
type stalled struct{ t *testing.T }

func (s stalled) Read([]byte) (int, error) {
	s.t.Error("waited for more input before passing on a whole line")
	return 0, io.EOF
}

func TestReaderHoldsNothingBack(t *testing.T) {
	for _, src := range []string{"a\n", "a\r", "\xef\xbb\xbfa\r\n", "\xff\xfea\x00\n\x00", "\x00a\x00\r"} {
		r := NewReader(io.MultiReader(strings.NewReader(src), stalled{t}))
		got := make([]byte, 2)
		if _, err := io.ReadFull(r, got); err != nil || string(got) != "a\n" {
			t.Errorf("%q: got %q, %v", src, got, err)
		}
	}
}

func TestReaderKeepsErrors(t *testing.T) {
	broken := errors.New("broken")
	got, err := io.ReadAll(NewReader(io.MultiReader(strings.NewReader("a"), iotest.ErrReader(broken))))
	if string(got) != "a" || !errors.Is(err, broken) {
		t.Errorf("got %q, %v", got, err)
	}
}

func FuzzReaderAgreesWithDecode(f *testing.F) {
	for _, c := range saved {
		f.Add([]byte(c.src))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		got, readErr := io.ReadAll(NewReader(iotest.OneByteReader(bytes.NewReader(src))))
		if want, err := Decode(src); err == nil && (readErr != nil || !bytes.Equal(got, want)) {
			t.Errorf("reader gave %q, %v; Decode gave %q", got, readErr, want)
		}
	})
}
