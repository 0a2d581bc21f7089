package model

import (
	"slices"
	"strings"
)

// initialisms are written in capitals. A change here would rename users' fields, so the list is fixed.
var initialisms = []string{
	"ac", "adc", "adr", "bcc", "bcd", "ccitt", "cpu", "crc", "csq", "dc", "eui", "gps", "http", "iccid", "id", "imei", "imsi", "ip",
	"json", "led", "mac", "mv", "ota", "rf", "rssi", "sim", "snr", "tcp", "udp", "url", "usb", "utc", "uuid",
}

// unitSymbols keep their capitals. This list is fixed too.
var unitSymbols = map[string]string{"db": "DB", "dbm": "DBm", "kw": "KW", "kwh": "KWh", "mwh": "MWh"}

// CamelCase turns a snake_case name into the form that the names of types have.
func CamelCase(name string) string {
	var b strings.Builder
	for word := range strings.SplitSeq(name, "_") {
		switch {
		case slices.Contains(initialisms, strings.TrimRight(word, "0123456789")):
			b.WriteString(strings.ToUpper(word))
		case unitSymbols[word] != "":
			b.WriteString(unitSymbols[word])
		case word != "":
			b.WriteString(strings.ToUpper(word[:1]) + word[1:])
		}
	}
	return b.String()
}

// CamelName returns the field's name as a part of the name of a type written in place.
func (f *Field) CamelName() string {
	if f.GoName != "" {
		return f.GoName
	}
	return CamelCase(f.Name)
}

// Title returns "struct" or "message", and the name, for a diagnostic.
func (s *Struct) Title() string {
	if s.Message != nil {
		return "message " + s.Name
	}
	return "struct " + s.Name
}
