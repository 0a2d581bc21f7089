package check

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// signature is what can be told about a message's packets at fixed offsets.
type signature struct {
	message     *model.Struct
	bytes       []constantByte
	identifiers []model.Identifier
}

// constantByte says that a byte, and-ed with mask, is value.
type constantByte struct {
	mask, value byte
	// field is the path of a constant that holds some of these bits.
	field string
}

func signatureOf(st *model.Struct) *signature {
	s := &signature{message: st}
	s.addStruct(st, "", 0)
	return s
}

func (s *signature) at(offset int) constantByte {
	if offset >= len(s.bytes) {
		return constantByte{}
	}
	return s.bytes[offset]
}

func (s *signature) startsWithConstant() bool { return s.at(0).mask != 0 }

func (s *signature) addStruct(st *model.Struct, prefix string, offset int) {
	for _, f := range st.Fields {
		if f.If != nil || offset >= maxTagOffset {
			return
		}
		switch t := f.Type.(type) {
		case *model.Struct:
			if f.List == nil {
				s.addStruct(t, prefix+f.Name+".", offset)
			}
		case *model.Group:
			for _, member := range t.Members {
				s.addField(member, prefix+member.Name, offset)
			}
		case *model.Int, *model.Float, *model.Bytes, *model.Text, *model.Union, *model.External:
			s.addField(f, prefix+f.Name, offset)
		}
		if f.WireSize == model.Varies {
			return
		}
		offset += f.WireSize
	}
}

// addField adds a field whose holder is at offset.
func (s *signature) addField(f *model.Field, path string, offset int) {
	for i, b := range f.ConstBytes {
		s.set(offset+i, 0xff, b, path)
	}
	t, ok := f.Type.(*model.Int)
	if !ok || f.List != nil {
		return
	}
	if probe, readable := probeOf(f, path, offset); readable && t.Supported != nil {
		s.identifiers = append(s.identifiers, model.Identifier{Probe: probe, Field: f})
	}
	if f.Role != model.Const || holder(f).Order().BigIf != nil {
		return
	}
	value := f.ConstBits()
	for bit := range t.Bits {
		index, shift := wireBit(f, bit)
		s.set(offset+index, 1<<shift, byte(value>>bit&1)<<shift, path)
	}
}

func (s *signature) set(offset int, mask, value byte, field string) {
	if offset >= maxTagOffset {
		return
	}
	for len(s.bytes) <= offset {
		s.bytes = append(s.bytes, constantByte{})
	}
	b := &s.bytes[offset]
	if b.mask == 0 {
		b.field = field
	}
	b.mask, b.value = b.mask|mask, b.value|value
}

// wireBit returns the byte of its holder, and the bit of that, where a bit of an integer is.
func wireBit(f *model.Field, bit int) (index, shift int) {
	word := holder(f)
	if g, ok := word.Type.(*model.Group); ok && g.Packing == model.MSBFirst {
		n := f.BitOffset + f.Type.(*model.Int).Bits - 1 - bit
		return n / 8, 7 - n%8
	} else if ok && g.Packing == model.LSBFirst {
		return (f.BitOffset + bit) / 8, (f.BitOffset + bit) % 8
	}
	bit = f.Type.(*model.Int).ContainerBit(bit)
	return word.Order().Fixed.WireIndex(bit/8, scalarSize(word)), bit % 8
}
