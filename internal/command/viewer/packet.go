package viewer

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"errors"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/explain"
	"github.com/meterwire/meterwire/internal/text/printable"
)

const (
	// bytesPerPart is how much of a packet is laid out at a time.
	bytesPerPart = 1024
	maxReadings  = 1000
)

// packetView is one item of the input in full.
type packetView struct {
	Index int `json:"index"`
	// Title is empty if the item has no packet, and then only Problem is set.
	Title  string   `json:"title"`
	Hex    string   `json:"hex"`
	Device string   `json:"device"`
	Marks  []string `json:"marks,omitempty"`
	// Origin has the choices under which Hex alone reads as this packet does.
	Origin  choices `json:"origin"`
	Problem string  `json:"problem,omitempty"`
	// FailsAt is the failing byte, or -1.
	FailsAt int    `json:"failsAt"`
	Warning string `json:"warning,omitempty"`

	// Size counts the bytes that are laid out, which for M-Bus can be decrypted or without
	// checksums. Part has those from Start on, in hex, and Rows their fields.
	Size     int    `json:"size"`
	Start    int    `json:"start"`
	PerPart  int    `json:"perPart"`
	Part     string `json:"part"`
	Rows     []row  `json:"rows,omitempty"`
	MoreRows bool   `json:"moreRows"`

	// Message and JSON are what can be edited as a whole, if anything.
	Message string `json:"message"`
	JSON    string `json:"json,omitempty"`

	HasReadings  bool          `json:"hasReadings"`
	ReadingCount int           `json:"readingCount"`
	Readings     []readingView `json:"readings,omitempty"`
	Charts       []*chart      `json:"charts,omitempty"`
}

type readingView struct {
	Device    string         `json:"device"`
	Time      string         `json:"time"`
	Channel   string         `json:"channel"`
	Quantity  string         `json:"quantity"`
	Value     string         `json:"value"`
	Unit      string         `json:"unit"`
	Kind      meterwire.Kind `json:"kind"`
	Interval  string         `json:"interval"`
	Auxiliary bool           `json:"auxiliary"`
}

// packet takes from the query the index of the item, and a byte of the part to lay out.
// Without that it shows the part where the packet fails, or else the first.
func (q *request) packet() (*packetView, error) {
	var it *item
	index := max(q.number("index"), 0)
	err := q.walk(func(next *item) bool {
		if next.index == index {
			it = next
		}
		return it == nil
	})
	if it == nil {
		return nil, cmp.Or(err, errors.New("the input has no such packet"))
	}
	view := &packetView{Index: index, Problem: errorText(it.fault), FailsAt: -1, Origin: choices{}}
	if !it.hasPacket {
		return view, nil
	}
	e, err := q.session.Explain(&it.Delivery)
	if err != nil {
		return view, nil //nolint:nilerr // It lacks its port, as Problem says.
	}
	title, _, _ := strings.Cut(e.Title, ", "+explain.ByteCount(len(e.Packet)))
	view.Title, view.Hex, view.Message = printable.Text(title), hex.EncodeToString(it.Packet), it.message
	view.Device, view.Marks = printable.Text(it.device()), it.marks()
	view.Origin = choices{keyInput: "", keyReceivedAt: timeText(it.ReceivedAt)}
	if it.Port.Present {
		view.Origin[keyPort] = strconv.Itoa(int(it.Port.Value))
	}
	computed := q.layOut(view, it, e)
	view.addReadings(it)
	view.HasReadings = q.session.Readings != nil && !q.session.WantsDownlinks()

	if msg, err := q.session.Decode(&it.Delivery); err == nil {
		if q.session.Advise != nil {
			it.warning = errors.Join(it.warning, q.session.Advise(msg))
		}
		if len(it.Packet) <= maxEditSize {
			view.JSON = editableJSON(msg, computed)
		}
	}
	view.Warning = errorText(it.warning)
	return view, nil
}

func (view *packetView) addReadings(it *item) {
	view.ReadingCount = len(it.readings)
	var charts chartSet
	for i, r := range it.readings {
		if r.Device == it.readings[0].Device {
			charts.add(r, it.index)
		}
		if i >= maxReadings {
			continue
		}
		shown := readingView{
			Device: printable.Text(r.Device), Time: timeText(r.Time), Channel: printable.Text(r.Channel), Quantity: printable.Text(string(r.Quantity)),
			Value: numberText(r.Value), Unit: printable.Text(string(r.Unit)), Kind: r.Kind, Auxiliary: r.Auxiliary,
		}
		if r.Interval != 0 {
			shown.Interval = strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(r.Interval.String())
		}
		view.Readings = append(view.Readings, shown)
	}
	view.Charts = charts.finish()
}

// numberText writes a number as the JSON of a reading has it.
func numberText(value float64) string {
	text, err := json.Marshal(value)
	if err != nil {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return string(text)
}
