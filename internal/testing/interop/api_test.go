package interop

import "testing"

// The calls that Go has no counterpart for.
func TestInputs(t *testing.T) {
	t.Parallel()
	const (
		interval = `"data":{"message":"Interval","fields":{"minutes":258}}`
		fine     = `"errors":[],"warnings":[]}`
	)
	counter := func(total, label string) string {
		return `{"data":{"message":"Counter","fields":{"total":` + total + `,"label":` + label + `}}}`
	}
	encode := func(input, want string) call { return call{function: "encodeDownlink", input: input, want: want} }
	decode := func(input, want string) call { return call{function: "decodeDownlink", input: input, want: want} }
	edges := suite{name: "edges", script: generate(t, loadFile(t, "testdata/edges.yaml")), calls: []call{
		encode(`{`+interval+`}`, `{"bytes":[2,1,10,3],"fPort":10,`+fine),
		encode(`{`+interval+`,"fPort":0}`, `{"bytes":[2,1,10,3],"fPort":10,`+fine),
		encode(`{`+interval+`,"fPort":11}`, `{"bytes":[2,1,11,3],"fPort":11,`+fine),
		encode(`{`+interval+`,"fPort":1}`, "unknown: edges.Interval.port: the message uses port 10 or 11, not 1"),
		encode(`{`+interval+`,"fPort":266}`, "range: edges.Interval.port: "),
		encode(`{`+interval+`,"variables":{"swap":"true","port":"7","other":"x"}}`, `{"bytes":[1,2,10,3],"fPort":10,`+fine),
		// CRC-8/SMBUS of 02 01, by long division.
		encode(`{`+interval+`,"variables":{"check":"crc"}}`, `{"bytes":[2,1,10,45],"fPort":10,`+fine),
		encode(`{`+interval+`,"variables":{"check":"toString"}}`, `range: edges.Interval.check: the parameter is "toString", want one of sum, crc`),
		encode(`{`+interval+`,"variables":{"constructor":""}}`, `range: edges.Interval.constructor: the parameter is "", want 0..4294967295`),
		encode(`null`, "json: edges.Downlink: have null, want an object"),
		encode(`{}`, "json: edges.Downlink: have nothing, want an object"),
		encode(`{"data":{"minutes":1}}`, "json: edges.Downlink.minutes: unknown key"),
		encode(`{"data":{"message":"Interval"}}`, "json: edges.Downlink.fields: missing key"),
		encode(`{"data":{"message":"constructor","fields":{}}}`, "unknown: edges.Downlink.message: want one of Interval, Counter"),
		encode(`{"data":{"message":"Interval","fields":{"__proto__":{"minutes":1}}}}`, "json: edges.Interval.__proto__: unknown key"),
		encode(`{"data":{"message":"Interval","fields":{"\u001b\u202e":1}}}`, `json: edges.Interval.\u001b\u202e: unknown key`),
		encode(counter(`9007199254740991`, `""`), `{"bytes":[0,31,255,255,255,255,255,255],"fPort":12,`+fine),
		encode(counter(`"9007199254740993"`, `""`), `{"bytes":[0,32,0,0,0,0,0,1],"fPort":12,`+fine),
		encode(counter(`9007199254740993`, `""`), "range: edges.Counter.total: 9007199254740992 is too large to be exact as a number"),

		decode(`{"bytes":[2,1,10,45],"fPort":10}`, "checksum: edges.Interval.sum at byte 3: have 0x2d, computed 0x3; it would match with check = crc"),
		decode(`{"bytes":[2,1,10,3]}`, "unknown: edges.Downlink.port at byte 0: no message uses port 0"),
		decode(`null`, "json: edges.Downlink: the input has no array of bytes"),
		decode(`{"bytes":"0201","fPort":10}`, "json: edges.Downlink: the input has no array of bytes"),
		decode(`{"bytes":[2,256],"fPort":10}`, "range: edges.Downlink at byte 1: "),
		decode(`{"bytes":[-1],"fPort":10}`, "range: edges.Downlink at byte 0: "),
		decode(`{"bytes":[1.5],"fPort":10}`, "range: edges.Downlink at byte 0: "),
		decode(`{"bytes":["1"],"fPort":10}`, "range: edges.Downlink at byte 0: "),
	}}
	uplinksOnly := suite{name: "volumeter", script: readFile(t, root+"/codecs/volumeter.js"), calls: []call{
		encode(`{}`, "unknown: volumeter.Downlink: the spec has no downlink messages"),
		decode(`{"bytes":[1]}`, "unknown: volumeter.Downlink: the spec has no downlink messages"),
	}}
	run(t, []suite{edges, uplinksOnly})
}
