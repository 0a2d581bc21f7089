package simulator_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour"
	"github.com/meterwire/meterwire/outpour/bodytrace"
	"github.com/meterwire/meterwire/outpour/simulator"
)

// account is what a server keeps for one pump.
type account struct {
	model       *outpour.RedFlagModel
	hours       map[int64]int64 // mL by Unix time; a repeated reading takes its own place
	undatedLogs map[string]bool
	undated     int64 // mL
	raised      []time.Time
}

type server map[string]*account

// receive uses only what a real server has: the body of a webhook.
func (s server) receive(t *testing.T, body []byte) {
	hook := must(bodytrace.ParseWebhook(body))
	log, ok := hook.Message.(*outpour.DailyLog)
	if !ok {
		return
	}
	a := s[hook.IMEI]
	start, dated := log.Start()
	if !dated {
		if a.undatedLogs[string(hook.Packet)] {
			return
		}
		a.undatedLogs[string(hook.Packet)] = true
	}
	for _, r := range must(outpour.Readings(log, outpour.ReadingOptions{Device: hook.IMEI, ReceivedAt: hook.ReceivedAt})) {
		switch milliliters := int64(math.Round(r.Value * 1000)); {
		case r.Quantity != meterwire.QuantityVolume:
		case r.Time.IsZero():
			a.undated += milliliters
		default:
			a.hours[r.Time.Unix()] = milliliters
		}
	}
	event, err := a.model.ObserveLog(log)
	if err != nil && !errors.Is(err, outpour.ErrStaleDay) {
		t.Fatal(err)
	}
	if event == outpour.RedFlagRaised {
		a.raised = append(a.raised, start)
	}
}

func newServer(fleet *simulator.Fleet, learningWeeks int) server {
	s := server{}
	for _, pump := range fleet.Pumps() {
		s[pump.IMEI] = &account{model: must(outpour.NewRedFlagModel(learningWeeks)), hours: map[int64]int64{}, undatedLogs: map[string]bool{}}
	}
	return s
}

func TestReadingsAddUpWhenLogsAreLostAndRepeated(t *testing.T) {
	fleet := must(simulator.NewFleet(simulator.FleetOptions{Pumps: 200, Days: 365, Seed: 1}))
	s := newServer(fleet, 1)
	random := rand.New(rand.NewPCG(1, 2))
	arrived := map[string]int64{} // mL
	var late [][]byte
	for uplink := range fleet.Run() {
		if random.IntN(10) == 0 {
			continue
		}
		if log, ok := uplink.Message.(*outpour.DailyLog); ok {
			for _, count := range log.HourlyLitersRaw {
				arrived[uplink.IMEI] += 32 * int64(count)
			}
		}
		body := must(uplink.Webhook())
		s.receive(t, body)
		if random.IntN(10) == 0 {
			late = append(late, body)
		}
		if len(late) > 100 { // some days later
			s.receive(t, late[0])
			late = late[1:]
		}
	}

	var undated int64
	for _, pump := range fleet.Pumps() {
		a := s[pump.IMEI]
		total := a.undated
		for at, got := range a.hours {
			// A pump's water differs from second to second, so this checks the time exactly.
			if want := int64(pump.Milliliters(time.Unix(at, 0))) / 32 * 32; got != want {
				t.Fatalf("pump %s at %v: %d mL, want %d", pump.IMEI, time.Unix(at, 0).UTC(), got, want)
			}
			total += got
		}
		if total != arrived[pump.IMEI] || len(a.hours) < 280*24 {
			t.Errorf("pump %s: %d mL in %d hours, want %d mL", pump.IMEI, total, len(a.hours), arrived[pump.IMEI])
		}
		undated += a.undated
	}
	if undated == 0 {
		t.Error("no log without a time had water in it")
	}
}

