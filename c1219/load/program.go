package load

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/internal/names"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

// Program reads a program and validates it. The name is for errors. Protobuf text
// is recognized by its first word, or by a name ending in .txtpb, .textproto or .pbtxt.
//
// If the only faults are those that [c1219.Request.Validate] finds, Program returns
// the request as well as an error that wraps Validate's, for testing endpoints.
func Program(name string, src []byte) (*c1219.Request, error) {
	text, err := yamlfile.Text(name, src)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) {
		return nil, fmt.Errorf("%s: this is XML, and the vendor's XML format is not public: write the program as YAML or protobuf text", name)
	}
	read := yamlProgram
	if isProtobufText(name, text) {
		read = protobufProgram
	}
	p, err := read(name, text)
	if err != nil {
		return nil, err
	}
	return p.request, p.validate(name)
}

// program is a request that remembers where its operations stand.
type program struct {
	request *c1219.Request
	file    *yamlfile.File
	places  []place
}

// place is a part of a file at which a fault can be recorded.
type place interface {
	Errorf(format string, args ...any)
}

func (p program) validate(name string) error {
	err := p.request.Validate()
	var malformed c1219.OperationErrors
	switch {
	case err == nil:
		return nil
	case !errors.As(err, &malformed) || len(p.places) != len(p.request.Operations):
		return fmt.Errorf("%s: %w", name, err)
	}
	for _, fault := range malformed {
		p.places[fault.Index].Errorf("%v", fault)
	}
	return placedError{p.file.Err().Error(), err}
}

// placedError says what err does, with places in a file.
type placedError struct {
	text string
	err  error
}

func (e placedError) Error() string { return e.text }
func (e placedError) Unwrap() error { return e.err }

func yamlProgram(name string, text []byte) (program, error) {
	file, top, err := yamlfile.Parse(name, text, "corr_id", "start", "expiry", "retries", "retry_delay", "verbosity", "operations")
	if err != nil {
		return program{}, err
	}
	p := program{file: file, request: &c1219.Request{
		CorrId:     optionalUint32(top.Get("corr_id")),
		StartTime:  parsed(top.Get("start"), yamlfile.ParseUnixTime),
		ExpiryTime: parsed(top.Get("expiry"), yamlfile.ParseUnixTime),
		NumRetries: optionalUint32(top.Get("retries")),
		RetryDelay: duration(top.Get("retry_delay"), time.Second),
	}}
	if verbosity := top.Get("verbosity"); verbosity.Present() {
		named := names.Values(c1219.Verbosity(0).Descriptor())[1:] // without nil
		p.request.RspVerbosityType = c1219.Verbosity(1 + verbosity.Choice(named...)).Enum()
	}
	for _, item := range top.Need("operations").List("an operation") {
		p.request.Operations = append(p.request.Operations, operation(item))
		p.places = append(p.places, item)
	}
	return p, file.Err()
}

func uint32Of(v yamlfile.Value) uint32 { return uint32(v.Int(0, math.MaxUint32)) }

func optionalUint32(v yamlfile.Value) *uint32 {
	if !v.Present() {
		return nil
	}
	return proto.Uint32(uint32Of(v))
}

func parsed(v yamlfile.Value, parse func(string) (uint32, error)) (number *uint32) {
	v.Scalar(func(text string) error {
		n, err := parse(text)
		number = &n
		return err
	})
	return number
}

func duration(v yamlfile.Value, tick time.Duration) *uint32 {
	return parsed(v, func(text string) (uint32, error) { return yamlfile.ParseDuration(text, tick) })
}
