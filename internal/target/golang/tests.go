package golang

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/describe"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/target/golang/goname"
)

var errorSentinels = map[model.ErrorKind]string{
	model.ShortError: "ErrShort", model.TrailingError: "ErrTrailing", model.ConstantError: "ErrConstant",
	model.ChecksumError: "ErrChecksum", model.RangeError: "ErrRange", model.UnknownError: "ErrUnknownMessage",
}

// tests writes the vectors as data, and the entry points that hand them to package wiretest.
func (f *file) tests() {
	vectors := map[*model.Struct][]*model.Vector{}
	for _, v := range f.spec.Vectors {
		vectors[v.Message] = append(vectors[v.Message], v)
	}
	for _, d := range f.spec.Dispatches {
		name := goname.Interface(f.spec, d)
		f.entryPoints(name, "TestDecode"+name, "FuzzDecode"+name, "BenchmarkDecode"+name)
		f.dispatchSuite(d, vectors[nil])
	}
	for _, st := range f.spec.Messages() {
		fuzz := ""
		if st.Message.Direction == model.FreeStanding {
			fuzz = "Fuzz" + st.Name
		}
		f.entryPoints(st.Name, "Test"+st.Name+"Vectors", fuzz, "Benchmark"+st.Name+"Vectors")
		f.messageSuite(st, vectors[st])
	}
}

func (f *file) entryPoints(subject, test, fuzz, benchmark string) {
	suite := vectorsPrefix + subject
	f.Linef("func %s(t *testing.T) {\n%s(t).Test(t)\n}\n", test, suite)
	if fuzz != "" {
		f.Linef("func %s(f *testing.F) {\n%s(f).Fuzz(f)\n}\n", fuzz, suite)
	}
	f.Linef("func %s(b *testing.B) {\n%s(b).Benchmark(b)\n}\n", benchmark, suite)
}

// paramsType returns the type argument of the suites.
func (p *goPackage) paramsType() string {
	if len(p.spec.Params) == 0 {
		return "wiretest.NoParams"
	}
	return goname.Params(p.spec)
}

func (f *file) dispatchSuite(d *model.Dispatch, refused []*model.Vector) {
	name, params := goname.Interface(f.spec, d), f.paramsType()
	f.Linef("func %s%s(tb testing.TB) *wiretest.Dispatch[%s] {", vectorsPrefix, name, params)
	f.Linef("return &wiretest.Dispatch[%s]{", params)
	port, args := "_", "data"
	if d.ByPort {
		port, args = "port", "port, data"
		if param := f.spec.PortParam(); param != nil {
			f.Linef("SetPort: func(p *%s, port uint8) { p.%s = port },", params, goname.Param(param))
		}
	}
	if len(f.spec.Params) == 0 {
		f.Linef("Decode: func(%s uint8, data []byte, _ %s) (%s, error) {\nreturn Decode%s(%s)\n},", port, params, messageType, name, args)
	} else {
		f.Linef("Decode: func(%s uint8, data []byte, p %s) (%s, error) {", port, params, messageType)
		f.Linef("d := %sDecoder{Params: p}\nreturn d.Decode(%s)\n},", name, args)
	}
	f.Linef("Messages: []*wiretest.Message[%s]{", params)
	for _, st := range d.Messages {
		f.Linef("%s%s(tb),", vectorsPrefix, st.Name)
	}
	f.Linef("},")
	f.vectors("Refused", slices.DeleteFunc(slices.Clone(refused), func(v *model.Vector) bool { return v.Direction != d.Direction }))
	f.Linef("}\n}\n")
}

func (f *file) messageSuite(st *model.Struct, vectors []*model.Vector) {
	f.Linef("func %s%s(tb testing.TB) *wiretest.Message[%s] {", vectorsPrefix, st.Name, f.paramsType())
	f.Linef("tb.Helper()")
	f.Linef("return &wiretest.Message[%s]{", f.paramsType())
	f.Linef("Type: new(%s),", st.Name)
	if ports := st.Message.Ports; ports != nil {
		f.Linef("Ports: []uint8{%s},", describe.Ports(ports))
	}
	if st.Open {
		f.Linef("ReadsToEnd: true,")
	}
	if st.Normalizes {
		f.Linef("Normalizes: true,")
	}
	if len(f.sharing.placesWithin(st)) > 0 {
		f.Linef("AllowsSharing: true,")
	}
	var cases, externals []string
	st.Reach(func(inner *model.Struct) {
		if f.cases[inner] {
			cases = append(cases, "new("+inner.Name+")")
		}
		for _, field := range inner.Fields {
			if t, ok := field.Type.(*model.External); ok {
				externals = append(externals, "new("+f.externalType(t)+")")
			}
		}
	})
	f.typeList("Cases", cases)
	f.typeList("Externals", externals)
	f.vectors("Vectors", vectors)
	f.Linef("}\n}\n")
}

func (f *file) typeList(key string, values []string) {
	if values != nil {
		slices.Sort(values)
		f.Linef("%s: []any{%s},", key, strings.Join(slices.Compact(values), ", "))
	}
}

func (f *file) vectors(key string, vectors []*model.Vector) {
	if len(vectors) == 0 {
		return
	}
	f.Linef("%s: []wiretest.Vector[%s]{", key, f.paramsType())
	for _, v := range vectors {
		f.Linef("{")
		f.vector(v)
		f.Linef("},")
	}
	f.Linef("},")
}

func (f *file) vector(v *model.Vector) {
	if v.Source != "" {
		f.comment("Source: " + v.Source)
	}
	f.Linef("Name: %q,", v.Name)
	if v.Port != 0 {
		f.Linef("Port: %d,", v.Port)
	}
	if params := f.paramsLiteral(v.Params); params != "" {
		f.Linef("Params: %s,", params)
	}
	if !v.NoBytes {
		f.Linef("Hex: %q,", hex.EncodeToString(v.Bytes))
	}
	if v.Error == model.NoError {
		f.Linef("Value: &%s,", f.recordLiteral(v.Value))
	}
	if v.Error == model.NoError || v.NoBytes {
		f.Linef("JSON: %s,", stringLiteral(v.JSON))
	}
	f.vectorReadings(v)
	if len(v.ValidPrefixes) > 0 {
		f.Linef("ValidPrefixes: []int{%s},", strings.ReplaceAll(strings.Trim(fmt.Sprint(v.ValidPrefixes), "[]"), " ", ", "))
	}
	if v.Error != model.NoError {
		f.Linef("Err: %s,", qualify("meterwire."+errorSentinels[v.Error]))
	}
	if v.ErrorField != "" {
		f.Linef("Field: %q,", v.ErrorField)
	}
}

func stringLiteral(text string) string {
	if strconv.CanBackquote(text) && !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}
