package mbus

import "sync"

const (
	vifTableFB      = 0xfb
	vifTableFD      = 0xfd
	vifPlainText    = 0x7c
	vifManufacturer = 0x7f
)

// lookUp returns the meaning of any VIF but that of plain text. Each byte with the
// extension bit has another after it.
func lookUp(vif byte, vifes []byte) meaning {
	var m meaning
	switch {
	case vif&codeMask == vifManufacturer:
		return unitless(quantityManufacturer, formRaw)
	case vif == vifTableFB:
		m, vifes = tableFB().at(vifes[0]), vifes[1:]
	case vif == vifTableFD && vifes[0] == vifTableFD:
		m, vifes = tableFDFD().at(vifes[1]), vifes[2:]
	case vif == vifTableFD:
		m, vifes = tableFD().at(vifes[0]), vifes[1:]
	default:
		m = primaryTable().at(vif)
	}
	if m.quantity == quantityUnknown {
		return m
	}
	return m.extend(vifes)
}

var primaryTable = sync.OnceValue(func() table {
	t := table{}
	t.decades(0x00, 0x07, measured("energy", "Wh", -3))
	t.decades(0x08, 0x0f, measured("energy", "J", 0))
	t.decades(0x10, 0x17, measured("volume", "m3", -6))
	t.decades(0x18, 0x1f, measured("mass", "kg", -3))
	t.durations(0x20, 0x23, "on_time", seconds)
	t.durations(0x24, 0x27, "operating_time", seconds)
	t.decades(0x28, 0x2f, measured("power", "W", -3))
	t.decades(0x30, 0x37, measured("power", "J/h", 0))
	t.decades(0x38, 0x3f, measured("volume_flow", "m3/h", -6))
	t.decades(0x40, 0x47, measured("volume_flow", "m3/h", -7).times(60))   // sent per minute
	t.decades(0x48, 0x4f, measured("volume_flow", "m3/h", -9).times(3600)) // sent per second
	t.decades(0x50, 0x57, measured("mass_flow", "kg/h", -3))
	t.decades(0x58, 0x5b, measured("flow_temperature", "°C", -3))
	t.decades(0x5c, 0x5f, measured("return_temperature", "°C", -3))
	t.decades(0x60, 0x63, measured("temperature_difference", "K", -3))
	t.decades(0x64, 0x67, measured("external_temperature", "°C", -3))
	t.decades(0x68, 0x6b, measured("pressure", "bar", -3))
	t[0x6c] = unitless("date", formDate)
	t[0x6d] = unitless("date_time", formTime)
	t[0x6e] = measured("heat_cost_units", "", 0)
	t.durations(0x70, 0x73, "averaging_duration", seconds)
	t.durations(0x74, 0x77, "actuality_duration", seconds)
	t.unsigned(0x78, "fabrication_number", "enhanced_identification", "bus_address")
	return t
})

var tableFB = sync.OnceValue(func() table {
	// In 10^-12 m3. Both are exact by definition.
	const (
		cubicFoot = 28_316_846_592
		usGallon  = 3_785_411_784
	)
	t := table{}
	t.decades(0x00, 0x01, measured("energy", "Wh", 5))
	t.decades(0x02, 0x03, measured("reactive_energy", "varh", 3))
	t.decades(0x04, 0x05, measured("apparent_energy", "VAh", 3))
	t.decades(0x08, 0x09, measured("energy", "J", 8))
	t.decades(0x0c, 0x0f, measured("energy", "cal", 5))
	t.decades(0x10, 0x11, measured("volume", "m3", 2))
	t.decades(0x14, 0x17, measured("reactive_power", "var", 0))
	t.decades(0x18, 0x19, measured("mass", "kg", 5))
	t.decades(0x1a, 0x1b, measured("relative_humidity", "%", -1))
	t[0x20] = measured("volume", "m3", -12).times(cubicFoot)
	t[0x21] = measured("volume", "m3", -13).times(cubicFoot)
	t.decades(0x22, 0x23, measured("volume", "m3", -13).times(usGallon))
	t[0x24] = measured("volume_flow", "m3/h", -15).times(60 * usGallon)
	t[0x25] = measured("volume_flow", "m3/h", -12).times(60 * usGallon)
	t[0x26] = measured("volume_flow", "m3/h", -12).times(usGallon)
	t.decades(0x28, 0x29, measured("power", "W", 5))
	t[0x2a] = measured("phase_voltage_to_voltage", "°", -1)
	t[0x2b] = measured("phase_voltage_to_current", "°", -1)
	t.decades(0x2c, 0x2f, measured("frequency", "Hz", -3))
	t.decades(0x30, 0x31, measured("power", "J/h", 8))
	t.decades(0x34, 0x37, measured("apparent_power", "VA", 0))
	t.decades(0x58, 0x5b, measured("flow_temperature", "°F", -3))
	t.decades(0x5c, 0x5f, measured("return_temperature", "°F", -3))
	t.decades(0x60, 0x63, measured("temperature_difference", "°F", -3))
	t.decades(0x64, 0x67, measured("external_temperature", "°F", -3))
	t.decades(0x70, 0x73, measured("temperature_limit", "°F", -3))
	t.decades(0x74, 0x77, measured("temperature_limit", "°C", -3))
	t.decades(0x78, 0x7f, measured("cumulative_maximum_power", "W", -3))
	return t
})

