package lua_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/lua"
)

const (
	hayenSpec    = "../../../spec/hayen.yaml"
	shippedHayen = "../../../wireshark/hayen.lua"

	modem, server = 40000, 45000
	decodeAs      = "udp.port==45000,hayen"
)

var hayen = []string{shippedHayen}

func TestShippedDissectorIsCurrent(t *testing.T) {
	files, _ := lua.Emit(loadFile(t, hayenSpec))
	if shipped, err := os.ReadFile(shippedHayen); err != nil || !bytes.Equal(shipped, files[0].Content) {
		t.Errorf("run go generate ./spec (%v)", err)
	}
}

// vector returns the bytes of a vector.
func vector(t *testing.T, spec *model.Spec, name string) []byte {
	t.Helper()
	i := slices.IndexFunc(spec.Vectors, func(v *model.Vector) bool { return v.Name == name })
	if i < 0 {
		t.Fatalf("no vector %q", name)
	}
	return spec.Vectors[i].Bytes
}

func checkLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("tshark (-want +got):\n%s", diff)
	}
}

// written is a vector's value, as tshark should print it and as a display filter asks for it.
type written struct {
	values map[string][]string
	tests  []string
}

func (w *written) add(filter, value, inFilter string) {
	w.values[filter] = append(w.values[filter], value)
	w.tests = append(w.tests, filter+" == "+inFilter)
}

func (w *written) record(st *model.Struct, value *model.Literal) {
	for _, f := range st.Kept() {
		i := slices.IndexFunc(value.Keys, func(key *model.Literal) bool { return key.Text == f.Name })
		filter := "hayen." + st.Name + "." + f.Name
		switch {
		case i < 0:
			w.add(filter, "0", "0") // reserved
		case f.List != nil:
			count := strconv.Itoa(len(value.Items[i].Items))
			w.add(filter+".count", count, count)
			for _, it := range value.Items[i].Items {
				w.item(filter, f, it)
			}
		default:
			w.item(filter, f, value.Items[i])
		}
	}
}

func (w *written) item(filter string, f *model.Field, value *model.Literal) {
	text := value.Text
	switch t := f.Type.(type) {
	case *model.Struct:
		w.record(t, value)
	case *model.Union:
		name := value.Items[0].Text
		w.add(filter, name, strconv.Quote(name))
		w.record(t.Structs()[slices.IndexFunc(t.Structs(), func(st *model.Struct) bool { return st.Name == name })], value)
	case *model.Float, *model.External, *model.Group: // the spec has no such values
	case *model.Text:
		w.add(filter, text, strconv.Quote(text))
	case *model.Bytes:
		var escaped strings.Builder
		for pair := range slices.Chunk([]byte(text), 2) {
			escaped.WriteString(":" + string(pair))
		}
		if text != "" {
			w.add(filter, text, escaped.String()[1:])
		}
	case *model.Int:
		switch {
		case text == "null":
			w.tests = append(w.tests, filter+".absent", "!"+filter)
		case t.Bool:
			bit := map[string]string{"false": "0", "true": "1"}[text]
			w.add(filter, bit, bit)
		case t.Clock != nil:
			w.add(filter, text, strconv.Quote(text))
		case t.Enum != nil && text[0] > '9':
			i := slices.IndexFunc(t.Enum.Values, func(v model.EnumValue) bool { return v.Name == text })
			w.add(filter, t.Enum.Values[i].Value.String(), strconv.Quote(text))
		default:
			w.add(filter, text, text)
		}
	}
}

// plainValue spells a value that tshark printed as a vector would.
func plainValue(filter, value string) string {
	if moment, err := parseWiresharkTime(value); err == nil {
		return moment.UTC().Format(time.RFC3339)
	}
	if n, err := strconv.ParseUint(value, 0, 8); err == nil && strings.HasSuffix(filter, ".reserved_bits") {
		return strconv.FormatUint(n, 10)
	}
	return strings.NewReplacer("True", "1", "False", "0").Replace(value)
}

