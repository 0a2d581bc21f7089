package wire

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/text/jsonscan"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// JSON is a parsed JSON value. Reading one never stops at a fault: the document
// keeps the first, and later reads give zero values.
type JSON struct {
	doc   *jsonDocument
	value jsonscan.Value
	kind  jsonscan.Kind
	// last is the ID of the member last asked for, or 0. Keys mostly come in order.
	last int
	// tag is the ID of the member that [JSON.Case] has taken, or 0.
	tag int
}

// jsonDocument holds all the memory of one reading, to be used again by the next.
type jsonDocument struct {
	parser  jsonscan.Parser
	first   *Fault
	values  []JSON  // by ID; filled when handed out
	missing JSON    // stands in for a key that is not there
	items   []*JSON // what [JSON.Items] returns parts of
	seen    []bool
}

var jsonDocuments = sync.Pool{New: func() any { return new(jsonDocument) }}

// ReadJSON parses data and hands it to read, which must not keep it. It returns
// the first fault.
func ReadJSON(data []byte, read func(*JSON)) *Fault {
	doc := jsonDocuments.Get().(*jsonDocument)
	defer doc.release()
	root, err := doc.parser.Parse(data)
	if err != nil {
		return newFault(meterwire.ErrJSON, NoOffset, "%v", err)
	}
	doc.first, doc.items, doc.missing = nil, doc.items[:0], JSON{doc: doc}
	doc.values = Extend(doc.values[:0], doc.parser.Count())
	read(doc.wrap(root))
	return doc.first
}

func (d *jsonDocument) release() {
	if d.parser.Release() {
		jsonDocuments.Put(d)
	}
}

func (d *jsonDocument) wrap(value jsonscan.Value) *JSON {
	j := &d.values[value.ID()]
	if j.doc == nil { // the same for every text
		j.doc, j.value = d, value
	}
	j.kind, j.last, j.tag = value.Kind(), 0, 0
	return j
}

// Fail records a fault in this value, unless the document already has one.
// It does nothing if fault is nil.
func (j *JSON) Fail(fault *Fault) {
	if fault != nil && j.doc.first == nil {
		j.doc.first = j.locate(fault)
	}
}

// locate puts the value's path before the fault's.
func (j *JSON) locate(fault *Fault) *Fault {
	// A calendar time given as a string has no keys for a path to name.
	if j.IsString() && fault.path != "" {
		fault.reason, fault.path = fmt.Sprintf("%+q does not fit: %s %s", j.excerpt(), fault.path, fault.reason), ""
	}
	for at := j.value; at.Parent().Exists(); at = at.Parent() {
		if at.Parent().Kind() == jsonscan.Array {
			fault.In("[]", at.Index())
		} else {
			quoted := strconv.QuoteToASCII(clip(string(at.Key())))
			fault.In(quoted[1 : len(quoted)-1])
		}
	}
	return fault
}

// excerpt returns the text of a scalar for an error.
func (j *JSON) excerpt() string { return clip(string(j.value.Text())) }

// clip shortens a user's text for an error. It copies, so that text can stay on the stack.
func clip(text string) string { return strings.Clone(printable.Clip(text, 64)) }
