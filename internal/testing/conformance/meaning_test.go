package conformance

import (
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
	"github.com/meterwire/meterwire/internal/testing/conformance/driver"
)

// addReadings gives the trial of a good packet a context, and expects the readings in it.
func (t *trial) addReadings(context model.Context, message *model.Struct, packet []byte) {
	t.codec, t.meaning.ReceivedAt = t.codec.WithSettings(context.Settings), context.ReceivedAt
	for setting, value := range context.Settings {
		if t.meaning.Settings == nil {
			t.meaning.Settings = map[string]float64{}
		}
		t.meaning.Settings[goname.Setting(setting)] = value
	}
	var m engine.Message
	m.Reset(t.codec, message)
	_ = m.UnmarshalBinary(packet) // AppendReadings fails if this does.
	readings, err := m.AppendReadings(nil, driver.Device, context.ReceivedAt)
	t.want.Readings, t.want.ReadingsErr = driver.ReadingTexts(readings), driver.FaultOf(err)
}

// addComputed expects the results of the methods that give a record's computed fields.
func (t *trial) addComputed(record *model.Record, path string) {
	var methods []string
	for _, f := range record.Struct.Shown() {
		compare := func(text string) (string, bool) {
			return t.codec.CompareComputed(record, f, t.meaning.ReceivedAt, []byte(text))
		}
		methods = append(methods, goname.Computed(f))
		key := path + "." + goname.Computed(f) + "()"
		t.want.Getters[key], _ = compare("")
		t.computed[key] = func(text string) bool {
			_, same := compare(text)
			return same
		}
	}
	if methods == nil {
		return
	}
	if t.meaning.Computed == nil {
		t.meaning.Computed = map[string][]string{}
	}
	t.meaning.Computed[record.Struct.Name] = methods
}
