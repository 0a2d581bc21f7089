package c12cmd

import (
	"errors"
	"io"
	"math"
	"time"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/load"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/yamlfile"
)

const programHelp = `PROGRAM is a YAML program or a request in protobuf text, or - for standard input.
The vendor's XML format is not public, and is not read. Flags replace what the
file says. A program looks like this:

  version: 1
  operations:
    - compatibility: {table: ST1, offset: 0, length: 4, text: MWIR}
    - write: {table: MT0, offset: 2, hex: 01 04}
    - audit: {table: MT0, offset: 2, length: 2, hex: 01 04}

The other operations are read, set_bits, call, set_time, patch_time and delay.`

// programFlags are what build and run share.
type programFlags struct {
	corrID, start, expiry, retries, retryDelay optionalFlag

	verbosity *cli.Choice
	profile   *string
}

// addProgramFlags also makes PROGRAM the command's argument.
func addProgramFlags(cmd *cobra.Command) *programFlags {
	number := optionalFlag{kind: "N", parse: func(text string) (uint32, error) {
		n, err := yamlfile.ParseInt(text, 0, math.MaxUint32)
		return uint32(n), err
	}}
	instant := optionalFlag{kind: "TIME", parse: yamlfile.ParseUnixTime}
	seconds := optionalFlag{kind: "duration", parse: func(text string) (uint32, error) { return yamlfile.ParseDuration(text, time.Second) }}
	f := &programFlags{
		corrID: number, start: instant, expiry: instant, retries: number, retryDelay: seconds,
		verbosity: &cli.Choice{Allowed: []string{"min", "failure_details", "max"}},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.corrID, "corr-id", "the correlation id, which comes back in the response")
	flags.Var(&f.start, "start", "when to start, in RFC 3339 or Unix seconds")
	flags.Var(&f.expiry, "expiry", "when to give up, in RFC 3339 or Unix seconds")
	flags.Var(&f.retries, "retries", "how many more times a failed program starts over")
	flags.Var(&f.retryDelay, "retry-delay", "the pause between attempts, such as 30s")
	flags.Var(f.verbosity, "verbosity", "which operations the response lists")
	f.profile = addProfileFlag(flags)

	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return errors.New("give one PROGRAM: a file, or - for standard input")
		}
		return nil
	}
	return f
}

var verbosities = map[string]c1219.Verbosity{
	"min":             c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_MIN,
	"failure_details": c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_FAILURE_DETAILS,
	"max":             c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_MAX,
}

// request is [load.Program] with the flags applied.
func (f *programFlags) request(cmd *cobra.Command, path string) (*c1219.Request, error) {
	var src []byte
	var err error
	if path == "-" {
		path = "standard input"
		src, err = io.ReadAll(io.LimitReader(cmd.InOrStdin(), load.MaxFileSize+1))
	} else {
		src, err = cli.ReadFileStart(path, load.MaxFileSize+1)
	}
	if err != nil {
		return nil, err
	}
	request, err := load.Program(path, src)
	if request == nil {
		return nil, err
	}
	f.corrID.replace(&request.CorrId)
	f.start.replace(&request.StartTime)
	f.expiry.replace(&request.ExpiryTime)
	f.retries.replace(&request.NumRetries)
	f.retryDelay.replace(&request.RetryDelay)
	if verbosity, ok := verbosities[f.verbosity.Value]; ok {
		request.RspVerbosityType = &verbosity
	}
	if request.ExpiryTime != nil && request.GetExpiryTime() <= request.GetStartTime() {
		cli.Warn(cmd, errors.New("warning: the program expires before it can start"))
	}
	return request, err
}

// optionalFlag is a field of a request that stays as it is unless the flag is given.
type optionalFlag struct {
	kind  string
	parse func(text string) (uint32, error)
	text  string
	value *uint32
}

func (o *optionalFlag) String() string { return o.text }
func (o *optionalFlag) Type() string   { return o.kind }

func (o *optionalFlag) Set(text string) error {
	value, err := o.parse(text)
	o.text, o.value = text, &value
	return err
}

func (o *optionalFlag) replace(field **uint32) {
	if o.value != nil {
		*field = o.value
	}
}
