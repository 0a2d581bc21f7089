// Package kaitai receives the Kaitai Struct compiler's Go output for the .ksy
// files beside it. The script ../run generates that; it is not committed.
package kaitai

import _ "github.com/kaitai-io/kaitai_struct_go_runtime/kaitai" // keeps it in go.mod while nothing is generated
