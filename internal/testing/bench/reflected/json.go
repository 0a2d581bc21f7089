package reflected

import (
	"encoding/hex"
	"time"
)

// DailyLogJSON gives encoding/json the same text as the daily log's JSON form,
// for a log with a real time and no absent value.
type DailyLogJSON struct {
	Header struct {
		Product  uint8     `json:"product_id"`
		Time     time.Time `json:"time"`
		Major    uint8     `json:"firmware_major"`
		Minor    uint8     `json:"firmware_minor"`
		DayCount uint16    `json:"day_count"`
		Week     uint8     `json:"storage_week"`
		Weekday  uint8     `json:"day_or_reset_flags"`
		Marker   string    `json:"marker"`
	} `json:"header"`
	Hourly       [24]float64 `json:"hourly_liters"`
	PadMax       [6]uint16   `json:"pad_max"`
	PadMin       [6]uint16   `json:"pad_min"`
	PadSubmerged [6]uint16   `json:"pad_submerged"`
	Average      uint16      `json:"compared_average"`
	Unknowns     uint16      `json:"unknowns"`
	RedFlag      bool        `json:"red_flag"`
	Reserved     string      `json:"reserved,omitempty"`
}

// JSON returns the log with its values scaled.
func (m *DailyLog) JSON() *DailyLogJSON {
	j := &DailyLogJSON{
		PadMax: m.PadMax, PadMin: m.PadMin, PadSubmerged: m.PadSubmerged,
		Average: m.Average, Unknowns: m.Unknowns, RedFlag: m.RedFlag == 1,
	}
	h := &j.Header
	h.Product, h.Major, h.Minor, h.DayCount, h.Week, h.Weekday = m.Product, m.Major, m.Minor, m.DayCount, m.Week, m.Weekday
	h.Time = time.Date(2000+int(m.Year), time.Month(m.Month), int(m.Day), int(m.Hour), int(m.Minute), int(m.Second), 0, time.UTC)
	h.Marker = hex.EncodeToString([]byte{m.Marker})
	for i, raw := range m.Hourly {
		j.Hourly[i] = float64(int(raw)*32) / 1000
	}
	if m.Reserved != [23]byte{} {
		j.Reserved = hex.EncodeToString(m.Reserved[:])
	}
	return j
}
