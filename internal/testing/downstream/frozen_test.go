package downstream

import "testing"

const frozenBody = `package version1

import "bytes"

type Body struct{ Data []byte }

func (b *Body) UnmarshalBinary(data []byte) error { b.Data = bytes.Clone(data); return nil }

func (b *Body) AppendBinary(dst []byte) ([]byte, error) { return append(dst, b.Data...), nil }
`

// TestVersion1Compiles runs the Go code of the frozen spec on its vectors.
func TestVersion1Compiles(t *testing.T) {
	t.Parallel()
	s := newShell(t, t.TempDir())
	root := s.in(repository(t))
	s.write("version1.yaml", root.read("gen/testdata/version1.yaml"))
	s.write("body.go", frozenBody)
	s.initModule("example.com/version1")
	s.must("go", "tool", "meterwire-gen", "version1.yaml")
	s.must("go", "test", "-mod=mod", ".")
}
