package check_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func selectorText(s *model.Selector) string {
	if s.Message != nil {
		return s.Message.Name
	}
	branches := make([]string, len(s.Branches))
	for i, b := range s.Branches {
		branches[i] = b.Values.String() + ": " + selectorText(b.Next)
	}
	return fmt.Sprintf("%d+%d&%x{%s}", s.Offset, s.Size, s.Mask, strings.Join(branches, "; "))
}

func TestMessagesAreToldApartByValuesAndThenByLength(t *testing.T) {
	spec, diags := check.Source("s.yaml", []byte(header+`messages:
  Set: {direction: uplink, fields: [{bits: u16, endian: little, fields: [{name: kind, at: 4-11, supported: [2..3, 9], sentinel: 255}]}]}
  Short: {direction: uplink, fields: [&one {bits: u16, endian: little, fields: [{name: kind, at: 4-11, const: 0x41}]}]}
  Long: {direction: uplink, min_size: 5, fields: [*one, {name: data, type: bytes, size: rest}]}
`))
	if spec == nil {
		t.Fatal(diags)
	}
	const want = "0+2&ff0{32..48, 144, 4080: Set; 1040: 0+0&0{2: Short; 5..2147483647: Long}}"
	if got := selectorText(spec.Dispatches[0].Routes[0].Selector); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestManyStructsMayContainEachOther(t *testing.T) {
	spec, diags := check.Source("s.yaml", []byte(header+"structs:\n End: {fields: []}\n"+each(1000, " C%[1]d: {fields: [{name: v, type: V}]}\n")+
		"messages: {V: {fields: [{name: t, type: u16}, {name: v, switch: t, cases: {"+each(1000, "%[1]d: C%[1]d, ")+"1000: End}}]}}\n"))
	if spec == nil {
		t.Fatal(diags)
	}
	if last := spec.Structs[1000]; last.MinSize != 2 || !last.Recursive {
		t.Errorf("%s takes at least %d bytes, want 2", last.Name, last.MinSize)
	}
}
