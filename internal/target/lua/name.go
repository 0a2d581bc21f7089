package lua

import (
	"slices"
	"strings"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// reservedNames stop Wireshark from starting if a protocol has them, and a
// script cannot catch that. The dissector itself avoids other protocols' names.
var reservedNames = slices.Concat(
	// The words of display filters.
	strings.Fields(`all all_eq all_ne and any any_eq any_ne bitand bitwise_and contains eq false ge gt in inf
		le lt matches nan ne not or true xor`),
	// The groups of preferences that are not protocols.
	strings.Fields(`capture codecs console extcap gui nameres print protocols statistics`),
)

func plainName(spec *model.Spec) string {
	if spec.Prefix == "" {
		return strings.ToLower(spec.Package)
	}
	return strings.ToLower(spec.Package + "_" + spec.Prefix)
}

// protocolName starts the names of a spec's filter fields and preferences.
func protocolName(spec *model.Spec) string {
	name := plainName(spec)
	if len(name) < 2 || slices.Contains(reservedNames, name) {
		return "meterwire_" + name
	}
	return name
}
