//go:build !kaitai

package bench

import "testing"

func kaitaiDecode(*testing.B, string) {}

func TestKaitaiAgrees(t *testing.T) {
	t.Skip("Kaitai's code is generated with npm: use the script ./run")
}
