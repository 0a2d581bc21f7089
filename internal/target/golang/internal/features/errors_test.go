package features

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/gen/wire"
)

func TestDecodeErrorsSayWhatAndWhere(t *testing.T) {
	for _, test := range []struct {
		into      meterwire.Message
		hex, want string
	}{
		{new(Counted), "000000 000000 02 00000000 010002 0300", "features.Counted.points[1].y at byte 15: need 2 bytes, have 1"},
		{new(Counted), "000000 00", "features.Counted.corners[1].y at byte 4: need 2 bytes, have 0"},
		{new(Counted), "000000 009c41 00 00000000", "features.Counted.corners[1].y at byte 4: 40001 is outside 0..40000"},
		{new(Stop), "0103 0000", "features.Stop at byte 2: 2 trailing bytes after the last field"},
		{new(Stop), "0104", "features.Stop.opcode at byte 0: want 0x301, have 0x401"},
		{new(TagList), "01755c 0909", "features.TagList.items[1].value at byte 5: no case for channel, kind = 0x09, 0x09"},
		{new(Frame), "7e00 0000", "features.Frame.crc at byte 2: the checksum is 0x00, but the bytes give 0x3659; it would match with crc=xmodem_body"},
		{new(Foreign), "00", "features.Foreign.body at byte 1: not text"},
	} {
		if err := test.into.UnmarshalBinary(packet(t, test.hex)); err == nil || err.Error() != test.want {
			t.Errorf("%s\n got %v\nwant %s", test.hex, err, test.want)
		}
	}
}

func TestEncodingNeverTruncates(t *testing.T) {
	loop := make([]Branch, 1)
	loop[0].Children = loop
	for _, test := range []struct {
		value meterwire.Message
		want  string
	}{
		{&Counted{Points: make([]Point, 300)}, "features.Counted.points at byte 11: 300 items cannot be stated as point_count, with point_count in 0..255"},
		{&BigIntegers{U48: 1 << 48}, "features.BigIntegers.u48 at byte 30: 281474976710656 is outside 0..281474976710655"},
		{&BigIntegers{I24: -1<<23 - 1}, "features.BigIntegers.i24 at byte 9: -8388609 is outside -8388608..8388607"},
		{&Container{Status: ContainerStatus{ReservedBits: 1}}, "features.Container.status.reserved_bits at byte 0: 0x01 has bits outside the reserved ones, 0x7c0000"},
		{&TagList{Items: make([]Item, 1)}, "features.TagList.items[0].value at byte 2: holds none of its cases"},
		{&TagList{Items: []Item{{Value: (*Percent)(nil)}}}, "features.TagList.items[0].value at byte 2: holds none of its cases"},
		{&Tree{Root: loop[0]}, "features.Tree.root" + strings.Repeat(".children[0]", 32) + " at byte 34: nested more than 32 deep"},
	} {
		got, err := test.value.AppendBinary([]byte{1, 2, 3})
		if !errors.Is(err, meterwire.ErrRange) || err.Error() != test.want {
			t.Errorf("\n got %v\nwant %s", err, test.want)
		}
		if !slices.Equal(got, []byte{1, 2, 3}) {
			t.Errorf("%T: dst comes back as %x", test.value, got)
		}
	}
}

func TestExternalErrorsKeepTheirCause(t *testing.T) {
	_, err := Foreign{}.MarshalBinary()
	if !errors.Is(err, ErrNotText) || !errors.Is(err, meterwire.ErrRange) {
		t.Errorf("got %v", err)
	}
}

func TestJSONThatAnExternalTypeRefusesIsErrJSON(t *testing.T) {
	fault := wire.ReadJSON([]byte("7"), func(in *wire.JSON) { in.External(new(Reversed)) })
	if err := fault.Of("M"); !errors.Is(err, meterwire.ErrJSON) || errors.Is(err, meterwire.ErrRange) {
		t.Errorf("got %v", err)
	}
}

