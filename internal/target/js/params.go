package js

import (
	"slices"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// portIsGiven reports whether some, and whether all, calls set p from their port.
func (s *script) portIsGiven(p *model.Param) (some, all bool) {
	if p != s.spec.PortParam() {
		return false, false
	}
	some = slices.ContainsFunc(s.spec.Dispatches, func(d *model.Dispatch) bool { return d.ByPort })
	return some, !slices.ContainsFunc(s.spec.Dispatches, func(d *model.Dispatch) bool { return !d.ByPort })
}

// parameterTable returns the values that a user may change in the script.
func (s *script) parameterTable() string {
	var rows []string
	row := func(name, doc string, t *model.Int, value string) {
		if doc = comment(doc); t != nil && t.Enum != nil {
			doc += comment("One of " + commas(each(t.Enum.Values, func(v model.EnumValue) string { return v.Name })) + ".")
		}
		rows = append(rows, doc+key(name)+": "+value+",")
	}
	for _, p := range s.spec.Params {
		switch _, always := s.portIsGiven(p); {
		case always:
		case p.Type.Bool:
			row(p.Name, p.Doc, p.Type, "false")
		case p.Type.Enum != nil:
			row(p.Name, p.Doc, p.Type, quote(p.Type.Enum.Values[0].Name))
		default:
			row(p.Name, p.Doc, p.Type, "0")
		}
	}
	for _, setting := range s.spec.Settings {
		row(setting.Name, setting.Doc, setting.Type, "null")
	}
	if len(rows) == 0 {
		return ""
	}
	return "\n// What the packets do not say. Change these in the server's copy of the script;\n" +
		"// a device variable of the same name comes first.\n" +
		"var PARAMETERS = " + block("{", rows, "}") + ";\n"
}

// setParamsFunction returns the function that reads the parameters of layouts.
func (s *script) setParamsFunction() string {
	users := map[*model.Param][]string{}
	for _, d := range s.spec.Dispatches {
		for _, message := range d.Messages {
			for _, p := range message.CheckedParams {
				users[p] = append(users[p], quote(message.Name))
			}
		}
	}
	signature := "function setParams(input, port) {"
	rows := each(s.spec.Params, func(p *model.Param) string {
		value := s.paramValue(p)
		if users[p] != nil && p.Type.Enum == nil {
			signature = "function setParams(input, port, message) {"
			value = inRange(p.Name, p.Type, value, array(users[p]...)+".indexOf(message) < 0")
		}
		return key(p.Name) + ": " + value + ","
	})
	return "\n// The raw values of the parameters in this call.\nvar params;\n\n" +
		block(signature, []string{"params = " + block("{", rows, "};")}, "}\n")
}

// paramValue returns code that reads a parameter's raw value from the variables input and port.
func (s *script) paramValue(p *model.Param) string {
	switch some, all := s.portIsGiven(p); {
	case all:
		return "port"
	case some:
		return "port === undefined ? " + s.givenValue(p.Name, p.Type) + " : port"
	}
	return s.givenValue(p.Name, p.Type)
}

func (s *script) givenValue(name string, t *model.Int) string {
	values := t.Limits().Max.String()
	switch {
	case t.Bool:
		values = `{0: "false", 1: "true"}`
	case t.Enum != nil:
		values = s.enumName(t.Enum)
	}
	return call("parameter", "input", quote(name), values)
}

// inRange adds the check of a number's range, if it has one.
func inRange(name string, t *model.Int, value string, unless ...string) string {
	if t.Range == nil || t.Enum != nil || t.Bool {
		return value
	}
	return call("parameterIn", append([]string{quote(name), value, intervals(t, t.Range)}, unless...)...)
}

// settingValue returns code that gives null for a setting that is not set.
func (s *script) settingValue(setting *model.Setting) string {
	name := quote(setting.Name)
	value := call("decimalSetting", "input", name, float(setting.Min), float(setting.Max))
	if t := setting.Type; t != nil {
		value = inRange(setting.Name, t, s.givenValue(setting.Name, t))
	}
	return call("isSet", "input", name) + " ? " + value + " : null"
}
