package viewer

import (
	"cmp"
	"math"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/printable"
)

const (
	maxSeries = 200
	// maxPoints bounds a series. It is a multiple of four, for thinning.
	maxPoints = 2000
)

// chart has the readings of one device that can share axes.
type chart struct {
	chartKey
	Alarm  bool      `json:"alarm"`
	Series []*series `json:"series"`
}

type chartKey struct {
	Quantity string         `json:"quantity"`
	Unit     string         `json:"unit"`
	Kind     meterwire.Kind `json:"kind"`
	// Timed means that X is milliseconds since 1970. Otherwise it is the number of the packet.
	Timed bool `json:"timed"`
}

type seriesKey struct {
	Channel   string `json:"channel"`
	Auxiliary bool   `json:"auxiliary"`
}

// series has all its readings as points, or once they are too many, the lowest and the
// highest of each run of them. So no peak is lost, and no point is made up.
type series struct {
	seriesKey
	Count  int     `json:"count"`
	Points []point `json:"points"`
	// run is how many readings two points stand for, and open has those of an unfinished run.
	run, taken int
	open       []point
}

// point can hold its value as a number, since a reading's is a float64 too.
type point struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width,omitempty"` // of an interval, in milliseconds
	Packet int     `json:"packet"`
}

// chartSet sorts readings into charts. The zero value is ready to use.
type chartSet struct {
	charts []*chart
	series map[lineKey]*series
}

type lineKey struct {
	chartKey
	seriesKey
}

func (c *chartSet) add(r meterwire.Reading, packet int) {
	if math.IsNaN(r.Value) || math.IsInf(r.Value, 0) {
		return
	}
	p := point{X: float64(packet + 1), Y: r.Value, Packet: packet}
	if !r.Time.IsZero() {
		p.X, p.Width = float64(r.Time.UnixMilli()), float64(r.Interval.Milliseconds())
	}
	key := lineKey{chartKey{string(r.Quantity), string(r.Unit), r.Kind, !r.Time.IsZero()}, seriesKey{r.Channel, r.Auxiliary}}
	if c.series[key] == nil {
		if len(c.series) == maxSeries {
			return
		}
		c.start(key)
	}
	c.series[key].add(p)
}

func (c *chartSet) start(key lineKey) {
	if c.series == nil {
		c.series = map[lineKey]*series{}
	}
	s := &series{seriesKey: seriesKey{printable.Text(key.Channel), key.Auxiliary}, run: 2}
	c.series[key] = s
	axes := chartKey{printable.Text(key.Quantity), printable.Text(key.Unit), key.Kind, key.Timed}
	i := slices.IndexFunc(c.charts, func(other *chart) bool { return other.chartKey == axes })
	if i < 0 {
		i, c.charts = len(c.charts), append(c.charts, &chart{chartKey: axes, Alarm: meterwire.Quantity(key.Quantity).IsAlarm()})
	}
	c.charts[i].Series = append(c.charts[i].Series, s)
}

func (s *series) add(p point) {
	s.Count++
	s.open = extremes(append(s.open, p))
	if s.taken++; s.taken < s.run {
		return
	}
	s.Points, s.open, s.taken = append(s.Points, s.open...), s.open[:0], 0
	if len(s.Points) > maxPoints {
		// The last run is half of one of the new length.
		kept := make([]point, 0, maxPoints+2)
		for four := range slices.Chunk(s.Points[:maxPoints], 4) {
			kept = append(kept, extremes(four)...)
		}
		s.open = append(s.open, s.Points[maxPoints:]...)
		s.Points, s.taken, s.run = kept, s.run, 2*s.run
	}
}

// extremes keeps the first lowest and the last highest of some points, in their memory.
func extremes(points []point) []point {
	if len(points) <= 2 {
		return points
	}
	low, high := 0, 0
	for i, p := range points {
		if p.Y < points[low].Y {
			low = i
		}
		if p.Y >= points[high].Y {
			high = i
		}
	}
	return append(points[:0], points[min(low, high)], points[max(low, high)])
}

// finish returns the charts in which some series goes from one place to another, alarms last.
func (c *chartSet) finish() []*chart {
	for _, s := range c.series {
		s.Points = append(s.Points, s.open...)
		slices.SortStableFunc(s.Points, func(a, b point) int { return cmp.Compare(a.X, b.X) })
	}
	var measures, alarms []*chart
	for _, ch := range c.charts {
		switch {
		case !slices.ContainsFunc(ch.Series, func(s *series) bool { return s.Points[0].X != s.Points[len(s.Points)-1].X }):
		case ch.Alarm:
			alarms = append(alarms, ch)
		default:
			measures = append(measures, ch)
		}
	}
	return append(measures, alarms...)
}