func TestZeroMayHaveAnyExponent(t *testing.T) {
	p := Point{X: 1}
	if err := p.UnmarshalJSON([]byte(`{"x":-0.0e999999999,"y":2}`)); err != nil || p != (Point{Y: 2}) {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestAParameterOutsideItsEnumIsRefused(t *testing.T) {
	if _, err := new(Frame).AppendWith(nil, FrameParams{CRC: 9}); !errors.Is(err, meterwire.ErrRange) {
		t.Errorf("got %v", err)
	}
}

func TestAClaimedCountAllocatesNothing(t *testing.T) {
	data := packet(t, "000000 000000 00 00ffffff 0000")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := new(Counted).UnmarshalBinary(data)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, meterwire.ErrShort) || used > 1<<20 {
		t.Errorf("got %v after allocating %d bytes", err, used)
	}
}

func TestJSONErrorsNameTheField(t *testing.T) {
	const times = `"unix":null,"minutes":0,"millis":"0"`
	for _, test := range []struct {
		into interface{ UnmarshalJSON([]byte) error }
		json string
		kind error
		want string
	}{
		{new(Point), `{"x":1,"z":2}`, meterwire.ErrJSON, "features.Point.z: unknown key; the keys here are: x, y"},
		{new(Point), `{"x":1,"\u001b[2J":2}`, meterwire.ErrJSON, `features.Point.\x1b[2J: unknown key; the keys here are: x, y`},
		{new(Point), `{"x":1}`, meterwire.ErrJSON, "features.Point.y: the key is missing"},
		{new(Point), `{"x":1,"y":2,"x":3}`, meterwire.ErrJSON, "features.Point.x: the key is given twice"},
		{new(Point), `{"x":"1","y":2}`, meterwire.ErrJSON, "features.Point.x: want a number, have a string"},
		{new(Point), `{"x":null,"y":2}`, meterwire.ErrJSON, "features.Point.x: want a number, have null"},
		{new(Point), `null`, meterwire.ErrJSON, "features.Point: want an object, have null"},
		{new(Point), `{"x":1,`, meterwire.ErrJSON, "features.Point: invalid JSON at byte 7: the text ends too early"},
		{new(Point), `{"x":128,"y":2}`, meterwire.ErrRange, "features.Point.x: the field cannot hold this value (raw 128)"},
		{new(Point), `{"x":1.5,"y":2}`, meterwire.ErrRange, "features.Point.x: 1.5 is not a whole number"},
		{new(Point), `{"x":1e999999999,"y":2}`, meterwire.ErrRange, "features.Point.x: the number has more than 400 characters, or an exponent beyond ±400"},
		{new(Word), `{"text":"\ud800"}`, meterwire.ErrJSON, `features.Word: invalid JSON at byte 9: an escape is half of a surrogate pair`},
		{new(Word), "{\"text\":\"\xff\"}", meterwire.ErrJSON, "features.Word: invalid JSON at byte 9: the text is not UTF-8"},
		{new(Growing), `{"version":1,"second":0.3,"end":0}`, meterwire.ErrRange, "features.Growing.second: the value is between two steps; the nearest is 0.5"},
		{new(TagList), `{"items":[{"value":{"case":"Other"}}]}`, meterwire.ErrJSON, `features.TagList.items[0].value.case: "Other" is not one of Percent, Pulses, Nothing`},
		{new(Times), `{` + times + `,"date":"2024-03-05T10:15:00Z"}`, meterwire.ErrRange, "features.Times.date: the time is finer than the field can hold"},
		{new(Times), `{` + times + `,"date":"5 March"}`, meterwire.ErrJSON, `features.Times.date: "5 March" is not a time such as 2024-03-05T10:15:30Z`},
		{new(Times), `{` + times + `,"date":"2024-03-05T0:00:00Z"}`, meterwire.ErrJSON, `features.Times.date: "2024-03-05T0:00:00Z" is not a time such as 2024-03-05T10:15:30Z`},
		{new(Times), `{` + times + `,"date":"2024-03-05T00:00:00+24:00"}`, meterwire.ErrJSON, `features.Times.date: "2024-03-05T00:00:00+24:00" is not a time such as 2024-03-05T10:15:30Z`},
		{new(Times), `{` + times + `,"date":"1999-01-01T00:00:00Z"}`, meterwire.ErrRange, `features.Times.date: "1999-01-01T00:00:00Z" does not fit: year -1 is outside 0..99`},
		{new(Tree), strings.Repeat("[", 2000) + strings.Repeat("]", 2000), meterwire.ErrJSON, "features.Tree: invalid JSON at byte 1000: nested more than 1000 deep"},
	} {
		if err := test.into.UnmarshalJSON([]byte(test.json)); !errors.Is(err, test.kind) || err.Error() != test.want {
			t.Errorf("%.60s\n got %v\nwant %s", test.json, err, test.want)
		}
	}
}

func TestBadJSONLeavesTheReceiverAlone(t *testing.T) {
	p := Point{X: 1, Y: 2}
	if err := p.UnmarshalJSON([]byte(`{"x":5,"y":40001}`)); err == nil || p != (Point{X: 1, Y: 2}) {
		t.Errorf("got %+v, %v", p, err)
	}
}
