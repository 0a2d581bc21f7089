// Package check turns the text of a spec into a model, or says what is wrong with it.
//
// The work is a list of named passes. Each reports every fault that it finds and
// marks the struct concerned, so that later passes keep quiet about its effects.
package check

import (
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/diag"
)

// The limits of a spec. They keep checks, generated code and Go values small.
const (
	// maxExtent bounds a constant size or count.
	maxExtent = 1 << 16
	// maxFields bounds the fields of a struct, with those of nested structs.
	maxFields = 10_000
	// maxFootprint bounds a struct's bytes with all its arrays and optional fields.
	maxFootprint = 1 << 20
	maxNesting   = 64
	maxCases     = 4096
	// maxTagOffset is how far into a packet dispatch looks for constants.
	maxTagOffset = 256
	maxPacket    = 1 << 30
)

// Rule reports what a target cannot accept. So that all faults show at once, it
// runs on a spec with errors too, from which the faulty fields are missing.
type Rule func(*model.Spec) diag.List

// Source is [File] for a spec that imports nothing.
func Source(file string, src []byte, rules ...Rule) (*model.Spec, diag.List) {
	return File(file, src, nil, rules...)
}

// File checks a spec, but not whether its vectors are true. The model is nil if there are errors.
func File(file string, src []byte, imports syntax.Importer, rules ...Rule) (*model.Spec, diag.List) {
	tree, diags := syntax.Parse(file, src, imports)
	if tree == nil {
		return nil, diags
	}
	c := &checker{
		Reporter:     syntax.Reporter{List: diags},
		file:         tree,
		spec:         &model.Spec{Pos: tree.Pos, Doc: tree.Doc},
		enums:        map[string]*model.Enum{},
		valuesByName: map[*model.Enum]map[string]*model.EnumValue{},
		params:       map[string]*model.Param{},
		settings:     map[string]*model.Setting{},
		named:        map[string]*model.Struct{},
		structs:      map[*model.Struct]*structInfo{},
		written:      map[*model.Field]*syntax.Field{},
	}
	for _, pass := range []func(){
		c.declarePackage,
		c.declareEnums,
		c.declareParams,
		c.declareStructs,
		c.eachStruct(c.resolveExpressions),
		c.eachStruct(c.resolveValidity),
		c.eachStruct(c.checkArgs),
		c.eachStruct(c.resolveChecksums),
		c.eachStruct(c.findFills),
		c.eachStruct(c.checkRawKeys),
		c.eachStruct(c.checkNestedReferences),
		c.layOut,
		c.eachStruct(c.checkMessage),
		c.eachStruct(c.listCheckedParams),
		c.buildDispatches,
		c.spanEnums,
		c.checkStructNames,
		c.checkMeaning,
		func() {
			for _, rule := range rules {
				c.List = append(c.List, rule(c.spec)...)
			}
		},
		c.declareVectors,
		c.warn,
	} {
		pass()
	}
	if c.HasErrors() {
		return nil, c.List
	}
	return c.spec, c.List
}

type checker struct {
	syntax.Reporter
	file *syntax.File
	spec *model.Spec

	// A name that maps to nil was declared with a fault.
	enums    map[string]*model.Enum
	params   map[string]*model.Param
	named    map[string]*model.Struct
	settings map[string]*model.Setting

	valuesByName map[*model.Enum]map[string]*model.EnumValue
	// doubts are the warnings found before it is known whether there are errors.
	doubts diag.List

	structs map[*model.Struct]*structInfo
	// written holds the source of each field that has one.
	written map[*model.Field]*syntax.Field
}

// structInfo is what the passes know about a struct beyond its model.
type structInfo struct {
	// members holds the fields by name; nil for one that has a fault.
	members map[string]*model.Field
	// place numbers fields and members in wire order.
	place map[*model.Field]int
	// faulty means that an error has been reported in the struct or in one that it holds.
	faulty bool
	// lostName means that a field whose name is not known has been dropped.
	lostName bool

	// args holds the parameters that the struct lists; nil for one that has a fault.
	args map[string]*model.Param
	// outer is the place of a struct that is written in place, and outerNames what it takes from there.
	outer      *scope
	outerNames map[string]*model.Param
	calendar   *syntax.Calendar
	meaning    syntax.Meaning

	fields, footprint, nesting int
	emptyValues                int64
}

// eachStruct makes a pass from a check of one struct.
func (c *checker) eachStruct(check func(*model.Struct)) func() {
	return func() {
		for _, st := range c.spec.Structs {
			c.within(st, func() { check(st) })
		}
	}
}

// within marks st as faulty if check reports anything.
func (c *checker) within(st *model.Struct, check func()) {
	if !c.succeeds(check) {
		c.structs[st].faulty = true
	}
}

// succeeds reports whether check ran without a diagnostic.
func (c *checker) succeeds(check func()) bool {
	before := len(c.List)
	check()
	return len(c.List) == before
}
