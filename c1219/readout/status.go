package readout

import (
	"encoding/hex"
	"errors"
	"strings"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// loadOptional reads a table that the readings can do without.
func (r *reader) loadOptional(table meter.Table, into layout) bool {
	err := r.load(table, into, r.params, configTable)
	r.warnUnlessLeftOut(err)
	return err == nil
}

func (r *reader) warnUnlessLeftOut(err error) {
	if err != nil && !errors.Is(err, errNotListed) && !errors.Is(err, ErrNoTable) {
		r.warnf("%v", err)
	}
}

func (r *reader) readIdentity() {
	var maker tables.ManufacturerID
	if r.Device == "" && r.loadOptional(manufacturerTable, &maker) {
		r.Device = identifier(maker.Serial.Value, maker.SerialDigits.Value[:])
	}
	var owner tables.DeviceID
	if r.Device == "" && r.loadOptional(deviceTable, &owner) {
		r.Device = identifier(owner.ID.Value, owner.IDDigits.Value[:])
	}
}

// identifier takes one that is given as text or as BCD digits.
func identifier(text string, digits []byte) string {
	if shown := hex.EncodeToString(digits); strings.Trim(shown, "0") != "" {
		return shown
	}
	return strings.Trim(text, " \x00")
}

func (r *reader) readAlarms() {
	var status tables.ModeStatus
	err := r.load(statusTable, &status, r.params, configTable)
	if isAbsent(err) {
		r.warnUnlessLeftOut(err)
		return
	}
	if err == nil {
		r.out.Readings, err = status.AppendReadings(r.out.Readings, tables.ReadingParams{Device: r.Device, ReceivedAt: r.clock.now})
	}
	r.fail(err)
	if err == nil && status.TestMode {
		r.warnf("the meter is in test mode, so its registers may not show what was consumed")
	}
}
