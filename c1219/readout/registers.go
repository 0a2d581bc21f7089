package readout

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/meter"
	"github.com/meterwire/meterwire/c1219/tables"
)

// register is one value of table 23 or 28.
type register struct {
	series
	number *tables.Number
	at     time.Time
}

func (r *reader) readRegisters() {
	if !r.config.Has(registersTable) && !r.config.Has(presentValuesTable) {
		r.lackRegisters(fmt.Errorf("%v lists neither %v nor %v", configTable, registersTable, presentValuesTable))
		return
	}
	var counts tables.RegisterCounts
	countsTable, err := r.loadCounts(registerCountsTable, fixedLayout{&counts})
	if err != nil {
		r.lackRegisters(fmt.Errorf("the layout of %v and %v is not known: %w", registersTable, presentValuesTable, err))
		return
	}
	params := r.params.WithRegisters(&counts)
	var all []register
	if counts.Summations > 0 || counts.Demands > 0 {
		all = r.storedRegisters(params, countsTable)
	}
	if counts.PresentDemands > 0 || counts.PresentValues > 0 {
		all = append(all, r.presentRegisters(params, countsTable)...)
	}
	list := make([]*series, len(all))
	for i := range all {
		list[i] = &all[i].series
	}
	r.settle(list)
	for _, reg := range all {
		r.emit(reg.series, reg.number, reg.at)
	}
	if len(all) == 0 && len(r.faults) == 0 {
		r.lackRegisters(fmt.Errorf("neither %v nor %v holds a value", registersTable, presentValuesTable))
	}
}

// lackRegisters reports that there are none, which is no fault if the load profile is what is wanted.
func (r *reader) lackRegisters(err error) {
	if r.LoadProfile && !errors.As(err, new(*MismatchError)) {
		r.warnf("there are no registers: %v", err)
		return
	}
	r.fail(fmt.Errorf("there are no registers: %w", err))
}

// loadValues reads table 23 or 28. A meter need not have both, and a file need not hold both.
func (r *reader) loadValues(table meter.Table, into layout, params tables.Params, countsTable meter.Table) bool {
	err := r.load(table, into, params, countsTable)
	switch {
	case errors.Is(err, errNotListed):
	case errors.Is(err, ErrNoTable):
		r.warnf("%v", err)
	default:
		r.fail(err)
	}
	return err == nil
}

func (r *reader) storedRegisters(params tables.Params, countsTable meter.Table) []register {
	var table tables.Registers
	if !r.loadValues(registersTable, &table, params, countsTable) {
		return nil
	}
	var selected tables.RegisterSelection
	var lack string
	if err := r.load(registerSelectionTable, &selected, params, countsTable); err != nil {
		selected, lack = tables.RegisterSelection{}, r.lackOf(registerSelectionTable, err)
	}
	for _, demand := range selected.CoincidentDemands {
		if demand >= params.DemandCount {
			r.fail(mismatchf(registerSelectionTable, countsTable, "a coincident value goes with demand %d, and there are only %d", demand, params.DemandCount))
		}
	}
	all := r.blockRegisters(&table.Total, "", &selected, lack)
	for i := range table.Tiers {
		all = append(all, r.blockRegisters(&table.Tiers[i], "tier_"+strconv.Itoa(i+1), &selected, lack)...)
	}
	return all
}

func (r *reader) blockRegisters(block *tables.RegisterBlock, tier string, selected *tables.RegisterSelection, lack string) (all []register) {
	seriesAt := func(place string, sources []uint8, index int, as role) series {
		return r.seriesOf(r.meaningOf(selection{place, registerSelectionTable, sources, lack}, index), as).marked(tier)
	}
	for i := range block.Summations {
		all = append(all, register{seriesAt("summation", selected.Summations, i, asTotal), &block.Summations[i], r.clock.now})
	}
	for i := range block.Demands {
		extreme := "extreme"
		if i < len(selected.IsMaximum) {
			extreme = map[bool]string{true: "max", false: "min"}[selected.IsMaximum[i]]
		}
		all = append(all, r.demandRegisters(&block.Demands[i], seriesAt("demand", selected.Demands, i, asDemand), extreme)...)
	}
	for i, coincident := range block.Coincidents {
		s, demand, word := seriesAt("coincident", selected.Coincidents, i, asPresent), new(tables.Demand), "coincident"
		if i < len(selected.CoincidentDemands) && int(selected.CoincidentDemands[i]) < len(block.Demands) {
			demand, word = &block.Demands[selected.CoincidentDemands[i]], fmt.Sprint("at_demand_", selected.CoincidentDemands[i])
		}
		for n := range coincident.Values {
			all = append(all, register{s.marked(word).marked(occurrence(n)), &coincident.Values[n], r.demandTime(demand, n)})
		}
	}
	return all
}

func (r *reader) demandRegisters(demand *tables.Demand, s series, extreme string) (all []register) {
	for n := range demand.Values {
		value := s.marked(extreme)
		if extreme == "max" && s.measure.isPower() {
			value.Auxiliary = s.Auxiliary // the highest demand is the one that is billed
		}
		all = append(all, register{value.marked(occurrence(n)), &demand.Values[n], r.demandTime(demand, n)})
	}
	s.Kind = meterwire.KindTotal
	if demand.Cumulative.Present {
		all = append(all, register{s.marked("cumulative"), &demand.Cumulative.Value, r.clock.now})
	}
	if demand.Continuous.Present {
		all = append(all, register{s.marked("continuous_cumulative"), &demand.Continuous.Value, r.clock.now})
	}
	return all
}

func occurrence(index int) string {
	if index == 0 {
		return ""
	}
	return "occurrence_" + strconv.Itoa(index+1)
}

func (r *reader) presentRegisters(params tables.Params, countsTable meter.Table) (all []register) {
	var table tables.PresentValues
	if !r.loadValues(presentValuesTable, &table, params, countsTable) {
		return nil
	}
	var selected tables.PresentSelection
	var lack string
	if err := r.load(presentSelectionTable, &selected, params, countsTable); err != nil {
		selected, lack = tables.PresentSelection{}, r.lackOf(presentSelectionTable, err)
	}
	for i := range table.Demands {
		m := r.meaningOf(selection{"present_demand", presentSelectionTable, selected.Demands, lack}, i)
		all = append(all, register{r.seriesOf(m, asDemand).marked("present"), &table.Demands[i].Demand, r.clock.now})
	}
	for i := range table.Values {
		m := r.meaningOf(selection{"present_value", presentSelectionTable, selected.Values, lack}, i)
		s := r.seriesOf(m, asPresent)
		if m.reason == "" && m.form == averaged {
			s = s.marked("present")
		}
		all = append(all, register{s, &table.Values[i], r.clock.now})
	}
	return all
}
