package dynamic_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen"
	"github.com/meterwire/meterwire/gen/dynamic"
)

const header = "meterwire: 1\npackage: p\nendian: big\n"

func loadSpec(tb testing.TB, text string, options ...dynamic.Option) *dynamic.Codec {
	tb.Helper()
	codec, err := dynamic.Load("p.yaml", []byte(header+text), options...)
	if err != nil {
		tb.Fatal(err)
	}
	return codec
}

func unhex(tb testing.TB, text string) []byte {
	tb.Helper()
	packet, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		tb.Fatal(err)
	}
	return packet
}

func decode(tb testing.TB, codec *dynamic.Codec, packet string) *dynamic.Message {
	tb.Helper()
	m := new(dynamic.Message)
	if err := codec.Decode(m, "M", unhex(tb, packet)); err != nil {
		tb.Fatal(err)
	}
	return m
}

func wantError(t *testing.T, err, kind error, text string) {
	t.Helper()
	if !errors.As(err, new(*meterwire.Error)) || !errors.Is(err, kind) || err.Error() != text {
		t.Errorf("got  %v\nwant %s (%v)", err, text, kind)
	}
}

// views lists what each method of a value gives, of those that report ok.
func views(v dynamic.Value) string {
	var all []string
	add := func(name string) func(any, bool) {
		return func(value any, ok bool) {
			if ok {
				all = append(all, fmt.Sprintf("%s %v", name, value))
			}
		}
	}
	add("int")(v.Int())
	add("uint")(v.Uint())
	add("float")(v.Float())
	add("bool")(v.Bool())
	add("text")(v.Text())
	add("bytes")(v.Bytes())
	add("case")(v.Case())
	moment, ok := v.Time()
	add("time")(moment.Format(time.RFC3339Nano), ok)
	add("len")(v.Len(), v.Len() > 0)
	add("unit")(v.Unit(), v.Unit() != "")
	add("json")(v, v.Exists())
	return strings.Join(all, ", ")
}

func TestValues(t *testing.T) {
	for _, tc := range []struct{ keys, hex, want string }{
		{"type: i16, unit: W", "fffe", "int -2, float -2, unit W, json -2"},
		{"type: u64", "ffffffffffffffff", `uint 18446744073709551615, float 1.8446744073709552e+19, json "18446744073709551615"`},
		{"type: i64", "8000000000000000", `int -9223372036854775808, float -9.223372036854776e+18, json "-9223372036854775808"`},
		{"type: u64, scale: 0.5", "fffffffffffffffe", `int 9223372036854775807, uint 9223372036854775807, float 9.223372036854776e+18, json "9223372036854775807"`},
		{"type: u8, scale: 0.1", "03", "float 0.3, json 0.3"},
		{"type: u8, scale: 0.5, offset: -40", "02", "int -39, float -39, json -39"},
		{"type: u8, enum: Level", "01", `int 1, uint 1, float 1, text low, json "low"`},
		{"type: u8, enum: Level", "07", "int 7, uint 7, float 7, json 7"},
		{"type: u8, enum: Level, sentinel: 1", "01", "json null"},
		{"type: u8, sentinel: {255: error}", "ff", `text error, json "error"`},
		{"type: bool", "01", "bool true, json true"},
		{"type: bool, sentinel: 9", "09", "json null"},
		{"type: flag", "40", "bool true, json true"},
		{"type: f32", "41af3333", "float 21.9, json 21.9"},
		{"type: f32, scale: 0.001", "41af3333", "float 0.0219, json 0.0219"},
		{"type: f32, offset: 5", "80000000", `float 5, json "NegativeZero"`},
		{"type: f16", "fc00", `float -Inf, json "-Infinity"`},
		{"type: i16, epoch: unix, scale: 0.001", "ffff", `time 1969-12-31T23:59:59.999Z, json "1969-12-31T23:59:59.999Z"`},
		{"type: u40, epoch: unix", "ffffffffff", "json 1099511627775"},
		{"type: Date", "18021d", `time 2024-02-29T00:00:00Z, json "2024-02-29T00:00:00Z"`},
		{"type: Date", "17021d", `json {"year":23,"month":2,"day":29}`},
		{"type: text, size: 3", "414200", `text AB, bytes [65 66], json "AB"`},
		{"type: bytes, size: 1", "aa", `bytes [170], json "aa"`},
		{"type: u8, count: 2", "0102", "len 2, json [1,2]"},
		{"type: u8, if: bytes_remain", "", ""},
	} {
		codec := loadSpec(t, `enums: {Level: {1: low}}
structs: {Date: {calendar: {base_year: 2000}, fields: [{name: year, type: u8}, {name: month, type: u8}, {name: day, type: u8}]}}
messages: {M: {fields: [{name: v, `+tc.keys+`}]}}`)
		if got := views(decode(t, codec, tc.hex).Get("v")); got != tc.want {
			t.Errorf("%s of %s:\ngot  %s\nwant %s", tc.keys, tc.hex, got, tc.want)
		}
	}
}

