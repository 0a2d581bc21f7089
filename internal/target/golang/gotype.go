package golang

import (
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// intType is a Go integer type.
type intType struct {
	name   string
	bits   int
	signed bool
}

var (
	uint8Type  = sized(8, false)
	uint32Type = sized(32, false)
	uint64Type = sized(64, false)
	int64Type  = sized(64, true)
)

// sized returns the smallest built-in type of at least this many bits.
func sized(bits int, signed bool) intType {
	t := intType{name: "uint", bits: 8, signed: signed}
	for t.bits < bits {
		t.bits *= 2
	}
	if signed {
		t.name = "int"
	}
	t.name += strconv.Itoa(t.bits)
	return t
}

func (t intType) limits() model.Interval {
	return model.Plain(t.bits, t.signed).Limits()
}

func enumType(e *model.Enum) intType {
	bits, signed := goname.IntSize(e.Span)
	return intType{e.Name, bits, signed}
}

// rawType returns the type that holds a raw value.
func rawType(t *model.Int) intType {
	if t.Enum != nil {
		return enumType(t.Enum)
	}
	return plainType(t)
}

// plainType is rawType without regard to an enum.
func plainType(t *model.Int) intType { return sized(goname.IntSize(t.Limits())) }

// isGoBool reports whether Go holds the number as a bool.
func isGoBool(t *model.Int) bool { return t.Bool && t.Sentinel == nil }

// itemType returns the Go type of one value of a kept field.
func (p *goPackage) itemType(f *model.Field) string {
	switch t := f.Type.(type) {
	case *model.Int:
		return numberType(t)
	case *model.Float:
		return floatType(t)
	case *model.Bytes:
		if size, constant := f.Size.Constant(); constant {
			return fmt.Sprintf("[%d]byte", size)
		}
		return "[]byte"
	case *model.Struct:
		return t.Name
	case *model.Union:
		return t.Name
	case *model.External:
		return p.externalType(t)
	case *model.Text:
		return "string"
	case *model.Group:
	}
	panic("a group has no value of its own")
}

func numberType(t *model.Int) string {
	if isGoBool(t) {
		return "bool"
	}
	return rawType(t).name
}

func (p *goPackage) externalType(t *model.External) string {
	if t.ImportPath == "" {
		return t.Name
	}
	return qualify(p.aliases[t.ImportPath] + "." + t.Name)
}

// valueType returns the Go type of a kept field when it is present.
func (p *goPackage) valueType(f *model.Field) string {
	if count, fixed := f.List.FixedCount(); fixed {
		return fmt.Sprintf("[%d]%s", count, p.itemType(f))
	}
	if f.List != nil {
		return "[]" + p.itemType(f)
	}
	return p.itemType(f)
}

func (p *goPackage) fieldType(f *model.Field) string {
	if f.If != nil {
		return qualify("meterwire.Optional") + "[" + p.valueType(f) + "]"
	}
	return p.valueType(f)
}

// valueOf returns the code for a kept field's value in the struct that owner holds.
func valueOf(owner string, f *model.Field) string {
	if f.If != nil {
		return owner + "." + goname.Field(f) + ".Value"
	}
	return owner + "." + goname.Field(f)
}

// holdsData reports whether decoding a flat field stores anything.
func holdsData(f *model.Field) bool {
	st, isStruct := f.Type.(*model.Struct)
	if !isStruct {
		return true
	}
	for _, inner := range st.Kept() {
		if holdsData(inner) {
			return true
		}
	}
	return false
}
