package protocol

import (
	"errors"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/specfile"
	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/spec"
)

func protocolChoices() string {
	return "the path of a spec, or one of " + strings.Join(Names(), ", ")
}

// findProtocol resolves the PROTOCOL argument.
func findProtocol(cmd *cobra.Command, files *specfile.Loader, name string) (Protocol, *model.Spec, error) {
	if p, ok := protocols[name]; ok {
		checked, err := p.checkSpec()
		return p, checked, err
	}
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
	return specProtocol(name, loaded), loaded, nil
}

// specProtocol serves a spec that has no generated code. The built-in protocols
// whose types it names as external lend it those types, and their flags.
func specProtocol(path string, loaded *model.Spec) Protocol {
	return Protocol{Name: path, Setup: func(flags OwnFlags) Opener {
		lenders := map[string]Opener{}
		for _, p := range protocols {
			if p.ExternalPackage != "" && usesPackage(loaded, p.ExternalPackage) {
				lenders[p.ExternalPackage] = p.Setup(flags)
			}
		}
		return func() (*Codec, error) {
			types := engine.Externals{}
			for importPath, open := range lenders {
				lender, err := open()
				if err != nil {
					return nil, err
				}
				for name, newValue := range lender.Externals {
					types[engine.ExternalName(&model.External{ImportPath: importPath, Name: name})] = newValue
				}
			}
			r := &runner{compiled: engine.NewWithExternals(loaded, types)}
			return r.codec(), nil
		}
	}}
}

func usesPackage(loaded *model.Spec, importPath string) bool {
	for _, st := range loaded.Structs {
		for _, f := range st.Members() {
			if t, ok := f.Type.(*model.External); ok && t.ImportPath == importPath {
				return true
			}
		}
	}
	return false
}

// checkSpec skips the vectors, which were checked when the code was generated.
func (p Protocol) checkSpec() (*model.Spec, error) {
	src, err := fs.ReadFile(spec.FS, p.Spec)
	if err != nil {
		return nil, err
	}
	checked, diagnostics := check.File(p.Spec, src, load.FromFS(spec.FS))
	if checked == nil {
		return nil, errors.New(diagnostics.String())
	}
	return checked, nil
}
