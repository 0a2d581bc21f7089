package readout

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// block is one block of a load profile.
type block struct {
	tables.ProfileBlock
	data []byte
	age  int // 0 is the newest
	// slots are the places of its intervals, oldest first.
	slots []int
	// ends are the moments that its time can stand for.
	ends []time.Time
}

func (b *block) isRecorded(slot int) bool { return len(b.Recorded) == 0 || b.Recorded[slot] }

// recordedSlots returns the slots up to the newest that was recorded.
func (b *block) recordedSlots() []int {
	slots := b.slots
	for b.age > 0 && len(slots) > 0 && !b.isRecorded(slots[len(slots)-1]) {
		slots = slots[:len(slots)-1]
	}
	return slots
}

// pass is one walk through the blocks of a set, from the newest back.
type pass struct {
	*reader
	set    *profileSet
	source TableReader
	status tables.ProfileSetStatus // at its start
	blocks []*block
	// missing counts the blocks that are blank or not at hand, and undated those without a real time.
	missing, undated int
}

// maxAttempts is how often to start on a load profile that changes while it is read.
const maxAttempts = 3

// errMoved says that the meter went on recording in a way that spoils a pass.
var errMoved = errors.New("the meter moved its blocks while they were read; read it again")

// readBlocks returns the blocks that reach past Since, oldest first. If the link
// fails, it returns those that it has.
func (r *reader) readBlocks(set *profileSet) ([]*block, error) {
	for attempt := 1; ; attempt++ {
		p := &pass{reader: r, set: set, source: r.from}
		isLast := attempt == maxAttempts || r.statusBefore != nil
		err := p.walk(isLast)
		if errors.Is(err, errMoved) {
			if !isLast {
				continue
			}
			return nil, fmt.Errorf("%v: %w", set.table, err)
		}
		slices.Reverse(p.blocks)
		return p.blocks, errors.Join(err, p.finish())
	}
}

func (p *pass) walk(isLast bool) (err error) {
	if p.statusBefore != nil {
		p.status, err = p.statusIn(p.statusBefore, p.set)
	} else {
		p.status, err = p.profileStatus(p.set)
	}
	if err != nil || p.status.ValidBlocks == 0 {
		return err
	}
	if err := p.open(); err != nil {
		return err
	}
	// The newest block's time moves on with each interval, and is of no use without the count that goes with it.
	newest, err := p.read(0)
	if err != nil {
		return err
	}
	switch now, err := p.profileStatus(p.set); {
	case err != nil:
		return err
	case p.blocksBegunBy(now) == 0 && now.ValidIntervals == p.status.ValidIntervals:
	case !isLast:
		return errMoved
	case newest != nil:
		p.warnf("the newest block of %v is left out, since the meter added to it while it was read", p.set.table)
		newest = nil
	}

	total := int(p.status.ValidBlocks)
	for age, b := 0, newest; ; {
		if b != nil {
			p.blocks = append(p.blocks, b)
			total = min(int(p.status.ValidBlocks), age+1+p.wantedBefore(b))
		} else {
			total = min(int(p.status.ValidBlocks), max(total, age+2)) // only a dated block can say that it is old enough
		}
		if age++; p.Progress != nil {
			p.Progress(p.set.table, age, total)
		}
		if age >= total {
			break
		}
		if b, err = p.read(age); err != nil {
			return err
		}
	}
	return p.dropOverwritten()
}

// wantedBefore estimates how many older blocks reach past Since. It is 0 only if none is needed.
func (p *pass) wantedBefore(b *block) int {
	if p.Since.IsZero() {
		return p.set.blocks()
	}
	end, recorded := b.ends[len(b.ends)-1], len(b.recordedSlots())
	wanted := p.set.blocksIn(end.Add(-time.Duration(recorded) * p.set.interval).Sub(p.Since))
	if end.After(p.Since) && (recorded < len(b.slots) || len(b.ends) > 1) {
		return max(wanted, 1) // the block before helps to date this one
	}
	return wanted
}

func (p *pass) blocksBegunBy(now tables.ProfileSetStatus) int {
	begun := int(min(now.NewestSequence-p.status.NewestSequence, uint32(p.set.blocks())))
	if now.NewestBlock != p.status.NewestBlock || now.ValidIntervals < p.status.ValidIntervals {
		return max(begun, 1)
	}
	return begun
}

