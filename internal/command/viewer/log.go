package viewer

import (
	"errors"
	"maps"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/printable"
)

const (
	linesPerPage = 50
	maxDevices   = 5000
)

// logView sums up an input of any length in a bounded answer.
type logView struct {
	Count    int `json:"count"`
	Problems int `json:"problems"`
	// Uncounted is how many packets are simulated or duplicates, and so in no chart.
	Uncounted int `json:"uncounted"`
	// Devices are those that have readings, and Device is the one that the charts show.
	Devices     []string `json:"devices,omitempty"`
	MoreDevices bool     `json:"moreDevices"`
	Device      string   `json:"device"`
	Charts      []*chart `json:"charts,omitempty"`
	// Lines is one page of the items that pass the filter, of which there are Matches.
	Lines   []logLine `json:"lines,omitempty"`
	Matches int       `json:"matches"`
	PerPage int       `json:"perPage"`
	// Stopped says why the rest of the input could not be read.
	Stopped string `json:"stopped,omitempty"`
}

type logLine struct {
	Index   int      `json:"index"`
	Place   string   `json:"place"`
	Time    string   `json:"time"`
	Device  string   `json:"device"`
	Message string   `json:"message"`
	Marks   []string `json:"marks,omitempty"`
	Problem string   `json:"problem,omitempty"`
}

// log takes from the query the device (else the first with readings), which items to
// show ("problems", "device" or all), and how many of those to skip.
func (q *request) log() (*logView, error) {
	view := &logView{Device: q.query.Get("device"), PerPage: linesPerPage}
	hasDevice, show, skip := q.query.Has("device"), q.query.Get("show"), max(q.number("skip"), 0)
	devices := map[string]string{} // as shown, by their own names
	shown := func(device string) string {
		name, known := devices[device]
		if !known {
			name = printable.Text(device)
			if view.MoreDevices = len(devices) == maxDevices; !view.MoreDevices {
				devices[device] = name
			}
		}
		return name
	}
	var charts chartSet
	err := q.walk(func(it *item) bool {
		view.Count++
		problem, counts := errors.Join(it.fault, it.warning), it.marks() == nil
		if problem != nil {
			view.Problems++
		}
		if !counts {
			view.Uncounted++
		}
		ofDevice := false
		for _, r := range it.readings {
			device := shown(r.Device)
			if !hasDevice && counts {
				view.Device, hasDevice = device, true
			}
			if ofDevice = ofDevice || device == view.Device; device == view.Device && counts {
				charts.add(r, it.index)
			}
		}
		if show == "problems" && problem == nil || show == "device" && !ofDevice && printable.Text(it.Device) != view.Device {
			return true
		}
		if view.Matches++; view.Matches > skip && len(view.Lines) < linesPerPage {
			view.Lines = append(view.Lines, lineOf(it, problem))
		}
		return true
	})
	if err != nil && view.Count == 0 {
		return nil, err
	}
	view.Devices, view.Charts, view.Stopped = slices.Sorted(maps.Values(devices)), charts.finish(), errorText(err)
	return view, nil
}

func lineOf(it *item, problem error) logLine {
	at := it.ReceivedAt
	if at.IsZero() && len(it.readings) > 0 {
		at = slices.MaxFunc(it.readings, func(a, b meterwire.Reading) int { return a.Time.Compare(b.Time) }).Time
	}
	line := logLine{
		Index: it.index, Time: timeText(at), Device: printable.Text(it.device()), Message: it.message,
		Marks: it.marks(), Problem: printable.Clip(errorText(problem), 300),
	}
	if it.record.Line > 0 {
		line.Place = it.record.Place()
	}
	return line
}