func TestHayenFieldsHaveTheVectorsValues(t *testing.T) {
	t.Parallel()
	var (
		frames  []frame
		want    []map[string][]string
		filters []string
		args    = []string{"-d", decodeAs, "-T", "json"}
	)
	for _, v := range loadFile(t, hayenSpec).Vectors {
		if v.Error != model.NoError || len(v.Params) > 0 {
			continue
		}
		if v.Message.Message.Direction == model.Uplink {
			frames = append(frames, udp(modem, server, v.Bytes))
		} else {
			frames = append(frames, udp(server, modem, v.Bytes))
		}
		w := written{values: map[string][]string{}, tests: []string{fmt.Sprint("frame.number == ", len(frames)), "!_ws.expert"}}
		w.add("hayen.message", v.Message.Name, strconv.Quote(v.Message.Name))
		w.record(v.Message, v.Written)
		for filter := range w.values {
			if !slices.Contains(args, filter) {
				args = append(args, "-e", filter)
			}
		}
		want, filters = append(want, w.values), append(filters, "("+strings.Join(w.tests, " && ")+")")
	}
	var packets []struct {
		Source struct{ Layers map[string][]string } `json:"_source"`
	}
	out := tshark(t, capture(t, linkIP, frames...), hayen, append(args, "-Y", strings.Join(filters, " || "))...)
	if err := json.Unmarshal(out, &packets); err != nil {
		t.Fatal(err)
	}
	var got []map[string][]string
	for _, p := range packets {
		values := map[string][]string{}
		for filter, printed := range p.Source.Layers {
			for _, value := range printed {
				if value != "<MISSING>" { // empty bytes
					values[filter] = append(values[filter], plainValue(filter, value))
				}
			}
		}
		got = append(got, values)
	}
	if diff := cmp.Diff(want, got); diff != "" || len(want) < 10 {
		t.Errorf("%d packets (-vectors +tshark):\n%s", len(want), diff)
	}
}

func TestHayenMarksBadPackets(t *testing.T) {
	t.Parallel()
	spec := loadFile(t, hayenSpec)
	var frames []frame
	for _, name := range []string{
		"two pulse samples", "the CRC of another variant", "cut inside the payload", "a wrong end byte",
		"an unknown payload type", "a byte after the frame", "two pulse samples",
	} {
		frames = append(frames, udp(modem, server, vector(t, spec, name)))
	}
	frames[6].lost = 10
	file := capture(t, linkIP, frames...)
	checkLines(t, columns(t, file, hayen, "hayen.Notification.crc16.status _ws.col.Info hayen.error", "-o", "hayen.udp_ports:1,45000-45001"),
		"1|Notification_PR7Data|",
		"0|Notification_PR7Data_[Bad_checksum]|Notification.crc16_at_byte_27:_have_0xdc57,_computed_0xa309;_it_would_match_with_crc_=_kermit",
		"|Notification_[Malformed_Packet]|Notification.payload_at_byte_9:_need_18_bytes,_have_10",
		"2|Notification_PR7Data_[Malformed_Packet]|Notification.end_at_byte_29:_have_0x7c,_want_0x7e",
		"|Notification_[Unknown_message]|Notification.payload_type_at_byte_1:_3_is_not_supported,_only_0..2",
		"1|Notification_PR7Data_[Malformed_Packet]|Notification_at_byte_30:_1_byte_left_over",
		"|Notification_PR7Data_[Packet_size_limited_during_capture]|",
	)
	checkLines(t, columns(t, file, hayen, "frame.number", "-d", decodeAs, "-o", "hayen.param_crc:kermit",
		"-Y", `_ws.malformed || hayen.Notification.crc16.status == "Good"`), "2", "3", "4", "6")
}

func TestHayenDirection(t *testing.T) {
	t.Parallel()
	spec := loadFile(t, hayenSpec)
	up, down := vector(t, spec, "no pulse samples"), vector(t, spec, "an acknowledgement")
	file := capture(t, linkIP, udp(modem, server, up), udp(server, modem, down), udp(server, server, up), udp(server, server, down))
	for setting, want := range map[string]string{
		"direction:auto":       "Notification Response Notification Response",
		"direction:reversed":   "Response Notification Notification Response",
		"direction:downlink":   "Response Response Response Response",
		"message:Notification": "Notification Notification Notification Notification",
	} {
		checkLines(t, columns(t, file, hayen, "hayen.message", "-d", decodeAs, "-o", "hayen."+setting), strings.Fields(want)...)
	}
}

func TestHayenInATCPStream(t *testing.T) {
	t.Parallel()
	spec := loadFile(t, hayenSpec)
	first, second := vector(t, spec, "two pulse samples"), vector(t, spec, "no pulse samples")
	stream := slices.Concat(first, second, first, vector(t, spec, "more samples counted than sent"))
	var frames []frame
	cuts := []int{0, 3, 20, len(first) + len(second) + 5, 2*len(first) + len(second), len(stream)}
	for i, end := range cuts[1:] {
		frames = append(frames, tcp(modem, server, cuts[i], stream[cuts[i]:end]))
	}
	checkLines(t,
		columns(t, capture(t, linkIP, frames...), hayen, "hayen.Notification.modem_id hayen.PR7Sample.forward hayen.error.short",
			"-o", "hayen.tcp_ports:45000"),
		"||", "||", "1001,1003|1200,1275|", "1001|1200,1275|", "1001|1200|1")
}
