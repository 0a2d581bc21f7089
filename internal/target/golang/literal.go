package golang

import (
	"encoding/hex"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

// paramsLiteral returns the Go literal for a vector's parameters, or "" for the defaults.
func (p *goPackage) paramsLiteral(params model.Params) string {
	var fields []string
	for _, param := range p.spec.Params {
		if raw := params[param]; raw != 0 {
			fields = append(fields, goname.Param(param)+": "+intLiteral(param.Type, big.NewInt(int64(raw))))
		}
	}
	if fields == nil {
		return ""
	}
	return goname.Params(p.spec) + "{" + strings.Join(fields, ", ") + "}"
}

func (p *goPackage) recordLiteral(r *model.Record) string {
	return r.Struct.Name + p.recordBody(r)
}

func (p *goPackage) recordBody(r *model.Record) string {
	var body strings.Builder
	for _, f := range r.Struct.Kept() {
		value, present := r.Fields[f]
		if !present {
			continue
		}
		code := p.fieldLiteral(f, value)
		if f.If != nil {
			code = fmt.Sprintf("%s[%s](%s)", qualify("meterwire.Some"), p.valueType(f), code)
		}
		fmt.Fprintf(&body, "\n%s: %s,", goname.Field(f), code)
	}
	if body.Len() == 0 {
		return "{}"
	}
	return "{" + body.String() + "\n}"
}

func (p *goPackage) fieldLiteral(f *model.Field, value model.Value) string {
	items, isList := value.(model.Items)
	if !isList {
		return p.valueLiteral(f, value)
	}
	codes := make([]string, len(items))
	for i, item := range items {
		if _, isStruct := f.Type.(*model.Struct); isStruct {
			codes[i] = p.recordBody(item.(*model.Record))
		} else {
			codes[i] = p.valueLiteral(f, item)
		}
	}
	if f.Structs() != nil && len(codes) > 0 {
		return p.valueType(f) + "{\n" + strings.Join(codes, ",\n") + ",\n}"
	}
	return p.valueType(f) + "{" + strings.Join(codes, ", ") + "}"
}

func (p *goPackage) valueLiteral(f *model.Field, value model.Value) string {
	switch t := f.Type.(type) {
	case *model.Int:
		return intLiteral(t, value.(model.Number).Int)
	case *model.Float:
		return floatLiteral(t, value.(model.Number).Uint64())
	case *model.Text:
		return strconv.QuoteToASCII(string(value.(model.Data)))
	case *model.External:
		return fmt.Sprintf("wiretest.External[%s](tb, %q)", p.externalType(t), hex.EncodeToString(value.(model.Data)))
	case *model.Struct:
		return p.recordLiteral(value.(*model.Record))
	case *model.Union:
		return "&" + p.recordLiteral(value.(*model.Record))
	case *model.Bytes, *model.Group:
	}
	data := value.(model.Data)
	codes := make([]string, len(data))
	for i, b := range data {
		codes[i] = fmt.Sprintf("%#02x", b)
	}
	return p.itemType(f) + "{" + strings.Join(codes, ", ") + "}"
}

func intLiteral(t *model.Int, raw *big.Int) string {
	if isGoBool(t) {
		return strconv.FormatBool(raw.Sign() != 0)
	}
	if t.Enum != nil {
		for _, v := range t.Enum.Values {
			if v.Value.Cmp(raw) == 0 {
				return goname.EnumValue(t.Enum, v)
			}
		}
	}
	return raw.String()
}
