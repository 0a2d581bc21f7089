// Package spec holds the YAML specs from which the protocol packages are
// generated, for programs that load them at run time.
package spec

import "embed"

// FS holds the specs by file name, such as "outpour.yaml" and "c1219.proto", and
// the JSON Schema of the spec language, "schema.json".
//
//go:embed *.yaml *.proto schema.json
var FS embed.FS