var tableFD = sync.OnceValue(func() table {
	t := table{}
	t.decades(0x00, 0x03, measured("credit", "", -3))
	t.decades(0x04, 0x07, measured("debit", "", -3))
	t.unsigned(0x08, "access_number", "medium", "manufacturer", "parameter_set",
		"model_version", "hardware_version", "firmware_version", "software_version")
	t.unsigned(0x10, "customer_location", "customer", "access_code_user", "access_code_operator",
		"access_code_system_operator", "access_code_developer", "password", "error_flags", "error_mask")
	t[0x19] = unitless("security_key", formOpaque)
	t.unsigned(0x1a, "digital_output", "digital_input")
	t[0x1c] = meaning{quantity: "baud_rate", unit: "Bd", form: formUnsigned, scale: unscaled}
	t[0x1d] = meaning{quantity: "response_delay", unit: "bit times", form: formUnsigned, scale: unscaled}
	t.unsigned(0x1e, "retries", "remote_control", "first_cyclic_storage", "last_cyclic_storage",
		"storage_block_size", "tariff_and_subunit_descriptor")
	t.durations(0x24, 0x29, "storage_interval", seconds)
	t.unsigned(0x2a, "operator_data", "time_point_second")
	t.durations(0x2c, 0x2f, "duration_since_readout", seconds)
	t[0x30] = unitless("tariff_start", formTime)
	t.durations(0x31, 0x33, "tariff_duration", minutes)
	t.durations(0x34, 0x39, "tariff_period", seconds)
	t[0x3a] = measured("dimensionless", "", 0)
	t[0x3b] = unitless("wireless_container", formOpaque)
	t.durations(0x3c, 0x3f, "transmission_period", seconds)
	t.decades(0x40, 0x4f, measured("voltage", "V", -9))
	t.decades(0x50, 0x5f, measured("current", "A", -12))
	t.unsigned(0x60, "reset_counter", "cumulation_counter", "control_signal", "day_of_week", "week_number")
	t[0x65] = unitless("day_change", formTime)
	t.unsigned(0x66, "parameter_activation", "supplier_information")
	t.durations(0x68, 0x6b, "duration_since_cumulation", hours)
	t.durations(0x6c, 0x6f, "battery_operating_time", hours)
	t[0x70] = unitless("battery_change", formTime)
	t[0x71] = measured("rf_level", "dBm", 0)
	t[0x72] = unitless("daylight_saving", formOpaque)
	t[0x73] = unitless("listening_window", formOpaque)
	t[0x74] = duration("remaining_battery_life", days)
	t.unsigned(0x75, "stop_counter")
	t[0x76] = unitless("manufacturer_container", formOpaque)
	return t
})

var tableFDFD = sync.OnceValue(func() table {
	t := table{}
	t.unsigned(0x00, "selected_application")
	t.durations(0x02, 0x03, "remaining_battery_life", months)
	return t
})
