package outpour

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/meterwire/meterwire/outpour/internal/redflag"
)

const redFlagStateVersion = 1

// redFlagState is the saved form of a RedFlagModel.
type redFlagState struct {
	Version       int            `json:"version"`
	LearningWeeks int            `json:"learning_weeks"`
	LastDay       date           `json:"last_day,omitzero"`
	RaisedOn      date           `json:"raised_on,omitzero"`
	Weekdays      []savedWeekday `json:"weekdays"`
}

// savedWeekday has pointers so that a number lost from a file is not taken for zero.
type savedWeekday struct {
	Days  *int          `json:"days"`
	Sum   *int          `json:"sum"`
	Usual *DeviceLiters `json:"usual"`
}

// MarshalJSON saves the model's whole state, with a format version.
func (m RedFlagModel) MarshalJSON() ([]byte, error) {
	state := redFlagState{Version: redFlagStateVersion, LearningWeeks: m.rules().LearningWeeks, LastDay: date(m.lastDay)}
	if m.Raised() {
		state.RaisedOn = date(midnightOf(m.state.RaisedOn))
	}
	for _, weekday := range m.state.Weekdays {
		usual := DeviceLiters(weekday.Usual)
		state.Weekdays = append(state.Weekdays, savedWeekday{&weekday.Days, &weekday.Sum, &usual})
	}
	return json.Marshal(state)
}

// UnmarshalJSON restores a saved model. It refuses another format version and a
// state that contradicts itself, and then leaves the model as it was.
func (m *RedFlagModel) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	restored, err := restoreRedFlagModel(data)
	if err != nil {
		return fmt.Errorf("outpour: saved red-flag state: %w", err)
	}
	*m = restored
	return nil
}

func restoreRedFlagModel(data []byte) (RedFlagModel, error) {
	// The version is read alone, because another one may have other keys.
	var format struct{ Version int }
	if err := json.Unmarshal(data, &format); err != nil {
		return RedFlagModel{}, err
	}
	if format.Version != redFlagStateVersion {
		return RedFlagModel{}, fmt.Errorf("format version is %d, want %d", format.Version, redFlagStateVersion)
	}
	var state redFlagState
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&state); err != nil {
		return RedFlagModel{}, err
	}
	m := RedFlagModel{learningWeeks: state.LearningWeeks, lastDay: time.Time(state.LastDay)}
	if !state.RaisedOn.IsZero() {
		m.state.Raise(dayNumber(time.Time(state.RaisedOn)))
	}
	if len(state.Weekdays) != len(m.state.Weekdays) {
		return RedFlagModel{}, fmt.Errorf("weekdays has %d entries, want %d", len(state.Weekdays), len(m.state.Weekdays))
	}
	for i, saved := range state.Weekdays {
		if saved.Days == nil || saved.Sum == nil || saved.Usual == nil {
			return RedFlagModel{}, fmt.Errorf("weekdays[%d] needs days, sum and usual", i)
		}
		m.state.Weekdays[i] = redflag.Weekday{Days: *saved.Days, Sum: *saved.Sum, Usual: int(*saved.Usual)}
	}
	return m, m.validate()
}

func (m *RedFlagModel) validate() error {
	if err := redflag.CheckLearningWeeks(m.learningWeeks); err != nil {
		return fmt.Errorf("learning_weeks: %w", err)
	}
	for i, weekday := range m.state.Weekdays {
		if weekday.Days < 0 || weekday.Days > m.learningWeeks || weekday.Sum < 0 || weekday.Sum > weekday.Days*math.MaxUint16 {
			return fmt.Errorf("weekdays[%d] cannot have learned a sum of %d from %d days", i, weekday.Sum, weekday.Days)
		}
		if weekday.Days > 0 && m.lastDay.IsZero() {
			return errors.New("last_day is missing")
		}
	}
	if m.Raised() && (!m.state.Learned(m.rules()) || m.state.RaisedOn > dayNumber(m.lastDay)) {
		return errors.New("raised_on is after last_day, or the model is still learning")
	}
	return nil
}

// date is a midnight in UTC, saved as YYYY-MM-DD.
type date time.Time

func (d date) IsZero() bool { return time.Time(d).IsZero() }

func (d date) MarshalText() ([]byte, error) {
	return time.Time(d).AppendFormat(nil, time.DateOnly), nil
}

func (d *date) UnmarshalText(text []byte) error {
	t, err := time.Parse(time.DateOnly, string(text))
	*d = date(t)
	return err
}
