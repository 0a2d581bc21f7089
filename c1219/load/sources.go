package load

import (
	"errors"
	"strconv"

	"github.com/meterwire/meterwire/c1219/readout"
	"github.com/meterwire/meterwire/internal/reading/exact"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

// Sources reads descriptions of a meter's values, for [readout.Options]. The name is for errors.
//
//	version: 1
//	sources:
//	  summation_0: {unit: Wh, channel: forward}
//	  source_3: {multiplier: 1.8}
func Sources(name string, src []byte) (map[string]readout.Source, error) {
	file, top, err := yamlfile.Parse(name, src, "sources")
	if err != nil {
		return nil, err
	}
	sources := map[string]readout.Source{}
	for _, entry := range top.Need("sources").Mapping().Entries {
		var source readout.Source
		keys := entry.Value.Mapping("unit", "channel", "multiplier")
		keys.Get("unit").Scalar(func(text string) error { source.Unit = text; return nil })
		keys.Get("channel").Scalar(func(text string) error { source.Channel = text; return nil })
		keys.Get("multiplier").Scalar(func(text string) (err error) {
			if source.Multiplier, err = strconv.ParseFloat(text, 64); err != nil || !exact.IsFactor(source.Multiplier) {
				source.Multiplier = 1 // the fault is reported here
				return errors.New("want a number above zero, such as 40 or 1.8")
			}
			return nil
		})
		if err := source.Validate(entry.Name); err != nil {
			entry.Key.Errorf("%v", err)
		}
		sources[entry.Name] = source
	}
	if err := file.Err(); err != nil {
		return nil, err
	}
	return sources, nil
}
