package outpour_test

import (
	"encoding/json"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour"
)

var sunday = time.Date(2024, 3, 3, 21, 0, 0, 0, time.UTC)

// pump feeds a model one day after another, from a Sunday on. It saves and restores
// the model before each day, so every test also shows that the state is complete.
type pump struct {
	t     *testing.T
	model *outpour.RedFlagModel
	day   int
}

// learnedPump has learned from one week in which every day gave usual.
func learnedPump(t *testing.T, usual outpour.DeviceLiters) *pump {
	t.Helper()
	model, err := outpour.NewRedFlagModel(1)
	if err != nil {
		t.Fatal(err)
	}
	p := &pump{t: t, model: model}
	p.gives(outpour.RedFlagUnchanged, slices.Repeat([]outpour.DeviceLiters{usual}, 7)...)
	return p
}

func (p *pump) gives(want outpour.RedFlagEvent, totals ...outpour.DeviceLiters) {
	p.t.Helper()
	for _, total := range totals {
		saved, err := json.Marshal(p.model)
		if err != nil {
			p.t.Fatal(err)
		}
		p.model = new(outpour.RedFlagModel)
		if err := json.Unmarshal(saved, p.model); err != nil {
			p.t.Fatal(err)
		}
		if got, err := p.model.Observe(sunday.AddDate(0, 0, p.day), total); got != want || err != nil {
			p.t.Fatalf("day %d with %d: got %s, %v; want %s", p.day, total, got, err, want)
		}
		p.day++
	}
}

func (p *pump) hasMap(want ...outpour.DeviceLiters) {
	p.t.Helper()
	got, ok := p.model.WeeklyMap()
	if ok != (want != nil) || ok && !slices.Equal(got[:], want) {
		p.t.Fatalf("day %d: map is %v, %v; want %v", p.day, got, ok, want)
	}
}

func TestRedFlagLearnsTheVendorsTable(t *testing.T) {
	p := &pump{t: t, model: new(outpour.RedFlagModel)}
	p.gives(outpour.RedFlagUnchanged,
		3276, 2654, 3356, 3275, 3176, 2985, 2871,
		3158, 2713, 3245, 3182, 3008, 3060, 2994,
		3314, 2694, 3158, 3074, 3157, 2956, 3012,
		3214, 2718, 3215, 3013, 3089, 3021)
	p.hasMap()
	p.gives(outpour.RedFlagUnchanged, 2852)
	p.hasMap(3240, 2694, 3243, 3136, 3107, 3005, 2932)
}

func TestRedFlagTriggerAndUpdate(t *testing.T) {
	p := learnedPump(t, 1000)
	p.gives(outpour.RedFlagUnchanged, 500, 2003, 65535)
	p.gives(outpour.RedFlagRaised, 499)
	p.gives(outpour.RedFlagUnchanged, 749)
	if !p.model.Raised() {
		t.Error("the flag is down")
	}
	p.gives(outpour.RedFlagCleared, 750)
	p.hasMap(875, 1250, 17133, 1000, 1000, 1000, 1000)
	p.gives(outpour.RedFlagRaised, 0)

	// Half is rounded down.
	learnedPump(t, 1001).gives(outpour.RedFlagUnchanged, 500)
	learnedPump(t, 1001).gives(outpour.RedFlagRaised, 499)

	learnedPump(t, 199).gives(outpour.RedFlagUnchanged, 0)
	learnedPump(t, 200).gives(outpour.RedFlagRaised, 99)
}

func TestRedFlagRelearnsAfter90Days(t *testing.T) {
	p := learnedPump(t, 1000)
	p.gives(outpour.RedFlagRaised, 0)
	p.day += 88
	p.gives(outpour.RedFlagUnchanged, 125) // day 89
	p.gives(outpour.RedFlagRelearning, 125)
	p.hasMap()
	p.gives(outpour.RedFlagUnchanged, 130, 130, 130, 130, 130, 130, 130)
	p.hasMap(130, 130, 130, 130, 130, 130, 130)

	dry := learnedPump(t, 1000)
	dry.gives(outpour.RedFlagRaised, 0)
	dry.day += 200
	dry.gives(outpour.RedFlagUnchanged, 124)
	dry.gives(outpour.RedFlagCleared, 750)
	dry.hasMap(1000, 1000, 1000, 1000, 1000, 1000, 1000)
}

func TestRedFlagStaysUpOnAnIdleWeekday(t *testing.T) {
	p := learnedPump(t, 1)
	p.model.Reset()
	p.gives(outpour.RedFlagUnchanged, 0, 900, 900, 900, 900, 900, 900, 0)
	p.gives(outpour.RedFlagRaised, 0)
	p.gives(outpour.RedFlagUnchanged, make([]outpour.DeviceLiters, 100)...)
}

func TestRedFlagLearnsAcrossMissingDays(t *testing.T) {
	p := learnedPump(t, 1)
	p.model.Reset()
	p.gives(outpour.RedFlagUnchanged, 300)
	p.day++
	p.gives(outpour.RedFlagUnchanged, 302, 303, 304, 305, 306, 0)
	p.hasMap()
	p.gives(outpour.RedFlagUnchanged, 301)
	p.hasMap(300, 301, 302, 303, 304, 305, 306)
}

