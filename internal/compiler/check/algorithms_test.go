package check_test

import (
	"fmt"
	"testing"

	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/compiler/syntax"
)

// The CRC RevEng catalogue gives each algorithm's value for the text 123456789.
func TestNamedAlgorithmsGiveTheirCatalogueValues(t *testing.T) {
	for name, sum := range map[string]string{
		"CRC-8/AUTOSAR": "df", "CRC-8/BLUETOOTH": "26", "CRC-8/CDMA2000": "da", "CRC-8/DVB-S2": "bc", "CRC-8/I-432-1": "a1",
		"CRC-8/MAXIM-DOW": "a1", "CRC-8/NRSC-5": "f7", "CRC-8/ROHC": "d0", "CRC-8/SAE-J1850": "4b", "CRC-8/SMBUS": "f4",
		"CRC-32/BZIP2": "fc891918", "CRC-32/CKSUM": "765e7680", "CRC-32/ISCSI": "e3069283",
		"CRC-32/ISO-HDLC": "cbf43926", "CRC-32/JAMCRC": "340bc6d9", "CRC-32/MPEG-2": "0376e6e7",
		"CRC-16/ARC": "bb3d", "CRC-16/RIELLO": "63d0", "CRC-16/EN-13757": "c2b7", "CRC-16/X-25": "906e",
	} {
		spec := mustCheck(t, fmt.Sprintf("- {name: data, type: text, size: 9}\n- {name: sum, type: u%d, checksum: {algorithm: %s, over: data}}", 4*len(sum), name))
		tail, _ := syntax.ParseHex(sum)
		if _, err := engine.New(spec).Decode(spec.Structs[0], append([]byte("123456789"), tail...)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
