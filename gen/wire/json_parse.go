package wire

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/meterwire/meterwire"
)

// maxJSONDepth bounds the parser's stack, far above what a recursive struct can need.
const maxJSONDepth = 1000

type jsonKind string

const (
	jsonNull   jsonKind = "null"
	jsonBool   jsonKind = "a boolean"
	jsonNumber jsonKind = "a number"
	jsonString jsonKind = "a string"
	jsonArray  jsonKind = "an array"
	jsonObject jsonKind = "an object"
)

// JSON is a parsed JSON value. Reading one never stops at a fault: the document
// keeps the first, and later reads give zero values.
type JSON struct {
	kind    jsonKind
	text    string  // of a scalar
	raw     []byte  // the value as it was written
	members []*JSON // of an array or object

	parent *JSON
	key    string // in the parent, if that is an object
	index  int    // in the parent, if that is an array
	first  **Fault
}

// ReadJSON parses data and hands it to read. It returns the first fault.
func ReadJSON(data []byte, read func(*JSON)) *Fault {
	var first *Fault
	if err := checkJSONText(data); err != nil {
		return newFault(meterwire.ErrJSON, NoOffset, "%v", err)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	root := &JSON{first: &first}
	if err := root.parse(decoder, data, 0); err != nil {
		return newFault(meterwire.ErrJSON, NoOffset, "%v", err)
	}
	read(root)
	return first
}

// checkJSONText also refuses what encoding/json would silently turn into U+FFFD.
func checkJSONText(data []byte) error {
	if !utf8.Valid(data) {
		return errors.New("the text is not UTF-8")
	}
	if !json.Valid(data) {
		return json.Unmarshal(data, new(json.RawMessage))
	}
	escaped := func(at int) rune {
		if !bytes.HasPrefix(data[at:], []byte(`\u`)) {
			return 0
		}
		r, _ := strconv.ParseUint(string(data[at+2:at+6]), 16, 16) // json.Valid has seen the digits
		return rune(r)
	}
	for at := 0; at < len(data); at++ {
		if data[at] != '\\' {
			continue
		}
		if r := escaped(at); utf16.IsSurrogate(r) {
			if utf16.DecodeRune(r, escaped(at+6)) == utf8.RuneError {
				return fmt.Errorf(`\u%04x is half of a surrogate pair`, r)
			}
			at += 6
		}
		at++
	}
	return nil
}

func (j *JSON) parse(decoder *json.Decoder, data []byte, depth int) error {
	start := decoder.InputOffset()
	token, err := decoder.Token()
	switch token := token.(type) {
	case nil:
		j.kind = jsonNull
	case bool:
		j.kind, j.text = jsonBool, strconv.FormatBool(token)
	case json.Number:
		j.kind, j.text = jsonNumber, string(token)
	case string:
		j.kind, j.text = jsonString, token
	case json.Delim:
		j.kind = If(token == '{', jsonObject, jsonArray)
		err = j.parseMembers(decoder, data, depth+1)
	}
	j.raw = bytes.TrimLeft(data[start:decoder.InputOffset()], " \t\r\n,:")
	return err
}

func (j *JSON) parseMembers(decoder *json.Decoder, data []byte, depth int) error {
	if depth > maxJSONDepth {
		return fmt.Errorf("nested more than %d deep", maxJSONDepth)
	}
	for decoder.More() {
		member := &JSON{parent: j, index: len(j.members), first: j.first}
		if j.kind == jsonObject {
			key, err := decoder.Token()
			if err != nil {
				return err
			}
			member.key, _ = key.(string)
		}
		if err := member.parse(decoder, data, depth); err != nil {
			return err
		}
		j.members = append(j.members, member)
	}
	_, err := decoder.Token()
	return err
}

// Fail records a fault in this value, unless the document already has one.
// It does nothing if fault is nil.
func (j *JSON) Fail(fault *Fault) {
	if fault == nil || *j.first != nil {
		return
	}
	// A calendar time given as a string has no keys for a path to name.
	if j.kind == jsonString && fault.path != "" {
		fault.reason, fault.path = fmt.Sprintf("%+q does not fit: %s %s", clip(j.text), fault.path, fault.reason), ""
	}
	for at := j; at.parent != nil; at = at.parent {
		if at.parent.kind == jsonArray {
			fault.In("[]", at.index)
		} else {
			quoted := strconv.QuoteToASCII(clip(at.key))
			fault.In(quoted[1 : len(quoted)-1])
		}
	}
	*j.first = fault
}

// clip shortens a user's text for an error.
func clip(text string) string {
	const limit = 64
	if len(text) > limit {
		return text[:limit] + "..."
	}
	return text
}
