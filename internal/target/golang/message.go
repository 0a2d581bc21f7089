package golang

import (
	"fmt"
	"strconv"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// defaultScanLimit is the most that a bufio.Scanner buffers unless it is told otherwise.
const defaultScanLimit = 64 << 10

// messageMethods writes what makes a struct a meterwire.Message, other than its JSON form.
func (f *file) messageMethods(st *model.Struct) {
	if ports := st.Message.Ports; len(ports) == 1 {
		f.Linef("// %sPort is the LoRaWAN port that carries [%[1]s].", st.Name)
		f.Linef("const %sPort = %d\n", st.Name, ports[0])
	}
	f.Linef("// MessageName returns %q.", st.Name)
	f.Linef("func (*%s) MessageName() string { return %[1]q }\n", st.Name)
	if d := f.spec.Dispatch(st.Message.Direction); d != nil {
		f.Linef("func (*%s) is%s() {}\n", st.Name, goname.Interface(f.spec, d))
	}
	f.unmarshalBinary(st)
	f.Linef("// MarshalBinary returns the packet for m.")
	f.Linef("func (m %s) MarshalBinary() ([]byte, error) {", st.Name)
	f.Linef("return m.AppendBinary(nil)\n}\n")
	f.appendBinary(st)
	if st.Message.Scan {
		f.scanner(st)
	}
}

func (f *file) unmarshalBinary(st *model.Struct) {
	f.Linef("// UnmarshalBinary overwrites m with the packet in data, and keeps no reference to data.")
	signature := "UnmarshalBinary(data []byte) error"
	if f.isTiny(st) {
		f.unmarshalTiny(st, signature)
		return
	}
	if st.UsesParams {
		f.Linef("func (m *%s) %s {\nreturn m.UnmarshalWith(data, %s{})\n}\n", st.Name, signature, goname.Params(f.spec))
		f.Linef("// UnmarshalWith is UnmarshalBinary with parameters other than the defaults.")
		signature = "UnmarshalWith(data []byte, p " + goname.Params(f.spec) + ") error"
	}
	d := f.newDecoder(st, f.returnError(st))
	f.block(fmt.Sprintf("func (m *%s) %s", st.Name, signature), func() {
		d.checkParams()
		if limit := st.Message.MaxSize; limit > 0 {
			d.failIf(fmt.Sprintf("len(data) > %d", limit), fieldPath{}, "wire.TooLong(%d, len(data), %[1]d)", limit)
		}
		if !st.Flat && st.Message.Identifiers != nil {
			d.block(fmt.Sprintf("if len(data) < %d", max(st.MinSize, st.Message.MinSize)), d.identify)
		}
		if least := st.Message.MinSize; least > 0 {
			d.failIf(fmt.Sprintf("len(data) < %d", least), fieldPath{}, "wire.Short(data, 0, %d)", least)
		}
		end := "at"
		switch {
		case st.Flat:
			d.wholeFlat()
			end = strconv.Itoa(st.Size)
		case f.called[st]:
			f.Linef("at, fault := m.decode(data, 0%s)", contextList(st, "p", "0")+f.claimsArg(st, noClaims))
			d.failIf("fault != nil", fieldPath{}, "fault")
		default:
			d.startDepth()
			f.Linef("at := 0")
			d.withClaims(d.fields)
		}
		d.failIf("len(data) > "+end, fieldPath{}, "wire.Trailing(%s, len(data))", end)
		f.Linef("return nil")
	})
	f.blank()
}

// isTiny reports whether only its size can be wrong with a message, and so few
// fields are read that the call would take longer than they do.
func (p *goPackage) isTiny(st *model.Struct) bool {
	const mostAssignments = 6
	return st.Flat && st.Size > 0 && !st.UsesParams && st.Message.MaxSize == 0 && !p.costOf(st).checks && p.costOf(st).assignments <= mostAssignments
}

// unmarshalTiny writes a decoder that leaves errors to another function, so that the compiler can inline it.
func (f *file) unmarshalTiny(st *model.Struct, signature string) {
	d := f.newDecoder(st, f.returnError(st))
	f.block(fmt.Sprintf("func (m *%s) %s", st.Name, signature), func() {
		f.Linef("if len(data) != %d {\nreturn wire.Refuse(%s%s, data)\n}", st.Size, sizePrefix, st.Name)
		d.flatStruct(st, "m", position{slice: "data", length: st.Size}, fieldPath{})
		f.Linef("return nil")
	})
	f.blank()
	f.block(fmt.Sprintf("func %s%s(data []byte) error", sizePrefix, st.Name), func() {
		d.failIf(fmt.Sprintf("len(data) < %d", st.Size), fieldPath{}, "%s.Short(data, 0)", f.layoutOf(st))
		d.fail(fieldPath{}, "wire.Trailing(%d, len(data))", st.Size)
	})
	f.blank()
}

func (f *file) appendBinary(st *model.Struct) {
	f.Linef("// AppendBinary appends the packet for m to dst. On an error it returns dst as it was.")
	signature := "AppendBinary(dst []byte) ([]byte, error)"
	if st.UsesParams {
		f.Linef("func (m *%s) %s {\nreturn m.AppendWith(dst, %s{})\n}\n", st.Name, signature, goname.Params(f.spec))
		f.Linef("// AppendWith is AppendBinary with parameters other than the defaults.")
		signature = "AppendWith(dst []byte, p " + goname.Params(f.spec) + ") ([]byte, error)"
	}
	e := f.newEncoder(st, func(fault string) string {
		return "return dst, " + fault + ".After(dst).Of(" + f.qualified(st.Name) + ")"
	})
	f.block(fmt.Sprintf("func (m *%s) %s", st.Name, signature), func() {
		e.checkParams()
		if f.called[st] {
			f.Linef("buf, fault := m.encode(dst%s)", contextList(st, "p", "0"))
			e.failIf("fault != nil", fieldPath{}, "fault")
		} else {
			e.startDepth()
			f.Linef("buf := dst")
			e.fields()
		}
		if limit := st.Message.MaxSize; limit > 0 {
			e.failIf(fmt.Sprintf("len(buf)-len(dst) > %d", limit), fieldPath{}, "wire.TooLong(len(dst)+%d, len(buf)-len(dst), %[1]d)", limit)
		}
		if least := st.Message.MinSize; least > 0 {
			e.failIf(fmt.Sprintf("len(buf)-len(dst) < %d", least), fieldPath{}, "wire.TooShort(len(dst), len(buf)-len(dst), %d)", least)
		}
		f.Linef("return buf, nil")
	})
	f.blank()
}

func (fn *function) startDepth() {
	if fn.st.ReachesRecursive {
		fn.Linef("depth := 0")
	}
}

// checkParams refuses the parameters that are outside their ranges.
func (fn *function) checkParams() {
	if checksOnlyEnums(fn.st) {
		fn.failIf("fault := p.check(); fault != nil", fieldPath{}, "fault")
		return
	}
	for _, param := range fn.st.CheckedParams {
		fn.checkParam(param)
	}
}

func (f *file) scanner(st *model.Struct) {
	name := "Scan" + st.Name
	signature := name + "(data []byte, atEOF bool) (advance int, frame []byte, err error)"
	f.comment(fmt.Sprintf("%s is a bufio.SplitFunc that returns each valid [%s] in a stream, and skips all other bytes.", name, st.Name))
	if st.UsesParams {
		f.Linef("func %s {\nreturn %s{}.%s(data, atEOF)\n}\n", signature, goname.Params(f.spec), name)
		f.Linef("// %s is the function of that name, with these parameters.", name)
		signature = "(p " + goname.Params(f.spec) + ") " + signature
	}
	limit := st.Message.MaxSize
	if limit == 0 {
		limit = defaultScanLimit
	}
	fn := f.newFunction(st, func(fault string) string { return "return 0, nil, " + fault + ".Of(" + f.qualified(st.Name) + ")" })
	f.block("func "+signature, func() {
		fn.checkParams()
		f.Linef("var m %s", st.Name)
		mask, first := firstByte(st)
		f.Linef("frames := wire.Frames{MaxSize: %d, Mask: %#02x, First: %#02x}", limit, mask, first)
		f.Linef("return frames.Split(data, atEOF, func(b []byte) (int, *wire.Fault) { return m.decode(b, 0%s) })", contextList(st, "p", "0")+f.claimsArg(st, noClaims))
	})
	f.blank()
}

// firstByte returns a message's first byte with a mask of 0xff if it is plain to see, and otherwise zeros.
func firstByte(st *model.Struct) (mask, value byte) {
	f := st.Fields[0]
	if f.Role != model.Const || f.If != nil {
		return 0, 0
	}
	switch t, _ := f.Type.(*model.Int); {
	case t == nil:
		return 0xff, f.ConstBytes[0]
	case t.Order == model.Order{Fixed: model.Big}:
		return 0xff, byte(f.ConstBits() >> (t.Bits - 8))
	case t.Order == model.Order{Fixed: model.Little}:
		return 0xff, byte(f.ConstBits())
	}
	return 0, 0
}
