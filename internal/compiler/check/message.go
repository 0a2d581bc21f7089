package check

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
)

func (c *checker) message(src *syntax.Struct) *model.Message {
	m := &model.Message{Scan: src.Scan, Direction: c.direction(src.Direction)}
	for _, written := range src.Ports {
		port := uint8(written.Value.Uint64())
		if slices.Contains(m.Ports, port) {
			c.Errorf(written.Pos, "port %d is listed twice", port)
			break
		}
		m.Ports = append(m.Ports, port)
	}
	if src.Ports != nil && !src.Has("direction") && !src.Broken {
		c.Errorf(src.At("ports"), `a message with ports needs a "direction"`)
	}
	if src.MinSize != nil {
		m.MinSize = c.numberWithin(src.MinSize, "min_size", 1, maxExtent)
	}
	if src.MaxSize != nil {
		m.MaxSize = c.numberWithin(src.MaxSize, "max_size", 1, maxPacket)
	}
	return m
}

func (c *checker) direction(word *syntax.Word) model.Direction {
	if word == nil {
		return model.FreeStanding
	}
	if d := model.Direction(word.Text); d == model.Uplink || d == model.Downlink {
		return d
	}
	c.Errorf(word.Pos, "expected uplink or downlink, found %s", printable.Quote(word.Text))
	return model.FreeStanding
}

// checkMessage holds a message's options against its layout.
func (c *checker) checkMessage(st *model.Struct) {
	m := st.Message
	if m == nil || c.structs[st].faulty {
		return
	}
	if m.MaxSize > 0 && m.MaxSize < st.MinSize {
		c.Errorf(st.Pos, "%s takes %s, more than its max_size of %d", st.Name, describeSize(st), m.MaxSize)
	}
	if m.MinSize <= st.MinSize {
		m.MinSize = 0
	}
	switch {
	case m.MinSize == 0:
	case st.Size != model.Varies || m.MaxSize > 0 && m.MaxSize < m.MinSize:
		c.Errorf(st.Pos, "%s can never be as long as its min_size of %d", st.Name, m.MinSize)
	case m.Scan:
		c.Errorf(st.Pos, `a message with "scan" has no min_size; give its length field a range`)
	}
	if m.Scan && st.Open {
		c.Errorf(st.Pos, "%s reads to the end of its packet, so a scanner could not find where it ends", st.Name)
	}
	signature := signatureOf(st)
	m.Identifiers = signature.identifiers
	if m.Scan && !signature.startsWithConstant() {
		c.Errorf(st.Pos, "%s must start with a constant for a scanner to find it", st.Name)
	}
}
