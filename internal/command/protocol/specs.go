package protocol

import (
	"errors"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/specfile"
	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/spec"
)

func protocolChoices() string {
	return "the path of a spec, or one of " + strings.Join(Names(), ", ")
}

// findProtocol resolves the PROTOCOL argument.
func findProtocol(cmd *cobra.Command, name string) (Protocol, *model.Spec, error) {
	if p, ok := protocols[name]; ok {
		checked, err := p.checkSpec()
		return p, checked, err
	}
	var files specfile.Loader
	loaded, diagnostics, err := files.Load(name)
	switch {
	case err == nil:
	case strings.ContainsAny(name, `./\`) && errors.Is(err, fs.ErrNotExist):
		return Protocol{}, nil, cli.Usagef("there is no spec at %s", printable.Clip(name, 200))
	case errors.Is(err, fs.ErrPermission):
		return Protocol{}, nil, err
	default:
		return Protocol{}, nil, cli.Usagef("unknown protocol %s: give %s", printable.Quote(name), protocolChoices())
	}
	if loaded == nil {
		files.Print(cmd.ErrOrStderr(), diagnostics.Errors())
		return Protocol{}, nil, cli.ErrReported
	}
	open := func() (*Codec, error) { return interpretedCodec(loaded), nil }
	return Protocol{Name: name, Setup: func(OwnFlags) Opener { return open }}, loaded, nil
}

// checkSpec skips the vectors, which were checked when the code was generated.
func (p Protocol) checkSpec() (*model.Spec, error) {
	src, err := fs.ReadFile(spec.FS, p.Spec)
	if err != nil {
		return nil, err
	}
	checked, diagnostics := check.Source(p.Spec, src)
	if checked == nil {
		return nil, errors.New(diagnostics.String())
	}
	return checked, nil
}
