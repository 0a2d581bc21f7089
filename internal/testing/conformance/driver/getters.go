package driver

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"time"
)

// NoValue stands for a getter whose second result is false.
const NoValue = "none"

// SpecialSuffix makes the name of the method that gives the name of a special value.
const SpecialSuffix = "Special"

// getters records the result of every getter in a value, but not those of absent
// fields. A number is an exact fraction, and a time is in RFC 3339.
func (r *run) getters(v reflect.Value, path string) {
	switch {
	case v.Kind() == reflect.Interface:
		r.getters(v.Elem().Elem(), path)
	case v.Kind() == reflect.Array || v.Kind() == reflect.Slice:
		for i := range v.Len() {
			r.getters(v.Index(i), fmt.Sprintf("%s[%d]", path, i))
		}
	case v.Kind() == reflect.Struct:
		r.computed(v, path)
		// Only a calendar has Time without TimeRaw, unless that is a computed field.
		if _, isField := v.Type().FieldByName("TimeRaw"); !isField && !slices.Contains(r.Meaning.Computed[v.Type().Name()], "Time") && v.Addr().MethodByName("Time").IsValid() {
			r.out.Getters[path] = result(v.Addr().MethodByName("Time").Call(nil))
		}
		for i := range v.NumField() {
			r.fieldGetters(v, v.Type().Field(i).Name, path)
		}
	}
}

func (r *run) fieldGetters(parent reflect.Value, name, path string) {
	field, path := parent.FieldByName(name), path+"."+name
	name, isRaw := strings.CutSuffix(name, "Raw")
	getter := parent.Addr().MethodByName(name)
	hasGetter := isRaw && getter.IsValid()
	if isOptional(field) {
		if !field.FieldByName("Present").Bool() {
			if hasGetter && getter.Type().NumIn() == 0 {
				r.require(result(getter.Call(nil)) == NoValue, "%s is absent but its getter has a value", path)
			}
			return
		}
		field = field.FieldByName("Value")
	}
	setter, special := parent.Addr().MethodByName("Set"+name), parent.Addr().MethodByName(name+SpecialSuffix)
	switch {
	case !hasGetter:
		r.getters(field, path)
	case getter.Type().NumIn() == 0:
		r.getAndSet(field, getter, special, setter, nil, path)
	default:
		for i := range field.Len() {
			r.getAndSet(field.Index(i), getter, special, setter, []reflect.Value{reflect.ValueOf(i)}, fmt.Sprintf("%s[%d]", path, i))
		}
	}
}

// getAndSet also checks that the setter takes what the getter gives back to the same raw value.
func (r *run) getAndSet(raw, getter, special, setter reflect.Value, index []reflect.Value, path string) {
	results := getter.Call(index)
	r.out.Getters[path] = result(results)
	if special.IsValid() {
		r.out.Getters[path+SpecialSuffix] = special.Call(index)[0].String()
	}
	before := treeOf(raw, false).Text
	const digitsThatAFloatKeeps = 14
	if !setter.IsValid() || r.Lossy[path] || r.out.Getters[path] == NoValue || results[0].CanFloat() && len(before) > digitsThatAFloatKeeps {
		return
	}
	raw.SetZero()
	fault := faultIn(setter.Call(append(index, results[0])))
	after := treeOf(raw, false).Text
	r.require(fault == Fault{} && after == before, "setting %s to its own %v turns %s into %s: %+v", path, results[0], before, after, fault)
}

// FloatText is how the result of a getter that gives a float is recorded.
func FloatText(value float64) string {
	if exact := new(big.Rat).SetFloat64(value); exact != nil {
		return "float " + exact.RatString()
	}
	return fmt.Sprint(value)
}

func result(results []reflect.Value) string {
	if len(results) == 2 && !results[1].Bool() {
		return NoValue
	}
	switch value := results[0].Interface().(type) {
	case time.Time:
		return value.Format(time.RFC3339Nano)
	case float32:
		return FloatText(float64(value))
	case float64:
		return FloatText(value)
	}
	return treeOf(results[0], false).Text
}
