package protocol

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/compiler/model"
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
		i := slices.IndexFunc(s.Model.Params, func(p *model.Param) bool { return p.Name == name })
		if i < 0 {
			return cli.Usagef("--param %s: %s has %s", setting, s.Name, describeParams(s.Model.Params))
		}
		p := s.Model.Params[i]
		if p == s.portParam {
			return cli.Usagef("--param %s: use --port", setting)
		}
		raw, ok := parseParam(p.Type, text)
		if !ok {
			return cli.Usagef("--param %s: want %s", setting, describeValues(p.Type))
		}
		s.Params.Set(p, raw)
	}
	return nil
}

// parseParam reads a value as a spec would have it, so 010 is ten.
func parseParam(t *model.Int, text string) (raw uint32, ok bool) {
	switch {
	case t.Bool && text == "true":
		return 1, true
	case t.Bool:
		return 0, text == "false"
	case t.Enum != nil:
		for _, v := range t.Enum.Values {
			if v.Name == text || v.Value.String() == text {
				return uint32(v.Value.Uint64()), true
			}
		}
		return 0, false
	}
	base := 10
	if strings.HasPrefix(text, "0x") || strings.HasPrefix(text, "0b") {
		base = 0
	}
	n, err := strconv.ParseUint(text, base, t.Bits)
	return uint32(n), err == nil
}

func describeParams(params []*model.Param) string {
	if len(params) == 0 {
		return "no parameters"
	}
	var list strings.Builder
	list.WriteString("only these parameters:")
	for _, p := range params {
		fmt.Fprintf(&list, "\n  %s: %s", p.Name, describeValues(p.Type))
	}
	return list.String()
}

func describeValues(t *model.Int) string {
	switch {
	case t.Bool:
		return "true or false"
	case t.Enum != nil:
		names := make([]string, len(t.Enum.Values))
		for i, v := range t.Enum.Values {
			names[i] = v.Name
		}
		return "one of " + strings.Join(names, ", ")
	}
	return "a number from 0 to " + t.Limits().Max.String()
}
