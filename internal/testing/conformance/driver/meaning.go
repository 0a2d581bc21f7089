package driver

import (
	"encoding/json"
	"reflect"
	"time"

	"github.com/meterwire/meterwire"
)

// Device is the device of all readings.
const Device = "device"

// Meaning is what a decoded packet's computed fields and readings need.
type Meaning struct {
	ReceivedAt time.Time
	// Settings has those that are set, by their Go names.
	Settings map[string]float64
	// Computed has the methods that give computed fields, by the name of their struct.
	Computed map[string][]string
}

// ReadingTexts returns the JSON form of each reading.
func ReadingTexts(readings []meterwire.Reading) (texts []string) {
	for _, r := range readings {
		text, err := r.AppendJSON(nil)
		if err != nil {
			text = []byte(err.Error())
		}
		texts = append(texts, string(text))
	}
	return texts
}

// readingParams returns a value of a spec's ReadingParams type.
func (r *run) readingParams(t reflect.Type) reflect.Value {
	p := reflect.New(t).Elem()
	for i := range p.NumField() {
		name, field := t.Field(i).Name, p.Field(i)
		value, isSet := r.Meaning.Settings[name]
		switch {
		case name == "Device":
			field.SetString(Device)
		case name == "ReceivedAt":
			field.Set(reflect.ValueOf(r.Meaning.ReceivedAt))
		case !isOptional(field):
			r.spec.fill(field, r.Params.Fields[name])
		case isSet:
			field.FieldByName("Present").SetBool(true)
			if inner := field.FieldByName("Value"); inner.Kind() == reflect.Bool {
				inner.SetBool(value != 0)
			} else {
				inner.Set(reflect.ValueOf(value).Convert(inner.Type()))
			}
		}
	}
	return p
}

// callMeaning gives a method an empty list to append to and the parameters, if it takes them.
func (r *run) callMeaning(method reflect.Value) []reflect.Value {
	args := make([]reflect.Value, method.Type().NumIn())
	for i := range args {
		if t := method.Type().In(i); t.Kind() == reflect.Slice {
			args[i] = reflect.MakeSlice(t, 0, 0)
		} else {
			args[i] = r.readingParams(t)
		}
	}
	return method.Call(args)
}

func (r *run) readings(message reflect.Value) {
	if method := message.MethodByName("AppendReadings"); method.IsValid() {
		results := r.callMeaning(method)
		r.out.Readings, r.out.ReadingsErr = ReadingTexts(results[0].Interface().([]meterwire.Reading)), faultIn(results)
	}
}

// computed records the computed fields of a struct among the getters, as JSON.
func (r *run) computed(v reflect.Value, path string) {
	for _, name := range r.Meaning.Computed[v.Type().Name()] {
		var value any
		if results := r.callMeaning(v.Addr().MethodByName(name)); len(results) == 1 || results[1].Bool() {
			value = plain(results[0])
		}
		text, err := json.Marshal(value)
		r.require(err == nil, "%s.%s: %v", path, name, err)
		r.out.Getters[path+"."+name+"()"] = string(text)
	}
}

// plain turns absent items into nil.
func plain(v reflect.Value) any {
	switch {
	case v.Kind() == reflect.Slice:
		items := []any{}
		for i := range v.Len() {
			items = append(items, plain(v.Index(i)))
		}
		return items
	case !isOptional(v):
		return v.Interface()
	case v.FieldByName("Present").Bool():
		return v.FieldByName("Value").Interface()
	}
	return nil
}