// dropOverwritten drops the oldest blocks if new ones have taken their place meanwhile.
func (p *pass) dropOverwritten() error {
	now, err := p.profileStatus(p.set)
	if err != nil {
		return err
	}
	begun := p.blocksBegunBy(now)
	if begun > 0 && int(now.NewestBlock) != p.set.index(p.status, -begun) {
		return errMoved // a list that shifts, or one that was reset
	}
	read := len(p.blocks)
	if p.blocks = slices.DeleteFunc(p.blocks, func(b *block) bool { return b.age >= p.set.blocks()-begun }); len(p.blocks) < read {
		p.warnf("the oldest block of %v is left out, since the meter began to overwrite it", p.set.table)
	}
	return nil
}

// open makes sure that the table is as long as its counts make it. If it were not,
// the offset of each block would be wrong.
func (p *pass) open() error {
	table, size := p.set.table, p.set.blocks()*p.set.blockSize
	if !p.readsParts() {
		data, err := p.fetch(table)
		if err != nil {
			return err
		}
		p.source = Tables{table: data}
	}
	var fault error
	has := func(offset int) bool {
		data, err := p.part(offset, 1)
		if err != nil && (offset == 0 || errors.Is(err, ErrNoTable) || p.broken != nil) {
			fault = err
		}
		return len(data) > 0
	}
	var wrong string
	switch {
	case !has(size - 1):
		has(0) // to tell a refusal of the whole table
		wrong = "shorter"
	case has(size) && !has(meter.MaxOffset): // some meters pad a table without end
		wrong = "longer"
	}
	switch {
	case errors.Is(fault, ErrNoTable): // a response holds only some blocks
		return nil
	case fault != nil || wrong == "":
		return fault
	}
	return mismatchf(table, p.set.countsTable, "it is %s than %d blocks of %d bytes", wrong, p.set.blocks(), p.set.blockSize)
}

func (p *pass) part(offset, length int) (data []byte, err error) {
	for len(data) < length {
		want := min(length-len(data), meter.MaxLength)
		more, err := p.ask(p.set.table, func() ([]byte, error) { return p.source.ReadPartial(p.ctx, p.set.table, offset+len(data), want) })
		if data = append(data, more...); err != nil || len(more) < want {
			return data, err
		}
	}
	return data, nil
}

// read returns nil for a block that is of no use.
func (p *pass) read(age int) (*block, error) {
	index := p.set.index(p.status, age)
	data, err := p.part(index*p.set.blockSize, p.set.blockSize)
	switch {
	case errors.Is(err, ErrNoTable), err == nil && len(data) == p.set.blockSize && len(bytes.TrimLeft(data, "\x00")) == 0:
		p.missing++
		return nil, nil
	case err != nil:
		return nil, err
	}
	b := &block{data: data, age: age}
	if err := decode(p.set.table, data, &b.ProfileBlock, p.set.params, p.set.countsTable); errors.As(err, new(*MismatchError)) {
		p.fail(fmt.Errorf("block %d: %w", index, err))
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	count := len(b.Intervals)
	if age == 0 {
		count = int(p.status.ValidIntervals)
	}
	for slot := range count {
		b.slots = append(b.slots, slot)
	}
	if p.status.NewestIntervalFirst {
		slices.Reverse(b.slots)
	}
	if len(b.recordedSlots()) == 0 {
		return nil, nil // its time may be that of an earlier use
	}
	shown, ok := shownTime(&b.End.Value)
	if !ok {
		p.undated++
		return nil, nil
	}
	b.ends = p.moments(shown)
	return b, nil
}

// finish tells what the pass lacks, and keeps what it has.
func (p *pass) finish() error {
	table := p.set.table
	if p.missing > 0 {
		p.warnf("%v lacks %d of the blocks that may be wanted: they are blank, or not at hand", table, p.missing)
	}
	if p.undated > 0 {
		p.warnf("%v has no real time in %d of its blocks, which are left out", table, p.undated)
	}
	if p.status.TestMode {
		p.warnf("%v says that %v is in test mode", profileStatusTable, table)
	}
	if len(p.blocks) == 0 {
		return nil
	}
	kept := make([]byte, p.set.blocks()*p.set.blockSize)
	for _, b := range p.blocks {
		copy(kept[p.set.index(p.status, b.age)*p.set.blockSize:], b.data)
	}
	p.kept[table] = kept
	return p.keepStatus(p.set, p.status)
}
