package check

import (
	"github.com/sigurn/crc16"

	"github.com/meterwire/meterwire/internal/compiler/model"
)

// algorithms holds the checksums by name. One with no width takes that of its field.
var algorithms = func() map[string]model.Algorithm {
	byName := map[string]model.Algorithm{}
	for _, a := range otherAlgorithms {
		a.ReflectOut = a.ReflectIn
		byName[a.Name] = a
	}
	for _, p := range crc16Catalogue {
		byName[p.Name] = model.Algorithm{
			Name: p.Name, Width: 16, Poly: uint32(p.Poly), Init: uint32(p.Init), XorOut: uint32(p.XorOut), ReflectIn: p.RefIn, ReflectOut: p.RefOut,
		}
	}
	return byName
}()

var crc16Catalogue = []crc16.Params{
	crc16.CRC16_ARC, crc16.CRC16_AUG_CCITT, crc16.CRC16_BUYPASS, crc16.CRC16_CCITT_FALSE, crc16.CRC16_CDMA2000,
	crc16.CRC16_DDS_110, crc16.CRC16_DECT_R, crc16.CRC16_DECT_X, crc16.CRC16_DNP, crc16.CRC16_EN_13757,
	crc16.CRC16_GENIBUS, crc16.CRC16_MAXIM, crc16.CRC16_MCRF4XX, crc16.CRC16_RIELLO, crc16.CRC16_T10_DIF,
	crc16.CRC16_TELEDISK, crc16.CRC16_TMS37157, crc16.CRC16_USB, crc16.CRC16_CRC_A, crc16.CRC16_KERMIT,
	crc16.CRC16_MODBUS, crc16.CRC16_X_25, crc16.CRC16_XMODEM,
}

// The CRCs have the names and parameters of the CRC RevEng catalogue.
var otherAlgorithms = []model.Algorithm{
	{Name: "xor", Kind: model.XOR, Width: 8},
	{Name: "sum", Kind: model.Sum},
	{Name: "negated_sum", Kind: model.NegatedSum},
	{Name: "CRC-8/AUTOSAR", Width: 8, Poly: 0x2f, Init: 0xff, XorOut: 0xff},
	{Name: "CRC-8/BLUETOOTH", Width: 8, Poly: 0xa7, ReflectIn: true},
	{Name: "CRC-8/CDMA2000", Width: 8, Poly: 0x9b, Init: 0xff},
	{Name: "CRC-8/DVB-S2", Width: 8, Poly: 0xd5},
	{Name: "CRC-8/I-432-1", Width: 8, Poly: 0x07, XorOut: 0x55},
	{Name: "CRC-8/MAXIM-DOW", Width: 8, Poly: 0x31, ReflectIn: true},
	{Name: "CRC-8/NRSC-5", Width: 8, Poly: 0x31, Init: 0xff},
	{Name: "CRC-8/ROHC", Width: 8, Poly: 0x07, Init: 0xff, ReflectIn: true},
	{Name: "CRC-8/SAE-J1850", Width: 8, Poly: 0x1d, Init: 0xff, XorOut: 0xff},
	{Name: "CRC-8/SMBUS", Width: 8, Poly: 0x07},
	{Name: "CRC-32/BZIP2", Width: 32, Poly: 0x04c11db7, Init: 0xffffffff, XorOut: 0xffffffff},
	{Name: "CRC-32/CKSUM", Width: 32, Poly: 0x04c11db7, XorOut: 0xffffffff},
	{Name: "CRC-32/ISCSI", Width: 32, Poly: 0x1edc6f41, Init: 0xffffffff, XorOut: 0xffffffff, ReflectIn: true},
	{Name: "CRC-32/ISO-HDLC", Width: 32, Poly: 0x04c11db7, Init: 0xffffffff, XorOut: 0xffffffff, ReflectIn: true},
	{Name: "CRC-32/JAMCRC", Width: 32, Poly: 0x04c11db7, Init: 0xffffffff, ReflectIn: true},
	{Name: "CRC-32/MPEG-2", Width: 32, Poly: 0x04c11db7, Init: 0xffffffff},
}
