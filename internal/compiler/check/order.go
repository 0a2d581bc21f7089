package check

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

var byteOrders = map[string]model.ByteOrder{
	"big": model.Big, "little": model.Little, "big_swapped": model.BigSwapped, "little_swapped": model.LittleSwapped,
}

func isSwapped(o model.Order) bool {
	return o.Fixed == model.BigSwapped || o.Fixed == model.LittleSwapped
}

func (c *checker) declareFileOrder(e *syntax.Expr) {
	order := c.parseOrder(e)
	if isSwapped(order) {
		c.Errorf(e.Pos, "a swapped order goes on a field, not on the file")
		return
	}
	c.fileOrder = &order
}

func (c *checker) parseOrder(e *syntax.Expr) model.Order {
	for name, order := range byteOrders {
		if e.Is(name) {
			return model.Order{Fixed: order}
		}
	}
	if e.Op != "if" || !e.Args[1].Is("big") || !e.Args[2].Is("little") {
		c.Errorf(e.Pos, `a byte order is big, little, big_swapped, little_swapped or "big if CONDITION else little"`)
		return model.Order{}
	}
	return model.Order{BigIf: scope{checker: c}.condition(e.Args[0])}
}

// order returns the byte order of a field's value.
func (c *checker) order(src *syntax.Field, bits int, maySwap bool) model.Order {
	var order model.Order
	switch {
	case src.Endian != nil:
		order = c.parseOrder(src.Endian)
	case c.fileOrder != nil:
		order = *c.fileOrder
	case bits > 8 && !c.file.Has("endian") && !c.file.Incomplete:
		c.Errorf(src.Pos, `a value of %d bytes needs a byte order: put "endian: big" or "endian: little" on the field or on the file`, bits/8)
	}
	if isSwapped(order) && (bits != 32 || !maySwap) {
		c.Errorf(src.Endian.Pos, "only a binary value of 32 bits can be word-swapped")
	}
	if bits == 8 {
		return model.Order{}
	}
	return order
}
