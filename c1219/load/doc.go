// Package load reads C12.19 programs, profiles and descriptions of sources from files.
//
// All are YAML with "version: 1" and no unknown keys; docs/c1219.md and
// docs/c1219-read.md list the keys. A program may also be a request in protobuf
// text. A file may be UTF-8 or UTF-16 with any line ends, and up to 2 MiB long. An
// error has a line for each fault, of the form file:line:column: message.
package load

import "github.com/meterwire/meterwire/internal/text/yamlfile"

// MaxFileSize is the most bytes in a file.
const MaxFileSize = yamlfile.MaxSize
