package protocol

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/command/cli"
)

// Protocol is a name that decode, encode and explain accept.
type Protocol struct {
	Name    string
	Summary string
	// Spec is the file in spec.FS that gives the ports and parameters, and that explain follows.
	Spec string
	// defaultMessage is decoded when the spec has no uplinks and --message is not
	// given. It is needed only if the spec has several free-standing messages.
	defaultMessage string
	// ExternalPackage is the import path of the types in Codec.Externals. A spec file
	// that uses one takes this protocol's flags.
	ExternalPackage string
	// Setup declares the protocol's own flags. It is called for every run, whichever
	// Protocol is chosen, so it must do nothing else.
	Setup func(OwnFlags) Opener
}

// builtIn is false for a spec that is given as a file.
func (p Protocol) builtIn() bool { return p.Spec != "" }

// Opener makes a codec from the flags, once they have their values.
type Opener func() (*Codec, error)

// OwnFlags is where a protocol declares its flags.
type OwnFlags struct {
	Codec    *pflag.FlagSet // for decode, encode and explain
	Readings *pflag.FlagSet // for decode --readings
}

var protocols = map[string]Protocol{}

// Register adds a built-in protocol. It is for init functions.
func Register(p Protocol) { protocols[p.Name] = p }

// Names returns those of the built-in protocols, sorted.
func Names() []string { return slices.Sorted(maps.Keys(protocols)) }

// Help is the part of a command's help that lists the protocols.
func Help() string {
	var help strings.Builder
	help.WriteString("PROTOCOL is the path of a spec, or one of:\n")
	for _, name := range Names() {
		fmt.Fprintf(&help, "\n  %-11s %s", name, protocols[name].Summary)
	}
	return help.String()
}

func (p Protocol) declare() (OwnFlags, Opener) {
	flags := OwnFlags{
		Codec:    pflag.NewFlagSet(p.Name, pflag.ContinueOnError),
		Readings: pflag.NewFlagSet(p.Name, pflag.ContinueOnError),
	}
	return flags, p.Setup(flags)
}

// deferredFlag keeps the values of a protocol's flag until the protocol is known.
type deferredFlag struct {
	name, kind string
	protocols  []string
	values     []string
}

func (f *deferredFlag) String() string { return strings.Join(f.values, ",") }
func (f *deferredFlag) Type() string   { return f.kind }

func (f *deferredFlag) Set(value string) error {
	f.values = append(f.values, value)
	return nil
}

type deferredFlags []*deferredFlag

// deferFlags adds the flags of all protocols to a command, each name once.
func deferFlags(to *pflag.FlagSet, withReadings bool) deferredFlags {
	var all deferredFlags
	for _, name := range Names() {
		add := func(own *pflag.Flag) {
			usage := name + ": " + own.Usage
			shared := to.Lookup(own.Name)
			if shared == nil {
				all = append(all, &deferredFlag{name: own.Name, kind: own.Value.Type()})
				shared = to.VarPF(all[len(all)-1], own.Name, "", usage)
				shared.NoOptDefVal = own.NoOptDefVal
			} else {
				// Help takes only the first word in backquotes for the value's name.
				shared.Usage += "\n" + strings.ReplaceAll(usage, "`", "")
			}
			deferred := shared.Value.(*deferredFlag)
			deferred.protocols = append(deferred.protocols, name)
		}
		flags, _ := protocols[name].declare()
		flags.Codec.VisitAll(add)
		if withReadings {
			flags.Readings.VisitAll(add)
		}
	}
	return all
}

// open hands the flags that were given to p, and opens its codec.
func (all deferredFlags) open(p Protocol, readings bool) (*Codec, error) {
	flags, open := p.declare()
	for _, f := range all {
		for _, value := range f.values {
			own := flags.Codec
			if flags.Readings.Lookup(f.name) != nil {
				if !readings {
					return nil, cli.Usagef("--%s needs --readings", f.name)
				}
				own = flags.Readings
			}
			if own.Lookup(f.name) == nil {
				return nil, cli.Usagef("--%s does not apply to %s, only to %s", f.name, p.Name, strings.Join(f.protocols, " and "))
			}
			if err := own.Set(f.name, value); err != nil {
				return nil, cli.Usagef("%w", err)
			}
		}
	}
	return open()
}