const tagList = `messages:
  M:
    direction: uplink
    fields:
      - name: items
        total_size: rest
        fields:
          - {name: tag, type: u8}
          - name: value
            switch: tag
            cases:
              1: {name: Battery, fields: [{name: percent, type: u8}]}
              2: {name: Hours, fields: [{name: n, type: u8}, {name: liters, type: u16, count: n}, {type: reserved, size: 1}]}
`

func TestPaths(t *testing.T) {
	m := decode(t, loadSpec(t, tagList), "01 5c  02 02 0007 0009 00")
	for path, want := range map[string]string{
		"":                         `json {"items":[{"value":{"case":"Battery","percent":92}},{"value":{"case":"Hours","liters":[7,9]}}]}`,
		"items[0].value":           `case Battery, json {"case":"Battery","percent":92}`,
		"items[1].value.liters[1]": "int 9, uint 9, float 9, json 9",
	} {
		if got := views(m.Get(path)); got != want {
			t.Errorf("%q:\ngot  %s\nwant %s", path, got, want)
		}
	}
	for path := range strings.FieldsSeq(`item items[2] items[-1] items[x] items[0 items[] items.value .items items. items..value [0]
		items[0]value items[0].tag items[0].value.liters items[0].value.percent.x items[0][0] items[99999999999999999999]`) {
		if v := m.Get(path); views(v) != "" || v.Get("x").Index(0).Exists() || v.String() != "null" {
			t.Errorf("%q gives %s", path, views(v))
		}
	}
	var names []string
	for name, v := range m.Get("items").Index(1).Get("value").Fields() {
		names = append(names, name+"="+v.String())
	}
	if want := []string{"liters=[7,9]"}; !slices.Equal(names, want) {
		t.Errorf("the fields are %q, want %q", names, want)
	}
}

func TestAnErrorLeavesNoValues(t *testing.T) {
	codec := loadSpec(t, tagList)
	for name, fail := range map[string]func(*dynamic.Message) error{
		"bad packet":   func(m *dynamic.Message) error { return codec.DecodeUplink(m, 0, []byte{1}) },
		"no direction": func(m *dynamic.Message) error { return codec.DecodeDownlink(m, 0, []byte{1, 1}) },
		"unknown name": func(m *dynamic.Message) error { return codec.Decode(m, "N", []byte{1, 1}) },
		"bad JSON":     func(m *dynamic.Message) error { return m.UnmarshalJSON([]byte(`{"items":[{}]}`)) },
		"no message":   func(m *dynamic.Message) error { *m = dynamic.Message{}; return m.UnmarshalBinary(nil) },
	} {
		m := decode(t, codec, "015c")
		err := fail(m)
		packet, binaryErr := m.AppendBinary([]byte("x"))
		text, jsonErr := m.AppendJSON([]byte("x"))
		_, readingsErr := m.AppendReadings(nil, "", time.Time{})
		if !errors.As(err, new(*meterwire.Error)) || binaryErr == nil || jsonErr == nil || readingsErr == nil || string(packet)+string(text) != "xx" || m.Get("").Exists() {
			t.Errorf("%s: after %v the message is %x, %s", name, err, packet, text)
		}
	}
}

