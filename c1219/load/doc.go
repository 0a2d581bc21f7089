// Package load reads C12.19 programs and profiles from files.
//
// Both are YAML with "version: 1" and no unknown keys; docs/c1219.md lists the
// keys. A program may also be a request in protobuf text. A file may be UTF-8 or
// UTF-16 with any line ends, and up to 2 MiB long. An error has a line for each
// fault, of the form file:line:column: message.
package load

import "github.com/meterwire/meterwire/internal/text/yamlfile"

// MaxFileSize is the most bytes in a program or profile.
const MaxFileSize = yamlfile.MaxSize
