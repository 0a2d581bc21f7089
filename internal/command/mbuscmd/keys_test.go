package mbuscmd

import (
	"encoding/hex"
	"testing"

	"github.com/meterwire/meterwire/hayen/mbus"
)

// The file is frozen: every release must read it whole.
func TestKeyFileOfVersion1(t *testing.T) {
	keys, err := loadKeys("testdata/v1/keys.csv")
	if err != nil {
		t.Fatal(err)
	}
	for device, want := range map[mbus.Identity]string{
		{Manufacturer: "MWE", ID: "87654321"}: "000102030405060708090a0b0c0d0e0f",
		{Manufacturer: "MWE", ID: "00051728"}: "101112131415161718191a1b1c1d1e1f",
		{Manufacturer: "KAM", ID: "87654321"}: "202122232425262728292a2b2c2d2e2f",
		{Manufacturer: "KAM", ID: "0500023E"}: "303132333435363738393a3b3c3d3e3f",
		{Manufacturer: "KAM", ID: "12345678"}: "",
		{Manufacturer: "KAM", ID: "23456789"}: "",
	} {
		if got := hex.EncodeToString(keys.lookUp(device)); got != want {
			t.Errorf("%v: got %s, want %s", device, got, want)
		}
	}
}
