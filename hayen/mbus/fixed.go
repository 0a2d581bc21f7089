package mbus

import (
	"fmt"
	"sync"

	"github.com/meterwire/meterwire"
	layout "github.com/meterwire/meterwire/hayen/mbus/internal/mbus"
)

var fixedUnits = sync.OnceValue(func() table {
	t := table{}
	t.decades(0x02, 0x0a, measured("energy", "Wh", 0))
	t.decades(0x0b, 0x13, measured("energy", "J", 3))
	t.decades(0x14, 0x1c, measured("power", "W", 0))
	t.decades(0x1d, 0x25, measured("power", "J/h", 3))
	t.decades(0x26, 0x2e, measured("volume", "m3", -6))
	t.decades(0x2f, 0x37, measured("volume_flow", "m3/h", -6))
	t[0x38] = measured("temperature", "°C", -3)
	t[0x39] = measured("heat_cost_units", "", 0)
	t[0x3f] = measured("dimensionless", "", 0)
	return t
})

func (t *Telegram) isFixedData() bool { return t.CI == ciFixedData && !t.Link.Present }

// readFixed turns the two counters of fixed data into records.
func (p *pass) readFixed(data *layout.FixedData) error {
	const (
		statusBinary = 1 << 0
		statusStored = 1 << 1
		// The second counter is an earlier value of the first.
		unitSameButHistoric = 0x3e
		// These media send the high byte first.
		firstMode2Medium, lastMode2Medium = 0x0a, 0x0e
		counterSize, mediumFromEnd        = 4, 10
	)
	t, end := &p.t, len(p.data)
	medium := Medium(data.MediumHigh<<2 | data.MediumLow)
	if medium >= firstMode2Medium && medium <= lastMode2Medium {
		return fail("medium", end-mediumFromEnd, meterwire.ErrUnknownMessage,
			"medium %d of fixed data is in mode 2, high byte first, which is not supported", uint8(medium))
	}
	if medium > Medium(layout.MediumHeatCostAllocator) {
		medium = Medium(layout.MediumUnknown)
	}
	t.ID, t.Medium = formatDigits(data.ID[:]), meterwire.Some(medium)
	t.AccessNumber, t.Status = meterwire.Some(data.AccessNumber), meterwire.Some(Status(data.Status))

	counter := func(unit uint8, bytes []byte, stored bool) Record {
		r, value := Record{Function: FunctionInstantaneous, Data: bytes}, field{coding: codingBCD, bytes: bytes}
		if data.Status&statusBinary != 0 {
			value.coding = codingInteger
		}
		if stored {
			r.Storage = 1
		}
		r.interpret(fixedUnits().at(unit), value)
		return r
	}
	stored := data.Status&statusStored != 0
	t.Records = []Record{counter(data.Unit1, data.Counter1[:], stored), counter(data.Unit2, data.Counter2[:], stored)}
	if data.Unit2 == unitSameButHistoric {
		t.Records[1] = counter(data.Unit1, data.Counter2[:], true)
	}
	for i := 0; p.explain && i < len(t.Records); i++ {
		r := &t.Records[i]
		p.headers = append(p.headers, span{fmt.Sprint("counter_", i+1), end - (len(t.Records)-i)*counterSize, counterSize, showValue(r.Value), r.Unit})
	}
	return nil
}