func TestMessageKeepsNoReferenceToItsInput(t *testing.T) {
	var m dynamic.Message
	packet := []byte("abc")
	if err := loadSpec(t, "messages: {M: {fields: [{name: v, type: text, size: rest}]}}").Decode(&m, "M", packet); err != nil {
		t.Fatal(err)
	}
	clear(packet)
	if text, err := json.Marshal(&m); string(text) != `{"v":"abc"}` {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestParams(t *testing.T) {
	plain := loadSpec(t, `enums: {Order: {0: little, 1: big}}
params: {order: {enum: Order}, port: {type: u8}, extra: {type: u8, range: 0..10}}
messages: {M: {direction: uplink, ports: [1, 2], fields: [{name: v, type: u16, count: port + extra, endian: big if order == big else little}]}}`)
	big, err := plain.WithParam("order", "big")
	if err != nil {
		t.Fatal(err)
	}
	var m dynamic.Message
	for codec, want := range map[*dynamic.Codec]string{plain: "[256,512]", big: "[1,2]"} {
		if err := codec.DecodeUplink(&m, 2, []byte{0, 1, 0, 2}); err != nil || m.Get("v").String() != want {
			t.Errorf("got %v, %v; want %s", m.Get("v"), err, want)
		}
	}
	// The message remembers its port.
	wantError(t, m.UnmarshalJSON([]byte(`{"v":[1]}`)), meterwire.ErrRange, "p.M.v at byte 0: has 1 item, but port + extra is 2")

	_, err = plain.WithParam("extra", "011")
	wantError(t, err, meterwire.ErrRange, `p.extra: have "011", want a number in 0..10`)
	_, err = plain.WithParam("order", "2")
	wantError(t, err, meterwire.ErrRange, `p.order: have "2", want one of little, big`)
	_, err = plain.WithParam("oder", "big")
	wantError(t, err, meterwire.ErrRange, `p: there is no parameter "oder"; the spec has order, port, extra`)
	if !plain.HasPorts() || plain.HasReadings() || !slices.Equal(plain.Params(), []string{"order", "port", "extra"}) || !slices.Equal(plain.Messages(), []string{"M"}) {
		t.Errorf("the codec misdescribes its spec: %q, %q", plain.Params(), plain.Messages())
	}
}

func TestDiagnostics(t *testing.T) {
	const src = header + "messages: {M: {fields: [{name: v, type: u7}]}}"
	_, err := dynamic.Load("p.yaml", []byte(src))
	_, want := gen.Load("p.yaml", []byte(src))
	if !errors.As(err, new(gen.Diagnostics)) || !cmp.Equal(err, want) {
		t.Errorf("got %#v, want %#v", err, want)
	}
	if warnings := loadSpec(t, tagList).Warnings(); len(warnings) != 1 || warnings[0].Message != "message M has no good vector" {
		t.Errorf("the warnings are %v", warnings)
	}
}

func TestLoadFS(t *testing.T) {
	files := fstest.MapFS{
		"meters/p.yaml": {Data: []byte(header + "import: [../common.yaml]\nmessages: {M: {fields: [{name: v, type: Total}]}}")},
		"common.yaml":   {Data: []byte("meterwire: 1\nendian: little\nstructs: {Total: {fields: [{name: liters, type: u16}]}}")},
	}
	codec, err := dynamic.LoadFS(files, "meters/p.yaml")
	if err != nil {
		t.Fatal(err)
	}
	if got := decode(t, codec, "0100").Get("v.liters").String(); got != "1" {
		t.Errorf("got %s, want 1", got)
	}
	if _, err := dynamic.LoadFS(files, "q.yaml"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing spec gives %v", err)
	}
}

// word is an external type: letters, of which none is "!".
type word struct{ Letters string }

func (w *word) UnmarshalBinary(data []byte) error {
	if i := bytes.IndexByte(data, '!'); i >= 0 {
		return &meterwire.Error{Field: fmt.Sprintf("[%d]", i), Offset: i, Reason: "no shouting", Err: meterwire.ErrConstant}
	}
	w.Letters = string(data)
	return nil
}

func (w *word) AppendBinary(dst []byte) ([]byte, error) {
	if w.Letters == "" {
		return nil, errors.New("no letters")
	}
	return append(dst, w.Letters...), nil
}

func (*word) Spans(data []byte, yield func(path string, offset, size int, value, unit string) bool) {
	for i := 0; i < len(data) && yield(fmt.Sprintf("[%d]", i), i, 1, string(data[i:i+1]), ""); i++ {
		continue
	}
}

func spans(m *dynamic.Message) (all []string) {
	for s := range m.Spans() {
		all = append(all, fmt.Sprintf("%d+%d %x %s=%s", s.Offset, s.Size, s.Mask, s.Path, s.Value))
	}
	return all
}

func TestExternals(t *testing.T) {
	const spec = "messages: {M: {fields: [{name: n, type: u8}, {name: v, external: example.com/text.Word, size: n}]}}"
	if got := decode(t, loadSpec(t, spec), "026869").Get("v"); got.String() != `"6869"` || got.External() != nil {
		t.Errorf("with no type the field is %v", got)
	}
	if w := loadSpec(t, spec).Warnings(); len(w) != 2 || !strings.HasSuffix(w[1].Message, "no WithExternal names example.com/text.Word") {
		t.Errorf("with no type the warnings are %v", w)
	}
	codec := loadSpec(t, spec, dynamic.WithExternal("example.com/text.Word", func() dynamic.External { return new(word) }))
	m := decode(t, codec, "04 68 e280ae")
	if got := m.Get("v"); got.String() != `{"Letters":"h\u202e"}` || got.External().(*word).Letters != "h\u202e" {
		t.Errorf("the field is %v", got)
	}

	err := m.UnmarshalJSON([]byte(`{"v":{"Letters":"abc"}}`))
	if packet, _ := m.MarshalBinary(); string(packet) != "\x03abc" {
		t.Errorf("encoded %x, %v", packet, err)
	}
	wantError(t, m.UnmarshalJSON([]byte(`{"v":{}}`)), meterwire.ErrRange, "p.M.v at byte 1: no letters")
	if err := m.UnmarshalJSON([]byte(`{"v":1}`)); !errors.Is(err, meterwire.ErrJSON) {
		t.Errorf("a number gives %v", err)
	}

	wantError(t, m.UnmarshalBinary([]byte("\x02\x1b!")), meterwire.ErrConstant, "p.M.v[1] at byte 2: no shouting")
	if diff := cmp.Diff([]string{"0+1  n=2", `1+1  v[0]=\u001b`, "2+1  v[1]=!"}, spans(m)); diff != "" {
		t.Error(diff)
	}
	for range m.Spans() {
		break // must not call the loop's body again
	}
}

func TestMasksFollowTheByteOrder(t *testing.T) {
	const member = "fields: [{name: a, at: [28-31, 7-8]}, {name: b, at: [9-27, 0-6]}]"
	for keys, want := range map[string]string{
		"bits: u32, " + member:                                                   "0+4 f0000180 a=0",
		"bits: u32, endian: little, " + member:                                   "0+4 800100f0 a=0",
		"bits: u32, endian: big_swapped, " + member:                              "0+4 0180f000 a=0",
		"bits: u32, endian: little_swapped, " + member:                           "0+4 00f08001 a=0",
		"packed: msb_first, fields: [{name: a, width: 9}, {name: b, width: 23}]": "0+2 ff80 a=0",
		"packed: lsb_first, fields: [{name: a, width: 9}, {name: b, width: 23}]": "0+2 ff01 a=0",
	} {
		if got := spans(decode(t, loadSpec(t, "messages: {M: {fields: [{"+keys+"}]}}"), "00000000"))[0]; got != want {
			t.Errorf("%s: got %s, want %s", keys, got, want)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	codec := loadSpec(t, tagList)
	shared := decode(t, codec, "015c")
	var wg sync.WaitGroup
	for percent := range 4 {
		wg.Go(func() {
			var m dynamic.Message
			for range 50 {
				err := codec.DecodeUplink(&m, 0, []byte{1, byte(percent)})
				if got, _ := m.Get("items[0].value.percent").Int(); err != nil || got != int64(percent) || len(spans(shared)) != 2 || !strings.Contains(shared.Get("").String(), "92") {
					t.Errorf("got %d, %v; want %d", got, err, percent)
				}
			}
		})
	}
	wg.Wait()
}
