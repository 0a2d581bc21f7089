package simulator_test

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/simulator"
)

func run(t *testing.T, options simulator.Options, lines ...string) []simulator.Uplink {
	t.Helper()
	script, err := simulator.ParseScript(strings.NewReader(strings.Join(lines, "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return slices.Collect(script.Run(must(simulator.New(options))))
}

// days returns script lines for days with these totals in the unit's own litres.
func days(totals ...int) string {
	var lines []string
	for _, total := range totals {
		lines = append(lines, fmt.Sprint("hours 0 ", 1024*total, strings.Repeat(" 0", 22)))
	}
	return strings.Join(lines, "\n")
}

func same(n, total int) string { return days(slices.Repeat([]int{total}, n)...) }

// summary gives a message's clock and day count; then the opcode and number of a reply,
// or the total, usual volume and flag of a log.
func summary(msg outpour.Uplink) string {
	header, _ := outpour.HeaderOf(msg)
	text := msg.MessageName() + " erased"
	if clock, ok := header.Time.Time(); ok {
		text = fmt.Sprintf("%s %s d%d", msg.MessageName(), clock.Format("01-02 15:04:05"), header.DayCountRaw)
	}
	if reply, ok := msg.(*outpour.OTAReply); ok {
		text += fmt.Sprintf(" %s %d", reply.Opcode, reply.MessageNumber)
	}
	if log, ok := msg.(*outpour.DailyLog); ok {
		total, _ := log.DeviceTotal()
		text += fmt.Sprintf(" %d/%d", total, log.ComparedAverage) + strings.Repeat(" RED", int(log.RedFlagRaw))
	}
	return text
}

func upgrade(size int) string {
	command := outpour.FirmwareUpgrade{MessageNumber: 9, Sections: []outpour.FirmwareSection{{Data: make([]byte, size-16)}}}
	return "command " + hex.EncodeToString(must(command.MarshalBinary()))
}

// The expected messages are worked out from the rules in the manual.
func TestUnit(t *testing.T) {
	const assembly, checkIn = "FinalAssembly 01-01 00:00:59 d0", "CheckIn 01-01 00:02:02 d0"
	weekly, document := simulator.Options{SendWeekly: true}, simulator.Options{FollowDocument: true}
	for _, tt := range []struct {
		name    string
		options simulator.Options
		script  []string
		skip    int // uplinks before those wanted
		want    []string
	}{
		{name: "an idle unit checks in every 28 days", script: []string{"wait 5000000"},
			want: []string{assembly, checkIn, "CheckIn 01-29 00:15:59 d0", "CheckIn 02-26 00:15:59 d0"}},
		{name: "a check-in fetches commands", script: []string{"wait 300", "command 050001", same(29, 3)}, skip: 2,
			want: []string{"CheckIn 01-29 00:15:59 d0", "OTAReply 01-29 00:16:01 d1 activate 1", "DailyLog 01-28 23:59:59 d0 3/3"}},
		{name: "201 activates, and the week's logs follow", script: []string{same(7, 0), days(200, 201, 50)}, skip: 2,
			want: []string{"DailyLog 01-07 23:59:59 d0 200/50", "DailyLog 01-08 23:59:59 d0 201/50", "DailyLog 01-09 23:59:59 d1 50/50"}},
		{name: "deactivation", script: []string{days(300), "command 060001", days(100, 100)}, skip: 3,
			want: []string{"DailyLog 01-01 23:59:59 d1 100/100", "OTAReply 01-03 00:00:00 d0 deactivate 1"}},
		{name: "the flag goes up under half and down over three quarters", script: []string{same(8, 1001), days(500, 499, 750, 751)}, skip: 10,
			want: []string{"DailyLog 01-08 23:59:59 d8 500/875", "DailyLog 01-09 23:59:59 d9 499/1001 RED",
				"DailyLog 01-10 23:59:59 d10 750/1001 RED", "DailyLog 01-11 23:59:59 d11 751/1001"}},
		{name: "a reset of the flag keeps the map", script: []string{same(8, 1000), "command 040001", days(0, 600)}, skip: 11,
			want: []string{"OTAReply 01-10 00:00:00 d10 reset_red_flag 1", "DailyLog 01-09 23:59:59 d9 600/900"}},
		{name: "relearning after 90 days", script: []string{same(8, 1000), same(92, 126)}, skip: 99,
			want: []string{"DailyLog 04-07 23:59:59 d97 126/1000 RED", "DailyLog 04-08 23:59:59 d98 126/0", "DailyLog 04-09 23:59:59 d99 126/126"}},
		{name: "a reset of the data", script: []string{days(300), "command 030001", days(300, 10, 400)}, skip: 4,
			want: []string{"OTAReply 01-03 00:00:00 d0 reset_data 1", "DailyLog erased 10/10", "DailyLog 01-03 23:59:59 d0 400/400"}},
		{name: "the highest clock update wins, once",
			script: []string{"command 0100070000000002", "command 0100030000000009", "wait 100", "command 0100080000000005", days(300, 300)}, skip: 3,
			want: []string{"CheckIn 01-03 00:02:10 d0", "OTAReply 01-03 00:02:14 d0 clock_update 8",
				"DailyLog 01-01 00:00:00 d0 300/300", "DailyLog 01-03 23:59:59 d1 300/300"}},
		{name: "a reboot loses the clock, and lets it be set again",
			script: []string{"command 0100010000000002", "wait 100", "command 080002aa55cc33", "wait 100", "command 0100030000000005", "wait 300"}, skip: 2,
			want: []string{"CheckIn 01-03 00:02:06 d0", "OTAReply 01-03 00:02:10 d0 reset_device 2",
				assembly, "OTAReply 01-01 00:01:03 d0 clock_update 3", "CheckIn 01-06 00:02:06 d0"}},
		{name: "alignment", script: []string{"command 020001000021", days(300, 400)}, skip: 3,
			want: []string{"DailyLog erased 300/300", "DailyLog 01-02 20:59:59 d1 400/400"}},
		{name: "an alignment to a time just past starts an hour later", script: []string{"command 020001000000", days(300, 400)}, skip: 4,
			want: []string{"DailyLog 01-02 01:01:02 d1 400/400"}},
		{name: "an alignment follows a clock update", script: []string{"command 020001000021", "command 0100020000030000", days(300, 400)}, skip: 5,
			want: []string{"DailyLog 01-02 20:59:59 d1 400/400"}},
		{name: "an alignment at the end of a week puts off the week's sending", skip: 11,
			script: []string{same(6, 300), "command 020001000021", "command 060002", days(300), "wait 90000"},
			want:   []string{"CheckIn 01-08 21:15:59 d0"}},
		{name: "an alignment to no real time is only acknowledged", script: []string{"command 020001000024", days(300)}, skip: 1,
			want: []string{"OTAReply 01-01 00:01:03 d0 storage_alignment 1", "CheckIn 01-01 00:02:06 d0", "DailyLog 01-01 00:00:00 d0 300/300"}},
		{name: "bytes after a command are ignored", script: []string{"command 05 0001 ffff", "wait 100"}, skip: 1,
			want: []string{"OTAReply 01-01 00:01:03 d1 activate 1"}},
		{name: "commands that get no reply",
			script: []string{"command 090001", "command 080002aa55cc34", "command 070003" + strings.Repeat("00", 26), "command 05", upgrade(256), upgrade(262), "wait 300"},
			want:   []string{assembly, "CheckIn 01-01 00:02:19 d0"}},
		{name: "an upgrade ends the session and reboots", script: []string{upgrade(263), "command 050002", "wait 200"}, skip: 1,
			want: []string{"OTAReply 01-01 00:01:03 d0 firmware_upgrade 9", assembly, "OTAReply 01-01 00:01:03 d1 activate 2"}},
		{name: "fifty commands in a session", script: append(slices.Repeat([]string{"command 040001"}, 51), "wait 400"), skip: 51,
			want: []string{"CheckIn 01-01 00:05:22 d0", "OTAReply 01-01 00:05:26 d0 reset_red_flag 1"}},
		{name: "weekly sending holds logs back", options: weekly, script: []string{same(7, 1000), "wait 900"}, want: []string{assembly, checkIn}},
		{name: "weekly sending", options: weekly, script: []string{same(13, 1000)}, skip: 8, want: []string{"DailyLog 01-06 23:59:59 d6 1000/1000"}},
		{name: "a new flag does not wait for the week's end", options: weekly, script: []string{same(8, 1000), days(0, 0)}, skip: 9,
			want: []string{"DailyLog 01-07 23:59:59 d7 1000/1000", "DailyLog 01-08 23:59:59 d8 0/1000 RED"}},
		{name: "the document's boot and constants", options: document, script: []string{"wait 200", "command 070003" + strings.Repeat("00", 26), "wait 200"},
			want: []string{"FinalAssembly 01-01 00:02:59 d0", "FinalAssembly 01-01 00:06:02 d0", "OTAReply 01-01 00:06:06 d0 update_constants 3"}},
		{name: "the document's four weeks and thresholds", options: document, script: []string{days(200), same(21, 250), same(7, 50), days(99)}, skip: 30,
			want: []string{"DailyLog 01-28 23:59:59 d28 50/200", "DailyLog 01-29 23:59:59 d29 99/200 RED"}},
	} {
		t.Run(tt.name, func(t *testing.T) {
			var got []string
			for _, uplink := range run(t, tt.options, tt.script...) {
				got = append(got, summary(uplink.Message))
			}
			if diff := cmp.Diff(tt.want, got[min(tt.skip, len(got)):]); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestAdvanceInSmallSteps(t *testing.T) {
	whole, stepped := must(simulator.New(simulator.Options{})), must(simulator.New(simulator.Options{}))
	if err := errors.Join(whole.Queue(&outpour.Activate{}), stepped.Queue(&outpour.Activate{})); err != nil {
		t.Fatal(err)
	}
	got := stepped.Advance(-time.Hour)
	for range 1000 {
		got = append(got, stepped.Advance(300*time.Millisecond)...)
	}
	if diff := cmp.Diff(whole.Advance(300*time.Second), got); diff != "" || len(got) != 3 || !stepped.Now().Equal(whole.Now()) {
		t.Error(len(got), stepped.Now(), diff)
	}
}

func TestRefusals(t *testing.T) {
	for _, options := range []simulator.Options{
		{IMEI: "123"}, {IMEI: "01234567890123x"}, {LearningWeeks: -1}, {LearningWeeks: 53}, {Start: time.Unix(0, 0)},
	} {
		if _, err := simulator.New(options); !errors.Is(err, meterwire.ErrRange) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
	for _, options := range []simulator.FleetOptions{{Days: 1}, {Pumps: 1}, {Pumps: 1, Days: 1, Unit: simulator.Options{LearningWeeks: 53}}} {
		if _, err := simulator.NewFleet(options); !errors.Is(err, meterwire.ErrRange) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
	for _, command := range []outpour.Downlink{nil, &outpour.StorageAlignment{Hour: 24}} {
		if must(simulator.New(simulator.Options{})).Queue(command) == nil {
			t.Errorf("%+v was queued", command)
		}
	}
}

func TestBadScriptLines(t *testing.T) {
	for line, want := range map[string]string{
		"sleep 5":                            `want wait, command or hours, not "sleep"`,
		"wait":                               "wait needs",
		"wait -1":                            "wait needs",
		"wait 1 2":                           "wait needs",
		"wait 99999999999":                   "wait needs",
		"command":                            "command needs",
		"command 05000":                      "command needs",
		"hours 1 2 3":                        "hours needs 24 volumes with spaces between them, not 3",
		"hours" + strings.Repeat(" 1.5", 24): "volume 1 must be",
		strings.Repeat("x", 2<<20):           "longer than",
	} {
		_, err := simulator.ParseScript(strings.NewReader("\ufeffWait 5 # a comment\r\n\r\n" + line))
		if err == nil || !strings.HasPrefix(err.Error(), "line 3: "+want) {
			t.Errorf("%.40q: got %v", line, err)
		}
	}
}

func FuzzScript(f *testing.F) {
	f.Add("command 020001000021\ncommand 0100020000030000\nwait 100\ncommand 080002aa55cc33\n" + days(300, 0))
	f.Fuzz(func(t *testing.T, text string) {
		script, err := simulator.ParseScript(strings.NewReader(text))
		if err != nil {
			return
		}
		var last time.Time
		for uplink := range script.Run(must(simulator.New(simulator.Options{}))) {
			if _, err := outpour.DecodeUplink(must(uplink.Message.MarshalBinary())); err != nil || uplink.ReceivedAt.Before(last) {
				t.Fatalf("%+v after %v: %v", uplink, last, err)
			}
			last = uplink.ReceivedAt
		}
	})
}
