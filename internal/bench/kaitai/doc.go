// Package kaitai receives the Kaitai Struct compiler's Go output for the .ksy
// files beside it. The script ../run generates that; it is not committed.
package kaitai

// This keeps the runtime in go.mod while nothing is generated.
import _ "github.com/kaitai-io/kaitai_struct_go_runtime/kaitai"
