package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/internal/compiler/check"
	"github.com/meterwire/meterwire/internal/compiler/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
	"github.com/meterwire/meterwire/internal/text/printable"
	"github.com/meterwire/meterwire/spec"
)

func protocolChoices() string {
	return "the path of a spec, or one of " + strings.Join(protocolNames(), ", ")
}

// findProtocol resolves the PROTOCOL argument.
func findProtocol(cmd *cobra.Command, name string) (protocol, *model.Spec, error) {
	if p, ok := protocols[name]; ok {
		checked, err := p.checkSpec()
		return p, checked, err
	}
	src, err := readSpec(name)
	switch {
	case err == nil:
	case strings.ContainsAny(name, `./\`) && errors.Is(err, fs.ErrNotExist):
		return protocol{}, nil, usagef("there is no spec at %.200s", name)
	case errors.Is(err, fs.ErrPermission):
		return protocol{}, nil, err
	default:
		return protocol{}, nil, usagef("unknown protocol %.40q: give %s", name, protocolChoices())
	}
	loaded, diagnostics := load.Spec(name, src)
	if diagnostics.HasErrors() {
		for _, d := range diagnostics.Sorted() {
			if !d.Warning {
				fmt.Fprintln(cmd.ErrOrStderr(), printable.Text(d.String()))
			}
		}
		return protocol{}, nil, errReported
	}
	open := func() (*codec, error) { return interpretedCodec(loaded), nil }
	return protocol{name: name, setup: func(protocolFlags) opener { return open }}, loaded, nil
}

// checkSpec skips the vectors, which were checked when the code was generated.
func (p protocol) checkSpec() (*model.Spec, error) {
	src, err := fs.ReadFile(spec.FS, p.spec)
	if err != nil {
		return nil, err
	}
	checked, diagnostics := check.Source(p.spec, src)
	if checked == nil {
		return nil, errors.New(diagnostics.String())
	}
	return checked, nil
}

// readSpec stops where the loader is sure to refuse the file for its size.
func readSpec(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, syntax.MaxSize+1))
}
