package protocol

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/command/cli"
)

// setParams applies the values of --param. A built-in protocol has flags of its own instead.
func (s *Session) setParams(settings []string) error {
	if len(settings) > 0 && s.builtIn() {
		var own []string
		flags, _ := s.declare()
		flags.Codec.VisitAll(func(f *pflag.Flag) { own = append(own, "--"+f.Name) })
		if own == nil {
			return cli.Usagef("--param does not apply to %s, only to a spec file", s.Name)
		}
		return cli.Usagef("--param does not apply to %s, only to a spec file: use %s", s.Name, strings.Join(own, " or "))
	}
	for _, setting := range settings {
		name, text, ok := strings.Cut(setting, "=")
		if !ok {
			return cli.Usagef("--param %s: write it as name=value", setting)
		}
		if s.portParam != nil && name == s.portParam.Name {
			return cli.Usagef("--param %s: use --port", setting)
		}
		compiled, err := s.runner.compiled.Set(name, text)
		if fault := new(meterwire.Error); errors.As(err, &fault) {
			return cli.Usagef("--param %s: %s", setting, fault.Reason)
		} else if err != nil {
			return err
		}
		s.runner.compiled = compiled
	}
	return nil
}
