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

// defaultOrder is the byte order of the fields that state none.
type defaultOrder struct {
	model.Order
	// stated is also set if the order has a fault, or may have been lost to one.
	stated bool
}

func (c *checker) fileOrder(file *syntax.File) defaultOrder {
	return c.orderWithin(defaultOrder{stated: file.Has("endian") || file.Incomplete}, file.Endian)
}

// orderWithin returns the order that a file or struct states in e, or else that around it.
func (c *checker) orderWithin(around defaultOrder, e *syntax.Expr) defaultOrder {
	if e == nil {
		return around
	}
	order := c.parseOrder(e)
	if isSwapped(order) {
		c.Errorf(e.Pos, "a swapped order goes on a field, not on the file or a struct")
		order = model.Order{}
	}
	return defaultOrder{order, true}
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
func (b *structBuilder) order(src *syntax.Field, bits int, maySwap bool) model.Order {
	order := b.endian.Order
	if src.Endian != nil {
		order = b.parseOrder(src.Endian)
	} else if bits > 8 && !b.endian.stated {
		b.Errorf(src.Pos, `a value of %d bytes needs a byte order: put "endian: big" or "endian: little" on the field or on the file`, bits/8)
	}
	if isSwapped(order) && (bits != 32 || !maySwap) {
		b.Errorf(src.Endian.Pos, "only a binary value of 32 bits can be word-swapped")
	}
	if bits == 8 {
		return model.Order{}
	}
	return order
}
