package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// protocol is a name that decode, encode and explain accept.
type protocol struct {
	name    string
	summary string
	// spec is the file in spec.FS that gives the ports and parameters, and that explain follows.
	spec string
	// defaultMessage is decoded when the spec has no uplinks and --message is not
	// given. It is needed only if the spec has several free-standing messages.
	defaultMessage string
	// setup declares the protocol's own flags. It is called for every run, whichever
	// protocol is chosen, so it must do nothing else.
	setup func(protocolFlags) opener
}

// builtIn is false for a spec that is given as a file.
func (p protocol) builtIn() bool { return p.spec != "" }

// opener makes a codec from the flags, once they have their values.
type opener func() (*codec, error)

// protocolFlags is where a protocol declares its flags.
type protocolFlags struct {
	codec    *pflag.FlagSet // for decode, encode and explain
	readings *pflag.FlagSet // for decode --readings
}

var protocols = map[string]protocol{}

func registerProtocol(p protocol) { protocols[p.name] = p }

func protocolNames() []string { return slices.Sorted(maps.Keys(protocols)) }

// protocolHelp is the part of a command's help that lists the protocols.
func protocolHelp() string {
	var help strings.Builder
	help.WriteString("PROTOCOL is the path of a spec, or one of:\n")
	for _, name := range protocolNames() {
		fmt.Fprintf(&help, "\n  %-11s %s", name, protocols[name].summary)
	}
	return help.String()
}

func (p protocol) declare() (protocolFlags, opener) {
	flags := protocolFlags{
		codec:    pflag.NewFlagSet(p.name, pflag.ContinueOnError),
		readings: pflag.NewFlagSet(p.name, pflag.ContinueOnError),
	}
	return flags, p.setup(flags)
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
	for _, name := range protocolNames() {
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
		flags.codec.VisitAll(add)
		if withReadings {
			flags.readings.VisitAll(add)
		}
	}
	return all
}

// open hands the flags that were given to p, and opens its codec.
func (all deferredFlags) open(p protocol, readings bool) (*codec, error) {
	flags, open := p.declare()
	for _, f := range all {
		for _, value := range f.values {
			own := flags.codec
			if flags.readings.Lookup(f.name) != nil {
				if !readings {
					return nil, usagef("--%s needs --readings", f.name)
				}
				own = flags.readings
			}
			if own.Lookup(f.name) == nil {
				return nil, usagef("--%s does not apply to %s, only to %s", f.name, p.name, strings.Join(f.protocols, " and "))
			}
			if err := own.Set(f.name, value); err != nil {
				return nil, usageError{err}
			}
		}
	}
	return open()
}
