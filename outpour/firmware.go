package outpour

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/outpour/internal/fetch"
)

const erasedFlash = 0xff

// NewFirmwareUpgrade returns an upgrade that a unit takes whole. It joins the blocks
// of an image, given in any order, into the one section that the bootloader writes;
// their numbers do not matter. Gaps are filled with 0xff, which is erased flash. So
// are up to seven bytes at the end, if a unit would drop a command of that length.
func NewFirmwareUpgrade(messageNumber uint16, blocks ...FirmwareSection) (*FirmwareUpgrade, error) {
	section, err := joinBlocks(blocks)
	if err != nil {
		return nil, fmt.Errorf("outpour: firmware upgrade: %w: %w", err, meterwire.ErrRange)
	}
	upgrade := &FirmwareUpgrade{MessageNumber: messageNumber, Sections: []FirmwareSection{section}}
	for image := &upgrade.Sections[0].Data; ; *image = append(*image, erasedFlash) {
		if int(section.Address)+len(*image) > math.MaxUint16+1 {
			return nil, fmt.Errorf("outpour: firmware upgrade: %d bytes at %#04x end past the last address: %w",
				len(*image), section.Address, meterwire.ErrRange)
		}
		packet, err := upgrade.MarshalBinary()
		if err != nil {
			return nil, err
		}
		if !fetch.DropsUpgrade(packet) {
			return upgrade, nil
		}
	}
}

func joinBlocks(blocks []FirmwareSection) (FirmwareSection, error) {
	blocks = slices.DeleteFunc(slices.Clone(blocks), func(b FirmwareSection) bool { return len(b.Data) == 0 })
	if len(blocks) == 0 {
		return FirmwareSection{}, errors.New("the image is empty")
	}
	slices.SortFunc(blocks, func(a, b FirmwareSection) int { return cmp.Compare(a.Address, b.Address) })
	joined := FirmwareSection{Address: blocks[0].Address}
	for _, block := range blocks {
		gap := int(block.Address-joined.Address) - len(joined.Data)
		if gap < 0 {
			return FirmwareSection{}, fmt.Errorf("the block at %#04x overlaps the one before it", block.Address)
		}
		joined.Data = append(joined.Data, bytes.Repeat([]byte{erasedFlash}, gap)...)
		joined.Data = append(joined.Data, block.Data...)
	}
	return joined, nil
}

// Check returns an error that gives each reason why a unit would not take the whole
// of this upgrade. Such an upgrade still encodes. One from [NewFirmwareUpgrade] passes.
func (m *FirmwareUpgrade) Check() error {
	packet, err := m.MarshalBinary()
	if err != nil {
		return err
	}
	var faults []string
	fault := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	if len(m.Sections) == 0 || len(m.Sections[0].Data) == 0 {
		fault("the upgrade has no data for a unit to write")
	} else if number := m.Sections[0].Number; number != 0 {
		fault("a unit takes only a first section with number 0, not %d", number)
	}
	if len(m.Sections) > 1 {
		fault("a unit writes only the first of the %d sections, and reports success: join them into one", len(m.Sections))
	}
	if fetch.DropsUpgrade(packet) {
		fault("a unit drops a command of %d bytes with no reply, because it takes the length modulo 256: add 7 bytes of ff to the data", len(packet))
	}
	if len(faults) > 0 {
		return errors.New(strings.Join(faults, "; "))
	}
	return nil
}
