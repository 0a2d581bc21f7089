package readout

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// Options say what to read, and supply what a meter does not know. The zero value
// reads the registers, present values and alarms.
type Options struct {
	// Device names the readings. By default it is the serial number in table 1 or,
	// if that is blank, the identifier in table 5.
	Device string
	// ReadAt is when the tables are or were read. It dates the present values if the
	// meter's clock cannot, because its zone is not known or it is over 5 minutes off.
	ReadAt time.Time
	// Zone is the time zone of a meter that keeps local time. Without it such a
	// meter's demands have no time, and its load profile is an [ErrNoZone].
	Zone *time.Location

	// Multiplier stands for the constants of table 15, where the meter says that they are
	// still to be applied. It serves energy, and power and demand that are not in pulses.
	Multiplier float64
	// Sources describes values by the name that a [RawValue] gives them.
	Sources map[string]Source

	// LoadProfile asks for the load profile too.
	LoadProfile bool
	// Since, if set, limits the load profile to the intervals that end after it.
	Since time.Time
	// ProfileTotals says that the load profile holds snapshots of the registers, and
	// not the energy of each interval. That is taken for granted of NES meters.
	ProfileTotals bool
	// Progress is called after each block of a load profile, with the number of
	// blocks that are done and the number that is expected.
	Progress func(table meter.Table, done, total int)
}

func (o Options) check() error {
	if o.Multiplier != 0 && !exact.IsFactor(o.Multiplier) {
		return fmt.Errorf("the multiplier %v is not a usable number above 0", o.Multiplier)
	}
	for _, name := range slices.Sorted(maps.Keys(o.Sources)) {
		if err := o.Sources[name].Validate(name); err != nil {
			return err
		}
	}
	return nil
}

// Readout is what a meter gave.
type Readout struct {
	// Readings has the registers, the present values, the alarms, and then the load
	// profile in time order.
	Readings []meterwire.Reading
	// Raw has the values whose meaning or worth is not known.
	Raw []RawValue
	// Warnings tell of what was left out or may not be what it seems.
	Warnings []string
	// Tables has the tables that were read, from which [Read] gives the same again. In
	// those of the load profile, the blocks that were not read are zeros.
	Tables Tables
}

// RawValue is a number as the meter stores it. Its Quantity is [QuantityRaw], it has
// no unit, and it is auxiliary.
type RawValue struct {
	meterwire.Reading
	// Name is its key for [Options.Sources], such as source_3 or summation_0. Its
	// channel starts with that too.
	Name string
	// Reason says why it is no reading.
	Reason string
}

// MarshalJSON writes the keys of a reading, and then name and reason.
func (v RawValue) MarshalJSON() ([]byte, error) {
	reading, err := v.AppendJSON(nil)
	if err != nil {
		return nil, err
	}
	own, err := json.Marshal(rawKeys{v.Name, v.Reason})
	return append(append(reading[:len(reading)-1], ','), own[1:]...), err
}

// UnmarshalJSON reads what MarshalJSON writes.
func (v *RawValue) UnmarshalJSON(data []byte) error {
	var own rawKeys
	if err := errors.Join(v.Reading.UnmarshalJSON(data), json.Unmarshal(data, &own)); err != nil {
		return err
	}
	v.Name, v.Reason = own.Name, own.Reason
	return nil
}

type rawKeys struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// QuantityRaw is the quantity of a [RawValue].
const QuantityRaw meterwire.Quantity = "raw"

// Read gives the readings in a meter's tables. It reads only tables that table 0 lists.
//
// The readout is never nil. If there is an error, which may join several, it has
// the readings that were good and the tables that were read.
func Read(ctx context.Context, from TableReader, options Options) (*Readout, error) {
	return newReader(ctx, from, options).run()
}

// reader is the state of one readout.
type reader struct {
	Options
	tableLoader
	// statusBefore is set for a response, to table 63 as it was before the blocks were read.
	statusBefore []byte

	out     Readout
	faults  []error
	clock   clock
	catalog *catalog // read when it is first needed
	// counted has, for each quantity and kind, the channels that may be added up.
	counted map[tally][]string

	usedSources    map[string]bool
	usedMultiplier bool
}

func newReader(ctx context.Context, from TableReader, options Options) *reader {
	return &reader{
		Options: options, tableLoader: tableLoader{ctx: ctx, from: from, kept: Tables{}},
		counted: map[tally][]string{}, usedSources: map[string]bool{},
	}
}

func (r *reader) run() (*Readout, error) {
	r.out.Tables = r.kept
	if err := r.check(); err != nil {
		return &r.out, err
	}
	if err := r.loadConfig(); err != nil {
		return &r.out, err
	}
	r.readIdentity()
	r.readClock()
	r.readRegisters()
	r.readAlarms()
	if r.LoadProfile {
		r.readProfile()
	}
	if r.broken != nil {
		return &r.out, errors.Join(append(r.faults, r.broken)...)
	}
	if len(r.faults) == 0 {
		r.warnOfUnusedOptions()
	}
	return &r.out, errors.Join(r.faults...)
}

// fail notes a fault, once. A broken link is reported at the end, however many tables it has cost.
func (r *reader) fail(err error) {
	if err == nil || r.broken != nil && errors.Is(err, r.broken) {
		return
	}
	if !slices.ContainsFunc(r.faults, func(known error) bool { return known.Error() == err.Error() }) {
		r.faults = append(r.faults, err)
	}
}

func (r *reader) warnf(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); r.broken == nil && !slices.Contains(r.out.Warnings, text) {
		r.out.Warnings = append(r.out.Warnings, text)
	}
}

func (r *reader) warnOfUnusedOptions() {
	if r.Multiplier != 0 && !r.usedMultiplier {
		r.warnf("the multiplier was not used, since no energy, power or demand waits for its constants; a source can be given one of its own")
	}
	for _, name := range slices.Sorted(maps.Keys(r.Sources)) {
		if !r.usedSources[name] {
			r.warnf("%s is described, but no value that was read has that name", name)
		}
	}
}
