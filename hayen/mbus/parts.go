package mbus

import (
	"slices"

	"github.com/meterwire/meterwire/hayen/mbus/internal/wmbus"
)

// The headers as explain shows them. The generated codecs, which read them, do not
// say where a field is, and a program should not need the spec compiler for that.
// TestPartsAgreeWithTheSpecs holds them to the specs.
var (
	wiredParts = []part{
		{"start", 1, showNumber}, {"length", 1, showNumber}, {"length_again", 1, showNumber}, {"start_again", 1, showNumber},
		{"control", 1, showNumber}, {"address", 1, showNumber},
	}
	wiredTrailerParts = []part{{"checksum", 1, showNumber}, {"stop", 1, showNumber}}

	manufacturerPart = part{"manufacturer", 2, showManufacturer}
	idPart           = part{"id", 4, formatDigits}
	versionPart      = part{"version", 1, showNumber}
	mediumPart       = part{"medium", 1, showMedium}
	ciPart           = part{"ci", 1, showNumber}

	radioParts   = []part{{"length", 1, showNumber}, {"control", 1, showNumber}, manufacturerPart, idPart, versionPart, mediumPart}
	networkParts = []part{ciPart, {"information", 1, showNumber}}
	compactParts = []part{highFirst(part{"signature", 2, showBytes}), highFirst(part{"records_crc", 2, showBytes})}

	stateParts      = []part{{"access_number", 1, showNumber}, {"status", 1, showNumber}, {"configuration", 2, showNumber}}
	longHeaderParts = slices.Concat([]part{idPart, manufacturerPart, versionPart, mediumPart}, stateParts)
	headerParts     = map[byte][]part{
		ciShortHeader:   stateParts,
		ciLongHeader:    longHeaderParts,
		ciHighByteFirst: {highFirst(idPart), highFirst(manufacturerPart), versionPart, mediumPart, stateParts[0], stateParts[1], highFirst(stateParts[2])},
		ciFixedData:     {idPart, stateParts[0], stateParts[1], {"medium_and_units", 2, showBytes}},
	}
)

// highFirst shows a part with its bytes in the other order.
func highFirst(p part) part {
	return part{p.name, p.size, func(b []byte) string { return p.show(reversed(b)) }}
}

func sizeIf(present bool, size int) int {
	if !present {
		return 0
	}
	return size
}

func extendedLinkParts(ci byte) []part {
	return []part{
		ciPart, {"control", 1, showNumber}, stateParts[0],
		{"receiver", sizeIf(ci&2 != 0, 8), showBytes}, {"session", sizeIf(ci&1 != 0, 4), showNumber},
	}
}

func authenticationParts(h *wmbus.AuthenticationHeader) []part {
	return []part{
		ciPart, {"length", 1, showNumber}, {"control", 2, showNumber},
		{"message_control", sizeIf(h.HasMessageControl, 1), showNumber},
		{"key_information", sizeIf(h.HasKeyInformation, 2), showNumber},
		{"counter", sizeIf(h.HasCounter, 4), showNumber},
		{"mac", len(h.MAC.Value), showBytes},
		{"message_length", sizeIf(h.HasMessageLength, 2), showNumber},
	}
}
