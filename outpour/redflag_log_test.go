package outpour_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire/outpour"
)

var monday = time.Date(2024, 3, 4, 0, 0, 0, 0, time.UTC)

// logOf returns the log of a day, counted from monday, of a unit with firmware 2.1
// that was activated the day before monday.
func logOf(t *testing.T, day int, total uint16) *outpour.DailyLog {
	t.Helper()
	log := &outpour.DailyLog{Header: outpour.Header{FirmwareMajorRaw: 2, FirmwareMinorRaw: 1, DayCountRaw: uint16(day + 1)}}
	log.HourlyLitersRaw[9] = 32 * total
	if err := log.Header.Time.SetTime(monday.AddDate(0, 0, day).Add(-time.Second)); err != nil {
		t.Fatal(err)
	}
	return log
}

func observeLog(t *testing.T, model *outpour.RedFlagModel, log *outpour.DailyLog, want outpour.RedFlagEvent) {
	t.Helper()
	if got, err := model.ObserveLog(log); got != want || err != nil {
		t.Fatalf("log of %+v: got %s, %v; want %s", log.Header.Time, got, err, want)
	}
}

// modelAfterAWeek has seen days 0 to 6, each of which gave usual.
func modelAfterAWeek(t *testing.T, usual uint16) *outpour.RedFlagModel {
	t.Helper()
	model := must(outpour.NewRedFlagModel(1))
	for day := range 7 {
		observeLog(t, model, logOf(t, day, usual), outpour.RedFlagUnchanged)
	}
	return model
}

func TestRedFlagDatesADayStampedEarly(t *testing.T) {
	var byLog, byTotal outpour.RedFlagModel
	observeLog(t, &byLog, logOf(t, 1, 300), outpour.RedFlagUnchanged)
	must(byTotal.Observe(time.Date(2024, 3, 4, 23, 59, 59, 0, time.UTC), 300))
	const unseen = `{"days":0,"sum":0,"usual":0},`
	want := `"last_day":"2024-03-05","weekdays":[` + unseen + unseen + `{"days":1,"sum":300,` // a Tuesday
	for _, model := range []outpour.RedFlagModel{byLog, byTotal} {
		if saved := string(must(json.Marshal(model))); !strings.Contains(saved, want) {
			t.Errorf("got %s", saved)
		}
	}
}

func TestObserveLogSkips(t *testing.T) {
	for name, spoil := range map[string]func(*outpour.DailyLog){
		"not activated": func(log *outpour.DailyLog) { log.Header.DayCountRaw = 0 },
		"erased header": func(log *outpour.DailyLog) { log.Header = erasedLog(t).Header },
		"unset clock":   func(log *outpour.DailyLog) { log.Header.Time = outpour.HeaderTime{Year: 15, Month: 1, Day: 1} },
		"missing hour":  func(log *outpour.DailyLog) { log.HourlyLitersRaw[3] = 0xffff },
	} {
		model, log := modelAfterAWeek(t, 1000), logOf(t, 7, 0)
		before := *model
		spoil(log)
		if observeLog(t, model, log, outpour.RedFlagUnchanged); *model != before {
			t.Errorf("%s: the model changed", name)
		}
		observeLog(t, model, logOf(t, 7, 0), outpour.RedFlagRaised)
		if _, err := model.ObserveLog(logOf(t, 7, 0)); !errors.Is(err, outpour.ErrStaleDay) {
			t.Errorf("a repeated log: got %v", err)
		}
	}
}

func TestObserveLogTakesThresholdsAsTheFirmwareDoes(t *testing.T) {
	observeLog(t, modelAfterAWeek(t, 200), logOf(t, 7, 0), outpour.RedFlagUnchanged)
	observeLog(t, modelAfterAWeek(t, 201), logOf(t, 7, 0), outpour.RedFlagRaised)
	older := logOf(t, 7, 0)
	older.Header.FirmwareMajorRaw = 1
	observeLog(t, modelAfterAWeek(t, 200), older, outpour.RedFlagRaised)

	model := modelAfterAWeek(t, 1000)
	observeLog(t, model, logOf(t, 7, 0), outpour.RedFlagRaised)
	observeLog(t, model, logOf(t, 8, 750), outpour.RedFlagUnchanged)
	observeLog(t, model, logOf(t, 97, 125), outpour.RedFlagUnchanged)
	observeLog(t, model, logOf(t, 98, 751), outpour.RedFlagCleared)
}

func TestObserveLogForgetsWhenTheUnitHas(t *testing.T) {
	for _, tt := range []struct {
		name                        string
		storageDay, dayCount, usual uint16
		want                        outpour.RedFlagEvent
	}{
		{"aligned", 1, 10, 300, outpour.RedFlagRelearning},
		{"activated itself again", 5, 1, 300, outpour.RedFlagRelearning},
		{"activated again by command", 5, 1, 1000, outpour.RedFlagRaised},
		{"only lost logs", 5, 10, 300, outpour.RedFlagRaised},
	} {
		log := logOf(t, 9, 300)
		log.Header.DayOrResetFlags, log.Header.DayCountRaw, log.ComparedAverage = uint8(tt.storageDay), tt.dayCount, tt.usual
		if got, err := modelAfterAWeek(t, 1000).ObserveLog(log); got != tt.want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", tt.name, got, err, tt.want)
		}
	}
}

// The unit has learned from day 0, whose log had no time, and so can judge day 7.
func TestObserveLogCatchesUpWithTheUnit(t *testing.T) {
	model := must(outpour.NewRedFlagModel(1))
	for day := 1; day < 7; day++ {
		observeLog(t, model, logOf(t, day, 1000), outpour.RedFlagUnchanged)
	}
	log := logOf(t, 7, 10)
	log.ComparedAverage, log.RedFlagRaw = 900, 1
	observeLog(t, model, log, outpour.RedFlagRaised)
	if usual, _ := model.WeeklyMap(); usual[time.Monday] != 900 {
		t.Errorf("the map is %v", usual)
	}
}
