package syntax

import (
	"fmt"
	"maps"
)

// foreignKeys translates the keys that datasheets and other tools have for ours.
var foreignKeys = map[string]struct{ ours, example string }{
	"id":          {ours: "name"},
	"description": {ours: "doc"},
	"comment":     {ours: "doc"},
	"seq":         {ours: "fields"},
	"endianness":  {ours: "endian"},
	"byte_order":  {ours: "endian"},
	"length":      {ours: "size"},
	"len":         {ours: "size"},
	"contents":    {ours: "const"},
	"constant":    {ours: "const"},
	"when":        {ours: "if"},
	"condition":   {ours: "if"},
	"multiplier":  {ours: "scale"},
	"factor":      {ours: "scale"},
	"resolution":  {ours: "scale"},
	"payload":     {ours: "hex"},
	"bytes":       {ours: "hex"},
	"include":     {ours: "import"},
	"imports":     {ours: "import"},
	// To rename these and keep the value would be wrong.
	"divisor": {"scale", `"scale: 1/10" divides by 10`},
	"min":     {"range", `"range: 0..59" gives both ends`},
	"max":     {"range", `"range: 0..59" gives both ends`},
	"until":   {"while", `a list goes on "while: item.more", or ends at "terminator: ff"`},
	"repeat":  {"count", `a list has "count: N", or "total_size: rest" to reach to the end`},
}

// keyAdvice returns the end of a message about a key that is not among the known ones.
func (p *parser) keyAdvice(key string, known keys) string {
	switch foreign := foreignKeys[key]; {
	case known[foreign.ours] == nil:
		return p.Suggest(key, maps.Keys(known))
	case foreign.example != "":
		return "; " + foreign.example
	default:
		return fmt.Sprintf("; did you mean %q?", foreign.ours)
	}
}
