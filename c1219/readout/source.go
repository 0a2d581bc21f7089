package readout

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
	"github.com/meterwire/meterwire/internal/reading/exact"
)

// Source describes one of a meter's values, where its tables do not or are wrong.
type Source struct {
	// Unit is that of the stored number: Wh, varh, VAh, W, var, VA, V, A or Hz, each
	// also with m, k or M in front, or PF for a power factor. If it is given, tables 12
	// and 16 are not asked about the source.
	Unit string
	// Channel is such as forward, reverse or phase_a, and replaces what table 12 says.
	Channel string
	// Multiplier, if not 0, is applied to the stored number, and stands for any
	// constants that the meter has not applied.
	Multiplier float64
}

var sourceName = regexp.MustCompile(`^(source|summation|demand|coincident|present_demand|present_value|set_[1-4]_(channel|end_reading))_(0|[1-9][0-9]{0,2})$`)

// Validate checks s, and the name under which it is given.
func (s Source) Validate(name string) error {
	_, knownUnit := parseUnit(s.Unit)
	switch {
	case !sourceName.MatchString(name):
		return fmt.Errorf("%q is not the name of a value: want one such as source_3, summation_0, demand_0, present_value_7 or set_1_channel_0", name)
	case s.Unit != "" && !knownUnit:
		return fmt.Errorf("%s: unknown unit %q: want Wh, varh, VAh, W, var, VA, V, A or Hz, perhaps after m, k or M; or PF", name, s.Unit)
	case s.Multiplier != 0 && !exact.IsFactor(s.Multiplier):
		return fmt.Errorf("%s: the multiplier %v is not a usable number above 0", name, s.Multiplier)
	case s == Source{}:
		return fmt.Errorf("%s: give a unit, a channel or a multiplier", name)
	}
	return nil
}

// selection is a list of sources in a table, one for each value in another.
type selection struct {
	place   string // what such a value is called
	table   meter.Table
	sources []uint8
	// lack says why there are no sources.
	lack string
}

// meaning is what the numbers of a source stand for.
type meaning struct {
	name string
	unit
	// reason is set if the numbers stay raw.
	reason string
}

// meaningOf asks the caller's descriptions, and then the meter's tables.
func (r *reader) meaningOf(from selection, index int) meaning {
	m := meaning{name: from.place + "_" + strconv.Itoa(index)}
	given, described := r.Sources[m.name]
	if index < len(from.sources) && !described {
		m.name = "source_" + strconv.Itoa(int(from.sources[index]))
		given = r.Sources[m.name]
	}
	r.usedSources[m.name] = true

	switch {
	case given.Unit != "":
		m.unit, _ = parseUnit(given.Unit)
	case index >= len(from.sources):
		m.reason = from.lack
	default:
		var link tables.SourceLink
		m.unit, link, m.reason = r.lookUp(from.table, int(from.sources[index]))
		if m.reason == "" && given.Multiplier == 0 {
			given.Multiplier, m.reason = r.constantsOf(m.unit, link)
		}
	}
	if m.reason == "" {
		m.channel = cmp.Or(given.Channel, m.channel)
		m.factor = m.factor.Mul(exact.Float(cmp.Or(given.Multiplier, 1), 64))
	}
	return m
}

// constantsOf returns what stands for a source's entry in table 15, or why nothing does.
func (r *reader) constantsOf(u unit, link tables.SourceLink) (multiplier float64, reason string) {
	switch {
	case link.EngineeringUnits && !link.ConstantsPending:
		return 1, ""
	case r.Multiplier != 0 && u.measure.isPower() && (link.EngineeringUnits || u.form.isEnergy()):
		// A transformer's ratio is the same for energy and power, but the worth of a pulse is not.
		r.usedMultiplier = true
		return r.Multiplier, ""
	case link.ConstantsPending:
		return 0, "ST16 says that the constants of ST15 are still to be applied, and their layout is not public; give a multiplier"
	}
	return 0, "ST16 says that it counts pulses; give a multiplier"
}

// catalog is what tables 12 and 16 say of the sources.
type catalog struct {
	links []tables.SourceLink
	units []tables.Unit
	// lack says why they say nothing.
	lack string
}

func (r *reader) loadCatalog() *catalog {
	if model := r.config.Format.SourceModel(); model != 0 {
		return &catalog{lack: fmt.Sprintf("ST0 gives source model %d, which no public source describes", model)}
	}
	for _, table := range []meter.Table{unitsTable, linksTable} {
		if !r.config.Has(table) {
			return &catalog{lack: r.lackOf(table, errNotListed)}
		}
	}
	var (
		counts tables.SourceCounts
		links  tables.SourceLinks
		units  tables.Units
	)
	countsTable, err := r.loadCounts(sourceCountsTable, fixedLayout{&counts})
	if err != nil {
		return &catalog{lack: r.lackOf(countsTable, err)}
	}
	params := r.params.WithSources(&counts)
	if err := r.load(linksTable, &links, params, countsTable); err != nil {
		return &catalog{lack: r.lackOf(linksTable, err)}
	}
	if err := r.load(unitsTable, &units, params, countsTable); err != nil {
		return &catalog{lack: r.lackOf(unitsTable, err)}
	}
	return &catalog{links: links.Sources, units: units.Units}
}

// lackOf words why a table that gives meaning is of no help. Only its absence is no fault.
func (r *reader) lackOf(table meter.Table, err error) string {
	if isAbsent(err) {
		return fmt.Sprintf("there is no %v to say what it is; give its unit", table)
	}
	r.fail(err)
	return fmt.Sprintf("%v could not be read", table)
}

// lookUp returns the unit of a source that a table selects, or why it has none.
func (r *reader) lookUp(selectedIn meter.Table, source int) (u unit, link tables.SourceLink, reason string) {
	if r.catalog == nil {
		r.catalog = r.loadCatalog()
	}
	c := r.catalog
	if c.lack != "" {
		return u, link, c.lack
	}
	if source >= len(c.links) {
		r.fail(mismatchf(selectedIn, linksTable, "it selects source %d, and there are only %d", source, len(c.links)))
		return u, link, "it is past the end of ST16"
	}
	if link = c.links[source]; !link.HasUnit {
		return u, link, "ST16 gives it no entry in ST12; give its unit"
	}
	entry := len(slices.DeleteFunc(slices.Clone(c.links[:source]), func(earlier tables.SourceLink) bool { return !earlier.HasUnit }))
	if entry >= len(c.units) {
		r.fail(mismatchf(linksTable, unitsTable, "source %d has unit entry %d, and there are only %d", source, entry, len(c.units)))
		return u, link, "its entry is past the end of ST12"
	}
	u, reason = unitOf(&c.units[entry])
	return u, link, reason
}