func TestModelRaisesItsFlagWithTheUnit(t *testing.T) {
	for name, options := range map[string]simulator.FleetOptions{
		"firmware 2.1":           {Pumps: 200, Days: 365, Seed: 2, Unit: simulator.Options{LearningWeeks: 1}},
		"breaks just after boot": {Pumps: 200, Days: 30, Seed: 3, Unit: simulator.Options{LearningWeeks: 1}},
		"the document":           {Pumps: 20, Days: 120, Seed: 4, Unit: simulator.Options{LearningWeeks: 4, FollowDocument: true}},
	} {
		t.Run(name, func(t *testing.T) {
			fleet := must(simulator.NewFleet(options))
			s := newServer(fleet, options.Unit.LearningWeeks)
			up, raised := map[string]bool{}, map[string][]time.Time{}
			for uplink := range fleet.Run() {
				log, ok := uplink.Message.(*outpour.DailyLog)
				if !ok {
					continue
				}
				start, _ := log.Start()
				flag, _ := log.RedFlag()
				if flag && !up[uplink.IMEI] {
					raised[uplink.IMEI] = append(raised[uplink.IMEI], start)
				}
				up[uplink.IMEI] = flag
				a := s[uplink.IMEI]
				if must(a.model.ObserveLog(log)) == outpour.RedFlagRaised {
					a.raised = append(a.raised, start)
				}
			}
			for _, pump := range fleet.Pumps() {
				byUnit := raised[pump.IMEI]
				if diff := cmp.Diff(byUnit, s[pump.IMEI].raised); diff != "" {
					t.Errorf("pump %s: %s", pump.IMEI, diff)
				}
				breaks := !pump.BreaksAt.IsZero()
				if breaks != (len(byUnit) > 0) || breaks && byUnit[0].Sub(pump.BreaksAt).Abs() > 24*time.Hour {
					t.Errorf("pump %s breaks at %v, and its unit raised the flag on %v", pump.IMEI, pump.BreaksAt, byUnit)
				}
			}
		})
	}
}

// After an alignment the unit learns from a log with no time, which the model cannot use.
func TestModelKeepsUpAfterAnAlignment(t *testing.T) {
	for _, goodDays := range []int{7, 8, 14} {
		model := must(outpour.NewRedFlagModel(1))
		for _, uplink := range run(t, simulator.Options{},
			"command 0100010000000e45", same(20, 2000), "command 020002000021", days(2000), same(goodDays, 600), days(299)) {
			if log, ok := uplink.Message.(*outpour.DailyLog); ok {
				must(model.ObserveLog(log))
				total, _ := log.DeviceTotal()
				if flag, _ := log.RedFlag(); flag != model.Raised() || flag != (total == 299) {
					t.Fatalf("%d good days: after %s the model says %v", goodDays, summary(log), model.Raised())
				}
			}
		}
	}
}

// Each of these makes the unit forget its map, so the low days that follow are its new normal.
func TestModelForgetsItsMapWithTheUnit(t *testing.T) {
	for name, lines := range map[string][]string{
		"deactivated while in use":    {"command 060002", days(2000, 2000)},
		"aligned before a dry day":    {"command 020002000021", days(2000, 2000, 0)},
		"data reset before a dry day": {"command 030002", days(2000, 2000, 0)},
	} {
		model := must(outpour.NewRedFlagModel(1))
		script := slices.Concat([]string{"command 0100010000000e45", same(20, 2000)}, lines, []string{same(14, 600), same(7, 100)})
		for _, uplink := range run(t, simulator.Options{}, script...) {
			if log, ok := uplink.Message.(*outpour.DailyLog); ok {
				must(model.ObserveLog(log))
				if flag, _ := log.RedFlag(); flag != model.Raised() {
					t.Fatalf("%s: after %s the model says %v", name, summary(log), model.Raised())
				}
			}
		}
	}
}

func TestFleetIsSeededAndInOrder(t *testing.T) {
	uplinks := func(seed uint64) []simulator.Uplink {
		return slices.Collect(must(simulator.NewFleet(simulator.FleetOptions{Pumps: 6, Days: 20, Seed: seed})).Run())
	}
	first := uplinks(1)
	if !cmp.Equal(first, uplinks(1)) || cmp.Equal(first, uplinks(2)) {
		t.Error("the seed does not decide the uplinks")
	}
	if !slices.IsSortedFunc(first, func(a, b simulator.Uplink) int { return a.ReceivedAt.Compare(b.ReceivedAt) }) {
		t.Error("the uplinks are out of order")
	}
}
