package check

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/internal/text/yamltree"
)

var errorKinds = []model.ErrorKind{
	model.ShortError, model.TrailingError, model.ConstantError, model.ChecksumError, model.RangeError, model.UnknownError,
}

// declareVectors checks that each vector is complete and names things that exist.
func (c *checker) declareVectors() {
	lines := map[string]int{}
	for _, src := range c.file.Vectors {
		if src.Broken {
			continue
		}
		v := &model.Vector{
			Pos: src.Pos, Name: src.Name.Text, Source: src.Source, Params: model.Params{},
			Bytes: src.Bytes, NoBytes: !src.Has("hex"), Written: literal(src.Value), ErrorField: src.Field,
		}
		if line, taken := lines[v.Name]; taken {
			c.Errorf(src.Name.Pos, "the vector on line %d is already named %s", line, printable.Quote(v.Name))
		}
		lines[v.Name] = src.Name.Pos.Line
		c.vectorOutcome(v, src)
		c.vectorParams(v, src)
		c.vectorMeaning(v, src)
		if c.vectorSubject(v, src) {
			c.vectorPort(v, src)
		}
		c.spec.Vectors = append(c.spec.Vectors, v)
	}
}

func (c *checker) vectorOutcome(v *model.Vector, src *syntax.Vector) {
	if src.Error != nil {
		if v.Error = model.ErrorKind(src.Error.Text); !slices.Contains(errorKinds, v.Error) {
			c.Errorf(src.Error.Pos, "expected short, trailing, constant, checksum, range or unknown, found %s", printable.Quote(src.Error.Text))
		}
	} else if src.Has("field") {
		c.Errorf(src.At("field"), `"field" applies only to a vector with an "error"`)
	}
	if len(slices.DeleteFunc([]string{"hex", "value", "error"}, src.Has)) != 1 {
		c.Errorf(src.Pos, `a vector has two of "hex", "value" and "error"`)
	}
}

// vectorSubject finds the message or direction, and reports whether it is sound.
func (c *checker) vectorSubject(v *model.Vector, src *syntax.Vector) bool {
	switch {
	case (src.Message == nil) == (src.Direction == nil):
		c.Errorf(src.Pos, `a vector needs either "message" or "direction"`)
	case src.Direction != nil && src.Value != nil:
		c.Errorf(src.At("value"), `a vector with a "value" names its "message"; "direction" is for packets that dispatch must refuse`)
	case src.Direction != nil:
		v.Direction = c.direction(src.Direction)
		if v.Direction != model.FreeStanding && c.spec.Dispatch(v.Direction) == nil && !c.HasErrors() {
			c.Errorf(src.Direction.Pos, "the spec has no %ss", v.Direction)
		}
		return c.spec.Dispatch(v.Direction) != nil
	default:
		st := lookUp(c, c.named, "message", *src.Message)
		if st != nil && st.Message == nil {
			c.Errorf(src.Message.Pos, "%s is a struct, not a message", st.Name)
		} else if st != nil {
			v.Message, v.Direction = st, st.Message.Direction
			return !c.structs[st].faulty
		}
	}
	return false
}

func (c *checker) vectorPort(v *model.Vector, src *syntax.Vector) {
	d := c.spec.Dispatch(v.Direction)
	switch port := src.Port; {
	case d == nil || !d.ByPort:
		if port != nil {
			c.Errorf(port.Pos, `"port" applies only to messages that have ports`)
		}
		return
	case port == nil && v.Message == nil:
		c.Errorf(src.Pos, `the vector needs a "port"`)
	case port == nil:
		if ports := v.Message.Message.Ports; ports != nil {
			v.Port = ports[0]
		}
	case !between(0, 255).Contains(port.Value):
		c.Errorf(port.Pos, "a port is from 0 to 255")
	default:
		if v.Port = uint8(port.Value.Uint64()); v.Message != nil && !slices.Contains(v.Message.Message.Ports, v.Port) {
			c.Errorf(port.Pos, "port %d does not carry %s", v.Port, v.Message.Name)
		}
	}
	for _, setting := range src.Params {
		if setting.Name.Text == "port" {
			c.Errorf(setting.Name.Pos, `the vector's own "port" sets this parameter`)
		}
	}
	if param := c.spec.PortParam(); param != nil && v.Port != 0 {
		v.Params[param] = uint32(v.Port)
	}
}

func (c *checker) vectorParams(v *model.Vector, src *syntax.Vector) {
	for _, setting := range src.Params {
		if c.vectorSetting(v, setting) {
			continue
		}
		param := lookUp(c, c.params, "parameter", setting.Name)
		if param == nil {
			continue
		}
		switch n := c.valueOf(&model.ParamRef{Param: param}, setting.Value); {
		case n == nil || n.Sign() == 0:
		case !param.Type.Limits().Contains(n) || !param.Type.Range.Allows(n):
			c.Errorf(setting.Value.Pos, "%s cannot be %s", param.Name, n)
		default:
			v.Params[param] = uint32(n.Uint64())
		}
	}
}

var literalKinds = map[yamltree.Kind]model.LiteralKind{
	yamltree.Scalar: model.ScalarLiteral, yamltree.Sequence: model.SequenceLiteral, yamltree.Mapping: model.MappingLiteral,
}

func literal(n *yamltree.Node) *model.Literal {
	if n == nil {
		return nil
	}
	l := &model.Literal{Pos: n.Pos, Kind: literalKinds[n.Kind], Text: n.Text, Quoted: n.Quoted}
	for _, item := range n.Items {
		l.Items = append(l.Items, literal(item))
	}
	for _, key := range n.Keys {
		l.Keys = append(l.Keys, literal(key))
	}
	return l
}
