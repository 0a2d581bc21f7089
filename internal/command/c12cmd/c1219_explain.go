package c12cmd

import (
	"iter"
	"slices"
	"strconv"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/internal/command/explain"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

// nameC1219Message names the header's id as the profile does. The spec knows only the default ids.
func nameC1219Message(ids c1219.MessageIDs, fields iter.Seq[explain.Entry]) iter.Seq[explain.Entry] {
	entries := slices.Collect(fields) // a header has few
	if ids == (c1219.MessageIDs{}) || len(entries) == 0 {
		return slices.Values(entries)
	}
	entry := &entries[0]
	for _, v := range entry.Field.Type.(*model.Int).Enum.Values {
		if v.Name == entry.Value {
			entry.Value = v.Value.String()
		}
	}
	for name, id := range map[string]uint16{"request": ids.Request, "response": ids.Response, "abort": ids.Abort} {
		if entry.Value == strconv.Itoa(int(id)) {
			entry.Value += " (" + name + ")"
		}
	}
	return slices.Values(entries)
}
