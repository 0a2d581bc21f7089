// Package driver runs generated code on behalf of the conformance tests. They
// copy it into a module of its own, next to the code that they generate.
package driver

import (
	"bufio"
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"reflect"
	"runtime"
	"runtime/debug"
	"testing/iotest"

	"github.com/meterwire/meterwire"
)

// Op is something to do with generated code.
type Op string

// The operations.
const (
	Decode   Op = "decode"    // Packet as the message Name, and encode it again
	Dispatch Op = "dispatch"  // Packet in the direction Name
	ReadJSON Op = "read JSON" // JSON as the message Name, and encode it
	Encode   Op = "encode"    // Value as the message Name
	Scan     Op = "scan"      // Packet for frames of the message Name
)

// Request is one operation and its input.
type Request struct {
	Spec   int
	Op     Op
	Name   string
	Port   uint8
	Params Tree
	Packet []byte
	JSON   []byte
	Value  Tree
	// Lossy holds the paths of getters whose result does not tell the raw value.
	Lossy   map[string]bool
	Meaning Meaning
}

// Outcome is what came of a request.
type Outcome struct {
	Message string
	Value   string
	JSON    string
	Packet  []byte
	Frames  [][]byte
	// Getters has the exact result of each getter, by the path of its Go field.
	Getters                         map[string]string
	Readings                        []string
	ReadErr, EncodeErr, ReadingsErr Fault
	// Allocated is the memory that decoding into a fresh value took, in bytes.
	Allocated uint64
	// Broken names a promise of the generated API that was not kept.
	Broken string
}

// Fault is a *meterwire.Error, or zero for none.
type Fault struct {
	Kind, Message, Field, Reason string
	Offset                       int
}

// FaultOf returns the parts of an error.
func FaultOf(err error) Fault {
	if err == nil {
		return Fault{}
	}
	var e *meterwire.Error
	if errors.As(err, &e) {
		for _, kind := range []error{
			meterwire.ErrShort, meterwire.ErrTrailing, meterwire.ErrConstant, meterwire.ErrChecksum,
			meterwire.ErrRange, meterwire.ErrUnknownMessage, meterwire.ErrJSON,
		} {
			if errors.Is(err, kind) {
				return Fault{kind.Error(), e.Message, e.Field, e.Reason, e.Offset}
			}
		}
	}
	return Fault{Kind: fmt.Sprintf("a %T of no kind", err), Reason: err.Error()}
}

// Spec holds, by name, a zero value of each type that a spec's code exports and
// each of its functions. The names have no prefix.
type Spec map[string]any

// Serve answers gob-encoded requests until they end.
func Serve(specs []Spec, in io.Reader, out io.Writer) error {
	requests, outcomes := gob.NewDecoder(in), gob.NewEncoder(out)
	used := map[reflect.Type]reflect.Value{}
	for {
		var request Request
		if err := requests.Decode(&request); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		r := run{Request: request, spec: specs[request.Spec], used: used}
		r.do()
		if err := outcomes.Encode(r.out); err != nil {
			return err
		}
	}
}

// run is one request in progress.
type run struct {
	Request
	spec Spec
	// used holds a value of each type that earlier requests have left their marks on.
	used map[reflect.Type]reflect.Value
	out  Outcome
}

func (r *run) require(ok bool, format string, args ...any) {
	if !ok && r.out.Broken == "" {
		r.out.Broken = fmt.Sprintf(format, args...)
	}
}

