// Package interop has only tests. They run generated JavaScript codecs in goja,
// the engine of The Things Stack, and in node, and compare them with Go.
//
// It is a module of its own, so that users of meterwire do not depend on goja.
package interop
