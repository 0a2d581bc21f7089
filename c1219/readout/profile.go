package readout

import (
	"fmt"
	"slices"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// profileSet is one of the up to four load profiles of a meter.
type profileSet struct {
	number      int // from 1
	position    int // among the sets that exist
	table       meter.Table
	countsTable meter.Table
	control     *tables.ProfileSetControl
	params      tables.Params
	blockSize   int
	interval    time.Duration
	// endsWithinBlock says that an end reading counts from the start of its block.
	endsWithinBlock bool
}

func (s *profileSet) blocks() int { return int(s.params.BlockCount) }

// blocksIn returns how many full blocks it takes to cover a length of time.
func (s *profileSet) blocksIn(d time.Duration) int {
	span := time.Duration(s.params.IntervalCount) * s.interval
	return int(min(max(d, 0)/span+min(max(d, 0)%span, 1), 1<<24))
}

// index returns where the block lies that is age blocks older than the newest.
func (s *profileSet) index(status tables.ProfileSetStatus, age int) int {
	if !status.NewestBlockFirst {
		age = -age
	}
	return ((int(status.NewestBlock)+age)%s.blocks() + s.blocks()) % s.blocks()
}

// isNES reports whether the meter is of the NES family, whose maker documents two departures from the standard.
func (l *tableLoader) isNES() bool { return string(l.config.DeviceClass[:]) == "ELON" }

// readsParts reports whether the meter gives a part of a table by its offset.
func (l *tableLoader) readsParts() bool { return l.config.Format.AccessMethod&1 != 0 }

func (r *reader) readProfile() {
	sets, err := r.profileSets()
	if err != nil {
		r.fail(fmt.Errorf("there is no load profile: %w", err))
		return
	}
	if r.clock.zone == nil {
		r.fail(fmt.Errorf("the load profile was not read: %w", ErrNoZone))
		return
	}
	readings, raw := len(r.out.Readings), len(r.out.Raw)
	for i, set := range sets {
		r.readSet(set, i > 0)
	}
	slices.SortStableFunc(r.out.Readings[readings:], func(a, b meterwire.Reading) int { return a.Time.Compare(b.Time) })
	slices.SortStableFunc(r.out.Raw[raw:], func(a, b RawValue) int { return a.Time.Compare(b.Time) })
}

// profileSets returns the sets that are in use. One that is faulty is reported and left out.
func (r *reader) profileSets() ([]*profileSet, error) {
	switch {
	case r.params.ProfileSets == 0:
		return nil, fmt.Errorf("%v lists none of ST64 to ST67", configTable)
	case r.params.TimeFormat == tables.TimeFormatNone:
		return nil, fmt.Errorf("%v says that the meter has no clock to date it", configTable)
	}
	var counts tables.ProfileCounts
	countsTable, err := r.loadCounts(profileCountsTable, &counts)
	if err != nil {
		return nil, err
	}
	var control tables.ProfileControl
	params := r.params.WithProfile(&counts)
	if err := r.load(profileControlTable, &control, params, countsTable); err != nil {
		return nil, err
	}
	var sets []*profileSet
	position, inUse := -1, false
	for i, c := range []meterwire.Optional[tables.ProfileSetControl]{control.Set1, control.Set2, control.Set3, control.Set4} {
		if !c.Present {
			continue
		}
		position++
		size := counts.Sets[position]
		if size.Blocks == 0 || size.Intervals == 0 || size.Channels == 0 {
			continue
		}
		inUse = true
		set := &profileSet{
			number: i + 1, position: position, table: meter.StandardTable(firstProfileTable.Number + uint16(i)), countsTable: countsTable,
			control: &c.Value, interval: time.Duration(size.IntervalMinutes) * time.Minute, endsWithinBlock: counts.EndReadingsWithinBlock,
		}
		if r.isNES() && size.IntervalMinutes == 84 {
			set.interval = day
		}
		if err := set.layOut(params, size); err != nil {
			r.fail(err)
			continue
		}
		sets = append(sets, set)
	}
	if !inUse {
		return nil, fmt.Errorf("%v gives no set any blocks, intervals and channels", countsTable)
	}
	return sets, nil
}

func (s *profileSet) layOut(params tables.Params, counts tables.ProfileSetCounts) (err error) {
	if s.params, err = params.WithProfileSet(counts, s.control.Format); err != nil {
		return fmt.Errorf("%v needs a format from %v: %w", s.table, profileControlTable, err)
	}
	size, err := s.params.BlockSize()
	switch {
	case err != nil:
		return fmt.Errorf("%v needs a format from %v: %w", s.table, configTable, err)
	case s.interval == 0:
		return mismatchf(s.table, s.countsTable, "its intervals cannot last 0 minutes")
	case size*int64(counts.Blocks) > meter.MaxOffset:
		return mismatchf(s.table, s.countsTable, "%d blocks of %d bytes are more than a table holds", counts.Blocks, size)
	}
	s.blockSize = int(size)
	return nil
}

// profileStatus reads table 63 afresh, and returns the part of one set.
func (r *reader) profileStatus(set *profileSet) (status tables.ProfileSetStatus, err error) {
	data, err := r.fetch(profileStatusTable)
	if err != nil {
		return status, err
	}
	return r.statusIn(data, set)
}

func (r *reader) statusIn(data []byte, set *profileSet) (status tables.ProfileSetStatus, err error) {
	if r.kept[profileStatusTable] == nil {
		r.kept[profileStatusTable] = data
	}
	var all tables.ProfileStatus
	if err := decode(profileStatusTable, data, &all, r.params, configTable); err != nil {
		return status, err
	}
	switch status = all.Sets[set.position]; {
	case status.ValidBlocks > set.params.BlockCount:
		err = fmt.Errorf("%d blocks are valid, of %d", status.ValidBlocks, set.params.BlockCount)
	case status.ValidBlocks == 0:
	case status.NewestBlock >= set.params.BlockCount:
		err = fmt.Errorf("the newest block has index %d, and there are only %d", status.NewestBlock, set.params.BlockCount)
	case status.ValidIntervals > set.params.IntervalCount:
		err = fmt.Errorf("%d intervals of a block are valid, of %d", status.ValidIntervals, set.params.IntervalCount)
	}
	if err != nil {
		return status, mismatchf(profileStatusTable, set.countsTable, "in set %d, %w", set.number, err)
	}
	return status, nil
}

// keepStatus makes the table 63 that is kept match the blocks that are kept of a set.
func (r *reader) keepStatus(set *profileSet, status tables.ProfileSetStatus) error {
	var all tables.ProfileStatus
	if err := decode(profileStatusTable, r.kept[profileStatusTable], &all, r.params, configTable); err != nil {
		return err
	}
	all.Sets[set.position] = status
	data, err := all.AppendWith(nil, r.params)
	r.kept[profileStatusTable] = data
	return err
}