func (r *run) do() {
	defer func() {
		if cause := recover(); cause != nil {
			r.out.Broken = fmt.Sprintf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	switch r.Op {
	case Decode:
		r.decode()
	case Dispatch:
		r.dispatch()
	case ReadJSON:
		r.readJSON()
	case Encode:
		message := r.fresh(r.Name)
		r.spec.fill(message.Elem(), r.Value)
		r.encode(message)
	case Scan:
		r.scan()
	}
}

func (r *run) fresh(name string) reflect.Value { return reflect.New(reflect.TypeOf(r.spec[name])) }

func (r *run) reused(name string) reflect.Value {
	t := reflect.TypeOf(r.spec[name])
	if _, ok := r.used[t]; !ok {
		r.used[t] = reflect.New(t)
	}
	return r.used[t]
}

func (r *run) params() reflect.Value {
	params := r.fresh("Params").Elem()
	r.spec.fill(params, r.Params)
	return params
}

// call calls the method that takes parameters if there is one, and else the plain one.
func (r *run) call(message reflect.Value, with, plain string, data []byte) []reflect.Value {
	if method := message.MethodByName(with); method.IsValid() {
		return method.Call([]reflect.Value{reflect.ValueOf(data), r.params()})
	}
	return message.MethodByName(plain).Call([]reflect.Value{reflect.ValueOf(data)})
}

func faultIn(results []reflect.Value) Fault {
	err, _ := results[len(results)-1].Interface().(error)
	return FaultOf(err)
}

// lend gives read a copy of data, which it then spoils.
func lend(data []byte, read func([]byte)) {
	// The bytes beyond its length must stay out of reach too.
	lent := append(bytes.Clone(data), 1, 1, 1, 1, 1, 1, 1, 1)[:len(data)]
	read(lent)
	for i := range lent {
		lent[i] ^= 0x5a
	}
}

// FixedMemory is enough for an error, or for calling a method by reflection.
const FixedMemory = 32 << 10

// Allocated returns how many bytes the program allocates while do runs.
func Allocated(do func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	do()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func (r *run) decode() {
	fresh, used := r.fresh(r.Name), r.reused(r.Name)
	lend(r.Packet, func(data []byte) {
		r.out.Allocated = Allocated(func() { r.out.ReadErr = faultIn(r.call(fresh, "UnmarshalWith", "UnmarshalBinary", data)) })
		if r.out.Allocated > FixedMemory {
			// The runtime allocates now and then by itself, and a decoder does so every time.
			other := r.fresh(r.Name)
			r.out.Allocated = min(r.out.Allocated, Allocated(func() { r.call(other, "UnmarshalWith", "UnmarshalBinary", data) }))
		}
		again := faultIn(r.call(used, "UnmarshalWith", "UnmarshalBinary", data))
		r.require(again == r.out.ReadErr, "a used receiver gives the error %+v", again)
		r.require(bytes.Equal(data, r.Packet), "decoding changes its input")
	})
	if r.out.ReadErr == (Fault{}) {
		r.requireSame(used, fresh, "a used receiver")
		r.describe(fresh)
		r.out.Getters = map[string]string{}
		r.readings(fresh)
		r.getters(fresh.Elem(), "")
	}
}

func (r *run) requireSame(a, b reflect.Value, what string) {
	have, want := treeOf(a.Elem(), true).String(), treeOf(b.Elem(), true).String()
	r.require(have == want, "%s holds\n%s\nand not\n%s", what, have, want)
}

// describe reports a message that has been read, in every form.
func (r *run) describe(value reflect.Value) {
	message := value.Interface().(meterwire.Message)
	r.out.Message, r.out.Value = message.MessageName(), treeOf(value.Elem(), false).String()
	text, err := message.MarshalJSON()
	r.require(err == nil, "MarshalJSON: %v", err)
	appended, err := message.AppendJSON([]byte("{"))
	r.require(err == nil && string(appended) == "{"+string(text), "AppendJSON gives %s, %v", appended, err)
	r.out.JSON = string(text)
	r.encode(value)
}

func (r *run) encode(message reflect.Value) {
	before := treeOf(message.Elem(), true).String()
	results := r.call(message, "AppendWith", "AppendBinary", nil)
	r.out.Packet, r.out.EncodeErr = results[0].Bytes(), faultIn(results)

	const head = "head"
	dirty := append([]byte(head), bytes.Repeat([]byte{0xff}, len(r.out.Packet)+16)...)
	results = r.call(message, "AppendWith", "AppendBinary", dirty[:len(head)])
	r.require(string(results[0].Bytes()) == head+string(r.out.Packet) && faultIn(results) == r.out.EncodeErr,
		"appending to a used buffer gives %x, %+v", results[0].Bytes(), faultIn(results))
	r.require(treeOf(message.Elem(), true).String() == before, "encoding changes the message")
}

func (r *run) dispatch() {
	decoder := r.reused(r.Name + "Decoder")
	params := decoder.Elem().FieldByName("Params")
	if params.IsValid() {
		params.Set(r.params())
	}
	decode := func(function reflect.Value) (results []reflect.Value) {
		lend(r.Packet, func(data []byte) {
			args := []reflect.Value{reflect.ValueOf(r.Port), reflect.ValueOf(data)}
			results = function.Call(args[2-function.Type().NumIn():])
		})
		return results
	}
	results := decode(decoder.MethodByName("Decode"))
	r.out.ReadErr = faultIn(results)
	r.require(results[0].IsNil() == (r.out.ReadErr != Fault{}), "dispatch must give either a message or an error")
	if !results[0].IsNil() {
		r.out.Message = results[0].Interface().(meterwire.Message).MessageName()
		r.out.Value = treeOf(results[0].Elem().Elem(), false).String()
	}
	if !params.IsValid() || params.IsZero() {
		plain := decode(reflect.ValueOf(r.spec["Decode"+r.Name]))
		r.require(faultIn(plain) == r.out.ReadErr, "Decode%s gives the error %+v", r.Name, faultIn(plain))
		if !plain[0].IsNil() && !results[0].IsNil() {
			r.requireSame(results[0].Elem(), plain[0].Elem(), "a used decoder")
		}
	}
}

func (r *run) readJSON() {
	fresh, used := r.fresh(r.Name), r.reused(r.Name)
	before := treeOf(used.Elem(), true).String()
	lend(r.JSON, func(data []byte) {
		r.out.ReadErr = FaultOf(fresh.Interface().(meterwire.Message).UnmarshalJSON(data))
		again := FaultOf(used.Interface().(meterwire.Message).UnmarshalJSON(data))
		r.require(again == r.out.ReadErr, "a used receiver gives the error %+v", again)
	})
	if r.out.ReadErr != (Fault{}) {
		r.require(treeOf(used.Elem(), true).String() == before, "a failed UnmarshalJSON changes its receiver")
		return
	}
	r.requireSame(used, fresh, "a used receiver")
	r.describe(fresh)
}

func (r *run) scan() {
	split := reflect.ValueOf(r.spec["Scan"+r.Name])
	if r.spec["Params"] != nil {
		if method := r.params().MethodByName("Scan" + r.Name); method.IsValid() {
			split = method
		}
	}
	frames := func(in io.Reader) (frames [][]byte) {
		scanner := bufio.NewScanner(in)
		scanner.Split(split.Interface().(func([]byte, bool) (int, []byte, error)))
		for scanner.Scan() {
			frames = append(frames, bytes.Clone(scanner.Bytes()))
		}
		r.require(scanner.Err() == nil, "scanning: %v", scanner.Err())
		return frames
	}
	r.out.Frames = frames(bytes.NewReader(r.Packet))
	slow := frames(iotest.OneByteReader(bytes.NewReader(r.Packet)))
	r.require(reflect.DeepEqual(slow, r.out.Frames), "one byte at a time, the frames are %x", slow)
}
