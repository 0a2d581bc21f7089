package readout

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// Programs returns the requests with which an endpoint reads a meter, for [ReadResponse].
// Of the options it uses LoadProfile, Since, and ReadAt, which is when the requests will
// run and by default now.
//
// A program stops at the first table that the meter refuses, and cannot choose by what
// it reads. So it is planned from earlier responses of the same meter, oldest first.
// With none, it asks for the usual tables and for no block of the load profile.
//
// There is one request, unless the load profile needs more than the 20,480 bytes that
// a response holds. Then the oldest blocks come first, and each request reads the
// other tables too, so that each response can be read alone.
func Programs(options Options, earlier ...*c1219.Response) ([]*c1219.Request, error) {
	if options.ReadAt.IsZero() {
		options.ReadAt = time.Now()
	}
	p := planner{reader: newReader(context.Background(), readsOf(earlier...), options)}
	if err := p.loadConfig(); err != nil && !errors.Is(err, ErrNoTable) {
		return nil, err
	}
	for _, response := range earlier {
		if len(readsOf(response)[profileStatusTable]) > 0 && response.GetEndTime() != 0 {
			p.statusAt = time.Unix(int64(response.GetEndTime()), 0)
		}
	}
	wanted := p.wantedTables()
	var spans []span
	room, allKnown := p.roomBeside(wanted)
	if options.LoadProfile && p.kept[configTable] != nil && (allKnown || p.params.ProfileSets == 0) {
		var err error
		if spans, err = p.wantedBlocks(); err != nil {
			return nil, fmt.Errorf("the load profile cannot be planned: %w", err)
		}
	}
	if room < 0 {
		return nil, fmt.Errorf("the tables take %d bytes more than the %d that a response holds", -room, c1219.MaxReadData)
	}
	return pack(wanted, spans, room)
}

type planner struct {
	*reader
	// statusAt is when table 63 was last read, if that is known.
	statusAt time.Time
}

// lacks reports whether the meter is known not to have a table.
func (p *planner) lacks(table meter.Table) bool {
	_, err := p.from.Read(p.ctx, table)
	return p.kept[configTable] != nil && !p.config.Has(table) || isAbsent(err) && !errors.Is(err, ErrNoTable)
}

// wantedTables puts energy first, so that a program that fails later still gives that.
func (p *planner) wantedTables() []meter.Table {
	counts := func(table meter.Table) meter.Table {
		if p.lacks(table) {
			return limitsOf(table)
		}
		return table
	}
	wanted := []meter.Table{configTable, manufacturerTable, clockTable, counts(registerCountsTable), registersTable, registerSelectionTable}
	if !p.lacks(unitsTable) && !p.lacks(linksTable) {
		wanted = append(wanted, counts(sourceCountsTable), linksTable, unitsTable)
	}
	wanted = append(wanted, statusTable, presentValuesTable, presentSelectionTable)
	if p.kept[configTable] != nil {
		if p.readIdentity(); p.kept[deviceTable] != nil || p.Device == "" {
			wanted = append(wanted, deviceTable)
		}
	}
	if p.LoadProfile {
		wanted = append(wanted, counts(profileCountsTable), profileControlTable, profileStatusTable)
	}
	return slices.DeleteFunc(wanted, p.lacks)
}

// roomBeside returns the bytes that a response has left for blocks, and whether that is sure.
func (p *planner) roomBeside(wanted []meter.Table) (room int, allKnown bool) {
	room, allKnown = c1219.MaxReadData, true
	for _, table := range wanted {
		data, err := p.from.Read(p.ctx, table)
		if room -= len(data); table == profileStatusTable {
			room -= len(data) // it is read again after the blocks
		}
		allKnown = allKnown && err == nil
	}
	return room, allKnown
}

// span is the place of one or more blocks.
type span struct {
	table        meter.Table
	offset, size int
	isWhole      bool
}

// wantedBlocks returns those of each set, oldest first.
func (p *planner) wantedBlocks() (spans []span, err error) {
	sets, err := p.profileSets()
	if err = errors.Join(append(p.faults, err)...); err != nil {
		return nil, err
	}
	for _, set := range sets {
		status, err := p.profileStatus(set)
		if err != nil {
			return nil, err
		}
		if !p.readsParts() {
			spans = append(spans, span{set.table, 0, set.blocks() * set.blockSize, true})
			continue
		}
		// The meter has gone on recording. One block more allows for a request that runs late.
		begun := 1
		if !p.statusAt.IsZero() {
			begun = max(set.blocksIn(p.ReadAt.Sub(p.statusAt)+time.Duration(status.ValidIntervals)*set.interval), 1)
		}
		count := int(set.after(status, begun).ValidBlocks)
		if !p.Since.IsZero() {
			count = min(count, set.blocksIn(p.ReadAt.Sub(p.Since))+2)
		}
		if count == set.blocks() && int(status.ValidBlocks) == count {
			begun-- // every block is read anyway, so keep them in the order of their time
		}
		status = set.after(status, begun)
		for age := count - 1; age >= 0; age-- {
			spans = append(spans, span{set.table, set.index(status, age) * set.blockSize, set.blockSize, false})
		}
	}
	return spans, nil
}

// after returns the status that a set will have once it has begun more blocks.
func (s *profileSet) after(status tables.ProfileSetStatus, begun int) tables.ProfileSetStatus {
	status.ValidBlocks = uint16(min(int(status.ValidBlocks)+begun, s.blocks()))
	switch {
	case status.Circular:
		status.NewestBlock = uint16(s.index(status, -begun))
	case !status.NewestBlockFirst:
		status.NewestBlock = status.ValidBlocks - 1
	}
	return status
}

// pack spreads blocks over as few requests as it can.
func pack(wanted []meter.Table, spans []span, room int) (requests []*c1219.Request, err error) {
	for len(requests) == 0 || len(spans) > 0 {
		request := new(c1219.Request)
		for _, table := range wanted {
			request.Operations = append(request.Operations, c1219.Read(table))
		}
		var taken []span
		for left := room; len(spans) > 0 && spans[0].size <= left; spans = spans[1:] {
			taken, left = joinSpan(taken, spans[0]), left-spans[0].size
		}
		if len(taken) == 0 && len(spans) > 0 {
			return nil, fmt.Errorf("%v can be read only %d bytes at a time, and a response has room for %d", spans[0].table, spans[0].size, room)
		}
		for _, s := range taken {
			read := c1219.ReadPartial(s.table, uint32(s.offset), uint32(s.size))
			if s.isWhole {
				read = c1219.Read(s.table)
			}
			request.Operations = append(request.Operations, read)
		}
		if len(taken) > 0 {
			// This shows whether the meter recorded an interval meanwhile.
			request.Operations = append(request.Operations, c1219.Read(profileStatusTable))
		}
		requests = append(requests, request)
	}
	return requests, nil
}

// joinSpan adds next to the last span if they touch.
func joinSpan(spans []span, next span) []span {
	if len(spans) > 0 {
		last := &spans[len(spans)-1]
		if last.table == next.table && (last.offset+last.size == next.offset || next.offset+next.size == last.offset) {
			last.offset, last.size = min(last.offset, next.offset), last.size+next.size
			return spans
		}
	}
	return append(spans, next)
}
