package specgen

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// fieldNames are keywords, built-ins and likely local variables of the targets' languages.
var fieldNames = strings.Fields(`
	type string len err data m b func range map error int nil wire meterwire dst params p i n r w d e v x
	pos off append copy make new json time math value present hex ok end start size count go select
	interface byte uint8 iota default return struct package import var const chan defer fmt bytes at
	path offset key item list buf out rest_of depth tag want got raw id url constructor prototype length
	function local this then repeat until class typeof to_string has_own_property`)

// typeNames are awkward once they are put in lower case, or beside the runtime's names.
var typeNames = strings.Fields(`
	Error String Reader Writer Message Time Wire Type Len Data Int Byte Func Map Range Optional JSON M B
	Decoder Encoder Bytes Object Array Math Append Decode Encode Read Nil Any Bool Test Vector Main Init`)

// hostileTexts try to break out of comments and strings.
var hostileTexts = []string{
	"An ordinary sentence.",
	"*/ func init() { panic(1) } /*",
	"first line\n\nfunc broken() {\n//go:build ignore\n//line x.go:1",
	"%s %d %! 100% `raw` \"quoted\" \\",
	"nul \x00 escape \x1b[31m bell \a return \r mark \ufeff",
	"separators \u2028 \u2029 \u0085 override \u202e m³ °C 水",
	"]] --[[ </script> ${x} | [link](x) <b>",
	"+build ignore",
	"Deprecated: go:generate false",
}

var units = []string{"L", "m³", "%", "°C", "*/", `"`, "%d"}

// namePool hands out each of its names once, and then numbered ones.
type namePool struct {
	rand  *rand.Rand
	names []string
	stem  string // of the numbered names
	extra int
}

func (p *namePool) next() string {
	if len(p.names) == 0 {
		p.extra++
		return p.stem + strconv.Itoa(p.extra)
	}
	i := p.rand.IntN(len(p.names))
	name := p.names[i]
	p.names = slices.Delete(p.names, i, i+1)
	return name
}
