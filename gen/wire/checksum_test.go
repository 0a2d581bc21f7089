package wire

import (
	"hash/crc32"
	"math/rand/v2"
	"testing"

	"github.com/sigurn/crc16"
)

func randomBytes(n int) []byte {
	b := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(b)
	return b
}

func TestCRC16EqualsTheReference(t *testing.T) {
	data := randomBytes(600)
	for _, p := range crc16Catalogue {
		reference := crc16.MakeTable(p)
		crc := &CRC{Width: 16, Poly: uint32(p.Poly), Init: uint32(p.Init), XorOut: uint32(p.XorOut), ReflectIn: p.RefIn, ReflectOut: p.RefOut}
		for n := range len(data) + 1 {
			want := uint32(crc16.Checksum(data[:n], reference))
			if whole, split := crc.Sum(data[:n]), crc.Sum(data[:n/3], data[n/3:n]); whole != want || split != want {
				t.Fatalf("%s of %d bytes = %#x, and in two parts %#x; want %#x", p.Name, n, whole, split, want)
			}
		}
	}
}

func TestCRC32EqualsTheStandardLibrary(t *testing.T) {
	data := randomBytes(600)
	for poly, reflected := range map[uint32]uint32{0x04c11db7: crc32.IEEE, 0x1edc6f41: crc32.Castagnoli, 0x741b8cd7: crc32.Koopman} {
		crc := &CRC{Width: 32, Poly: poly, Init: 0xffffffff, XorOut: 0xffffffff, ReflectIn: true, ReflectOut: true}
		table := crc32.MakeTable(reflected)
		for n := range len(data) + 1 {
			if got, want := crc.Sum(data[:n/2], data[n/2:n]), crc32.Checksum(data[:n], table); got != want {
				t.Fatalf("polynomial %#x over %d bytes = %#x, want %#x", poly, n, got, want)
			}
		}
	}
}

// The wanted values are the catalogued checks of each algorithm.
func TestCRCCheckValues(t *testing.T) {
	for name, test := range map[string]struct {
		crc  *CRC
		want uint32
	}{
		"CRC-8/SMBUS":     {&CRC{Width: 8, Poly: 0x07}, 0xf4},
		"CRC-8/MAXIM-DOW": {&CRC{Width: 8, Poly: 0x31, ReflectIn: true, ReflectOut: true}, 0xa1},
		"CRC-8/SAE-J1850": {&CRC{Width: 8, Poly: 0x1d, Init: 0xff, XorOut: 0xff}, 0x4b},
		"CRC-32/BZIP2":    {&CRC{Width: 32, Poly: 0x04c11db7, Init: 0xffffffff, XorOut: 0xffffffff}, 0xfc891918},
		"CRC-32/JAMCRC":   {&CRC{Width: 32, Poly: 0x04c11db7, Init: 0xffffffff, ReflectIn: true, ReflectOut: true}, 0x340bc6d9},
	} {
		if got := test.crc.Sum([]byte("123456789")); got != test.want {
			t.Errorf("%s = %#x, want %#x", name, got, test.want)
		}
	}
}

func BenchmarkCRC16(b *testing.B) {
	data, crc := randomBytes(418), &CRC{Width: 16, Poly: 0x1021, Init: 0xffff}
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		crc.Sum(data)
	}
}

var crc16Catalogue = []crc16.Params{
	crc16.CRC16_ARC, crc16.CRC16_AUG_CCITT, crc16.CRC16_BUYPASS, crc16.CRC16_CCITT_FALSE,
	crc16.CRC16_CDMA2000, crc16.CRC16_DDS_110, crc16.CRC16_DECT_R, crc16.CRC16_DECT_X,
	crc16.CRC16_DNP, crc16.CRC16_EN_13757, crc16.CRC16_GENIBUS, crc16.CRC16_MAXIM,
	crc16.CRC16_MCRF4XX, crc16.CRC16_RIELLO, crc16.CRC16_T10_DIF, crc16.CRC16_TELEDISK,
	crc16.CRC16_TMS37157, crc16.CRC16_USB, crc16.CRC16_CRC_A, crc16.CRC16_KERMIT,
	crc16.CRC16_MODBUS, crc16.CRC16_X_25, crc16.CRC16_XMODEM,
	{Name: "reflected in only", Poly: 0x1021, Init: 0x1d0f, RefIn: true},
	{Name: "reflected out only", Poly: 0x8005, Init: 0x800d, RefOut: true, XorOut: 1},
}
