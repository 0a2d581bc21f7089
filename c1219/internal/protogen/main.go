// Protogen writes the Go types of a .proto file, as protoc with protoc-gen-go
// would, but needs neither installed.
//
//	protogen IN.proto OUT.pb.go
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/format"
	"os"
	"path/filepath"
	"regexp"

	"github.com/bufbuild/protocompile"
	gengo "google.golang.org/protobuf/cmd/protoc-gen-go/internal_gengo"
	"google.golang.org/protobuf/compiler/protogen"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/types/descriptorpb"
	"google.golang.org/protobuf/types/pluginpb"

	"github.com/meterwire/meterwire/internal/text/atomicfile"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: protogen IN.proto OUT.pb.go")
		os.Exit(2)
	}
	code, err := generate(os.Args[1])
	if err == nil {
		err = atomicfile.Write(os.Args[2], code, 0o644)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "protogen:", err)
		os.Exit(1)
	}
}

func generate(path string) ([]byte, error) {
	src, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	// A program panics if it links two files of one name, so ours has a prefix.
	name := "meterwire/spec/" + filepath.Base(path)
	compiler := protocompile.Compiler{
		Resolver:       &protocompile.SourceResolver{Accessor: protocompile.SourceAccessorFromMap(map[string]string{name: string(src)})},
		SourceInfoMode: protocompile.SourceInfoStandard,
	}
	files, err := compiler.Compile(context.Background(), name)
	if err != nil {
		return nil, err
	}
	plugin, err := protogen.Options{}.New(&pluginpb.CodeGeneratorRequest{
		FileToGenerate: []string{name},
		ProtoFile:      []*descriptorpb.FileDescriptorProto{protodesc.ToFileDescriptorProto(files[0])},
	})
	if err != nil {
		return nil, err
	}
	gengo.GenerateVersionMarkers = false
	code, err := gengo.GenerateFile(plugin, plugin.FilesByPath[name]).Content()
	if err != nil {
		return nil, err
	}
	return withoutUnsafe(code)
}

var unsafeBytes = regexp.MustCompile(`unsafe\.Slice\(unsafe\.StringData\((\w+)\), len\(\w+\)\)`)

// withoutUnsafe copies the descriptor at start-up where protoc-gen-go would alias
// it, because this module does not import unsafe.
func withoutUnsafe(code []byte) ([]byte, error) {
	code = unsafeBytes.ReplaceAll(code, []byte("[]byte($1)"))
	code = bytes.Replace(code, []byte("\tunsafe \"unsafe\"\n"), nil, 1)
	if bytes.Contains(code, []byte("unsafe.")) {
		return nil, errors.New("protoc-gen-go uses unsafe in a new way")
	}
	return format.Source(code)
}