func TestRedFlagClearKeepsTheMap(t *testing.T) {
	p := learnedPump(t, 400)
	p.gives(outpour.RedFlagRaised, 0)
	p.model.Clear()
	p.gives(outpour.RedFlagRaised, 0)
}

func TestRedFlagRefuses(t *testing.T) {
	p := learnedPump(t, 1000)
	before := *p.model
	for day, want := range map[time.Time]error{
		sunday.AddDate(0, 0, 6).Add(time.Hour): outpour.ErrStaleDay,
		sunday:                                 outpour.ErrStaleDay,
		{}:                                     meterwire.ErrRange,
	} {
		if _, err := p.model.Observe(day, 0); !errors.Is(err, want) || *p.model != before {
			t.Errorf("%v: got %v and model %+v", day, err, p.model)
		}
	}
	for _, weeks := range []int{0, 53} {
		if _, err := outpour.NewRedFlagModel(weeks); !errors.Is(err, meterwire.ErrRange) {
			t.Errorf("%d weeks: got %v", weeks, err)
		}
	}
}

// frozenPump restores a file of testdata/v1, which every later release must read the same way.
func frozenPump(t *testing.T, name string, nextDay int) *pump {
	t.Helper()
	saved, err := os.ReadFile("testdata/v1/" + name)
	if err != nil {
		t.Fatal(err)
	}
	p := &pump{t: t, model: new(outpour.RedFlagModel), day: nextDay}
	if err := json.Unmarshal(saved, p.model); err != nil {
		t.Fatal(err)
	}
	if _, err := p.model.Observe(sunday.AddDate(0, 0, nextDay-1), 0); !errors.Is(err, outpour.ErrStaleDay) {
		t.Fatalf("the last day again: got %v", err)
	}
	return p
}

func TestRedFlagVersion1States(t *testing.T) {
	// The vendor's four weeks, a Sunday of 3000, and then three dry days.
	raised := frozenPump(t, "redflag.json", 32)
	raised.hasMap(3180, 2694, 3243, 3136, 3107, 3005, 2932)
	raised.gives(outpour.RedFlagUnchanged, 0)
	raised.day = 29 + 89
	raised.gives(outpour.RedFlagUnchanged, 500)
	raised.gives(outpour.RedFlagRelearning, 500)

	learning := frozenPump(t, "redflag-learning.json", 8)
	learning.hasMap()
	learning.gives(outpour.RedFlagUnchanged, 100, 100, 100, 100, 100, 100)
	learning.hasMap(350, 255, 260, 265, 270, 275, 280)
}

var savedState = `{"version":1,"learning_weeks":1,"last_day":"2024-03-10","raised_on":"2024-03-10","weekdays":[` +
	strings.Repeat(`{"days":1,"sum":1000,"usual":1000},`, 6) + `{"days":1,"sum":1000,"usual":1000}]}`

func TestRedFlagSavedForm(t *testing.T) {
	p := learnedPump(t, 1000)
	p.gives(outpour.RedFlagRaised, 0)
	if got, err := json.Marshal(*p.model); err != nil || string(got) != savedState {
		t.Errorf("got %s, %v", got, err)
	}
	before := *p.model
	for _, tt := range []struct{ old, new, want string }{
		{`"version":1`, `"version":2,"more":1`, "format version is 2"},
		{`"version":1,`, ``, "format version is 0"},
		{`"raised_on"`, `"raised"`, "unknown field"},
		{`"learning_weeks":1`, `"learning_weeks":0`, "learning_weeks"},
		{`"learning_weeks":1`, `"learning_weeks":2`, "still learning"},
		{`"last_day":"2024-03-10"`, `"last_day":"2024-03-09"`, "after last_day"},
		{`"last_day":"2024-03-10",`, ``, "last_day is missing"},
		{`2024-03-10`, `2024-02-30`, "out of range"},
		{`{"days":1,"sum":1000,"usual":1000},`, ``, "6 entries"},
		{`"sum":1000`, `"sum":65536`, "weekdays[0]"},
		{`"days":1`, `"days":-1`, "weekdays[0]"},
		{`,"usual":1000`, ``, "weekdays[0]"},
	} {
		err := json.Unmarshal([]byte(strings.Replace(savedState, tt.old, tt.new, 1)), p.model)
		if err == nil || !strings.Contains(err.Error(), tt.want) || *p.model != before {
			t.Errorf("with %s for %s: got %v, want an error with %q and no change", tt.new, tt.old, err, tt.want)
		}
	}
}

func FuzzRedFlagState(f *testing.F) {
	f.Add([]byte(savedState), uint16(750))
	f.Fuzz(func(t *testing.T, data []byte, total uint16) {
		var model, restored outpour.RedFlagModel
		if model.UnmarshalJSON(data) != nil {
			return
		}
		if _, err := model.Observe(sunday.AddDate(1, 0, 0), outpour.DeviceLiters(total)); err != nil && !errors.Is(err, outpour.ErrStaleDay) {
			t.Fatal(err)
		}
		saved, err := json.Marshal(model)
		if err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal(saved, &restored); err != nil {
			t.Fatalf("%s: %v", saved, err)
		}
		if again, err := json.Marshal(restored); err != nil || string(again) != string(saved) {
			t.Errorf("%s became %s, %v", saved, again, err)
		}
	})
}
