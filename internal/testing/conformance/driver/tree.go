package driver

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Tree is a Go value without its types. Text is an integer, the bits of a float,
// a bool as 0 or 1, or the name of a union's case. Bytes and strings are Items.
// An absent optional field has no entry in Fields.
type Tree struct {
	Text   string
	Items  []Tree
	Fields map[string]Tree
}

func (t Tree) String() string {
	var text strings.Builder
	t.write(&text)
	return text.String()
}

func (t Tree) write(text *strings.Builder) {
	text.WriteString(t.Text)
	if len(t.Items) == 0 && len(t.Fields) == 0 {
		return
	}
	text.WriteByte('{')
	for _, item := range t.Items {
		item.write(text)
		text.WriteByte(' ')
	}
	for _, name := range slices.Sorted(maps.Keys(t.Fields)) {
		text.WriteString(name + ":")
		t.Fields[name].write(text)
		text.WriteByte(' ')
	}
	text.WriteByte('}')
}

func isOptional(v reflect.Value) bool {
	return v.Type().PkgPath() == "github.com/meterwire/meterwire" && strings.HasPrefix(v.Type().Name(), "Optional[")
}

// treeOf takes an addressable value. With whole set, it shows optional fields as
// the structs they are, and so what an absent one holds.
func treeOf(v reflect.Value, whole bool) Tree {
	var t Tree
	switch v.Kind() { //nolint:exhaustive // Generated structs hold few kinds.
	case reflect.Struct:
		t.Fields = map[string]Tree{}
		for i := range v.NumField() {
			if name, field := v.Type().Field(i).Name, v.Field(i); whole || !isOptional(field) {
				t.Fields[name] = treeOf(field, whole)
			} else if field.FieldByName("Present").Bool() {
				t.Fields[name] = treeOf(field.FieldByName("Value"), whole)
			}
		}
	case reflect.Interface:
		if !v.IsNil() {
			t = treeOf(v.Elem().Elem(), whole)
			t.Text = v.Elem().Elem().Type().Name()
		}
	case reflect.Array, reflect.Slice, reflect.String:
		for i := range v.Len() {
			t.Items = append(t.Items, treeOf(v.Index(i), whole))
		}
	case reflect.Bool:
		if t.Text = "0"; v.Bool() {
			t.Text = "1"
		}
	case reflect.Float32:
		// Value.Float would make a signalling NaN quiet.
		t.Text = strconv.FormatUint(uint64(math.Float32bits(*v.Addr().Interface().(*float32))), 10)
	case reflect.Float64:
		t.Text = strconv.FormatUint(math.Float64bits(v.Float()), 10)
	default:
		if v.CanInt() {
			t.Text = strconv.FormatInt(v.Int(), 10)
		} else {
			t.Text = strconv.FormatUint(v.Uint(), 10)
		}
	}
	return t
}

// fill is the reverse of treeOf, for a zero value.
func (s Spec) fill(v reflect.Value, t Tree) {
	signed, _ := strconv.ParseInt(t.Text, 10, 64)
	unsigned, _ := strconv.ParseUint(t.Text, 10, 64)
	switch v.Kind() { //nolint:exhaustive // Generated structs hold few kinds.
	case reflect.Struct:
		for name, value := range t.Fields {
			field := v.FieldByName(name)
			if isOptional(field) {
				field.FieldByName("Present").SetBool(true)
				field = field.FieldByName("Value")
			}
			s.fill(field, value)
		}
	case reflect.Interface:
		chosen := reflect.New(reflect.TypeOf(s[t.Text]))
		s.fill(chosen.Elem(), t)
		v.Set(chosen)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), len(t.Items), len(t.Items)))
		fallthrough
	case reflect.Array:
		for i, item := range t.Items {
			s.fill(v.Index(i), item)
		}
	case reflect.String:
		var text []byte
		s.fill(reflect.ValueOf(&text).Elem(), t)
		v.SetString(string(text))
	case reflect.Bool:
		v.SetBool(unsigned != 0)
	case reflect.Float32:
		*v.Addr().Interface().(*float32) = math.Float32frombits(uint32(unsigned))
	case reflect.Float64:
		v.SetFloat(math.Float64frombits(unsigned))
	default:
		if v.CanInt() {
			v.SetInt(signed)
		} else {
			v.SetUint(unsigned)
		}
		if treeOf(v, false).Text != t.Text {
			panic(t.Text + " does not fit a " + v.Type().String())
		}
	}
}
