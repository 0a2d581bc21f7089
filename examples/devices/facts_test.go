package devices_test

import (
	"fmt"
	"strings"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/examples/devices/cmi4110"
	"github.com/meterwire/meterwire/examples/devices/cubicmeter"
	"github.com/meterwire/meterwire/examples/devices/em300di"
	"github.com/meterwire/meterwire/examples/devices/pulse4"
	"github.com/meterwire/meterwire/examples/devices/qalcosonic"
)

// The decoders, by the number of the device in the corpus.
var (
	uplinkDecoders = map[string]func(port uint8, packet []byte) (meterwire.Message, error){
		"1": func(port uint8, p []byte) (meterwire.Message, error) { return cubicmeter.DecodeUplink(port, p) },
		"2": func(port uint8, p []byte) (meterwire.Message, error) { return qalcosonic.DecodeUplink(port, p) },
		"4": func(port uint8, p []byte) (meterwire.Message, error) { return em300di.DecodeUplink(port, p) },
		"6": func(_ uint8, p []byte) (meterwire.Message, error) { return pulse4.DecodeUplink(p) },
		"8": func(port uint8, p []byte) (meterwire.Message, error) { return cmi4110.DecodeUplink(port, p) },
	}
	downlinkDecoders = map[string]func(packet []byte) (meterwire.Message, error){
		"4": func(p []byte) (meterwire.Message, error) { return em300di.DecodeDownlink(em300di.ConfigurePort, p) },
	}
)

// facts are decoded values, under the names that their publishers gave them.
type facts []string

func (f *facts) add(format string, args ...any) { *f = append(*f, fmt.Sprintf(format, args...)) }

func joined[T any](values []T, separator string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", separator)
}

func factsOf(msg meterwire.Message) (f facts, err error) {
	switch m := msg.(type) {
	case *cubicmeter.StatusReport:
		f.cubicMeterStatus(m)
	case *cubicmeter.Reply:
		f.cubicMeterReply(m)
	case *qalcosonic.DailyLog:
		err = f.qalcosonic(m)
	case *em300di.Report:
		f.em300Report(m)
	case *em300di.Configure:
		f.em300Configure(m)
	case *pulse4.Frame:
		err = f.pulse4(m)
	case *cmi4110.Report:
		err = f.cmi4110(m)
	}
	return f, err
}

func (f *facts) cubicMeterStatus(m *cubicmeter.StatusReport) {
	f.add("errorCode %d, isSensing %t, totalVolume %d, leakState %d", m.ErrorCode, m.Sensing, m.TotalLiters, m.Leak)
	f.add("batteryActive %d, batteryRecovered %d", m.BatteryActiveMV(), m.BatteryRecoveredMV())
	f.add("waterTemperatureMin %v, waterTemperatureMax %v, ambientTemperature %v", m.WaterMinC(), m.WaterMaxC(), m.AmbientC())
}

func (f *facts) cubicMeterReply(m *cubicmeter.Reply) {
	f.add("port %d, %v", m.AnsweredPort, m.Result)
	switch r := m.Report.(type) {
	case *cubicmeter.HardwareReport:
		f.add(`hardwareReport, firmware "%d.%d.%d"`, r.Firmware.Major, r.Firmware.Minor, r.Firmware.Patch)
		f.add("hardware %d, %v, pipe %d %[3]v", r.HardwareVersion, r.State, r.Pipe)
	case *cubicmeter.SettingsReport:
		f.add("settingsReport, lorawanReportInterval %d", r.ReportInterval)
	}
}

func (f *facts) qalcosonic(m *qalcosonic.DailyLog) error {
	current, err := m.CurrentLiters()
	f.add("version %d, time %d (%s)", m.Version, m.Time().Unix(), m.Time().Format(time.RFC3339))
	if m.Status == (qalcosonic.Status{}) {
		f.add("status 0 (all flags false)")
	}
	f.add("logged %v m3", float64(m.LoggedLiters)/1000)
	f.add("litres %s", joined(m.HourlyLiters[:], ","))
	f.add("sum %v m3", float64(current-uint64(m.LoggedLiters))/1000)
	f.add("current %v m3", float64(current)/1000)
	f.add("multiplier %d.", m.Multiplier)
	return err
}

func (f *facts) em300Report(m *em300di.Report) {
	water := func(w em300di.Water) string {
		return fmt.Sprintf("water_conv %v, pulse_conv %v, water %v", w.WaterFactor(), w.PulseFactor(), w.Total)
	}
	for _, item := range m.Items {
		switch v := item.Value.(type) {
		case *em300di.Battery:
			f.add("battery %d", v.Percent)
		case *em300di.Temperature:
			f.add("temperature %v", v.TemperatureC())
		case *em300di.Humidity:
			f.add("humidity %v", v.HumidityPercent())
		case *em300di.Pulses:
			f.add("pulse %d", v.Pulses)
		case *em300di.Water:
			f.add("%s", water(*v))
		case *em300di.PulseHistory:
			if input, ok := v.Input.(*em300di.LoggedPulses); ok {
				f.add("history [time %d, %v, %v, pulse %d]", v.Time().Unix(), v.TemperatureC(), v.HumidityPercent(), input.Pulses)
			}
		case *em300di.WaterHistory:
			if input, ok := v.Input.(*em300di.LoggedWater); ok {
				f.add("history [time %d, %v, %v, alarm %d, %s]", v.Time().Unix(), v.TemperatureC(), v.HumidityPercent(), v.Alarm, water(input.Water))
			}
		}
	}
}

func (f *facts) em300Configure(m *em300di.Configure) {
	for _, setting := range m.Settings {
		switch v := setting.Value.(type) {
		case *em300di.ReportInterval:
			f.add("report_interval %d", v.Seconds)
		case *em300di.CollectionInterval:
			f.add("collection_interval %d", v.Seconds)
		}
	}
}

func (f *facts) pulse4(m *pulse4.Frame) error {
	history, ok := m.Body.(*pulse4.History)
	if !ok {
		return fmt.Errorf("the frame is %v, not a history", m.Code)
	}
	counts, err := history.Counts()
	f.add("frame counter %d", m.Status.FrameCounter)
	// Which bit is the hardware error is not published, but it is none of those named.
	if s := m.Status; s.ReservedBits == 0 && s.LowBattery && s.Configured {
		f.add("hardwareError false, low battery, configuration done")
	}
	if at, ok := m.Time(); ok {
		f.add("timestamp %s, counters %s", at.Format("2006-01-02T15:04:05"), joined(counts, ", "))
	} else {
		f.add("counters %s, no timestamp", joined(counts, ", "))
	}
	return err
}

func (f *facts) cmi4110(m *cmi4110.Report) error {
	v, err := m.Values()
	f.add("energy %.0f, volume %v, power %v, flow %v", v.EnergyKWh, v.VolumeM3, v.PowerKW, v.FlowM3PerH)
	f.add("flow temperature %v, return temperature %v", v.SupplyC, v.ReturnC)
	f.add("serial %d, error flags %d", v.Serial, v.ErrorFlags)
	return err
}
