package mbus_test

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/sigurn/crc16"

	"github.com/meterwire/meterwire/hayen/mbus"
)

// Constructed in Python, with the cryptography package. Unless noted, each is from
// meter 87654321, whose key is block, and starts with a volume of 1234.567 m3.
const (
	mode5           = "1e44e5362143658701077a2a00100563fc9c6f36afb6c1abbf1da50dd834f0"
	mode5Wired      = "681f1f6808057221436587e53601072a00100563fc9c6f36afb6c1abbf1da50dd834f02c16"
	mode5Module     = "26442d2c1111111102377221436587e53601072a00100563fc9c6f36afb6c1abbf1da50dd834f0"
	mode7           = "3344e5362143658701078c202a900f002c2501020300b8a365a4357979277a2a00100710264c8bd35766876ee71418226ab89692"
	mode7Wired      = "683131680805900f002c2501020300d5022650b6fef1e97221436587e53601072a00100710264c8bd35766876ee71418226ab896921516"
	mode7Decrypted  = "3344e5362143658701078c202a900f002c2501020300b8a365a4357979277a2a001007102f2f041387d612002f2f2f2f2f2f2f2f"
	linkCTR         = "1944e5362143658701078d202a04030221778bdf9de64928b791"
	linkCTRRepeated = "1944e5362143658701078d302a04030221778bdf9de64928b791"
	linkDecrypted   = "1944e5362143658701078d202a0403022145eb78041387d61200"
	plainFrame      = "1444e5362143658701077a2a000000041387d61200"
	formatA         = "1c44e53621436587010733d37a2a000000041387d61200025a3802424b306c1f3c9d4b"
	formatB         = "1644e5362143658701077a2a000000041387d612000e86"
	compactFrame    = "1244e5362143658701077960bd046688d61200"

	// The ciphertext of 59598 L starts with 2F 2F by chance.
	looksDecrypted       = "1e44e5362143658701077a2a0010052f2f753cb2d9e3fce6d6fdfdc7ac86e7"
	looksDecryptedLiters = 59598
	// With this wrong key, mode5 decrypts to 2f2fd8aed43da2e2da9aaf482252aec5.
	luckyKey = "00000000000000000000000000016ea2"
)

const (
	meterAddress = "e536 21436587 01 07"
	volumeRecord = "041387d61200"
	volumeText   = "volume = 1234.567 m3"
)

var radioVectors = []string{
	mode5, mode5Wired, mode5Module, mode7, mode7Wired, mode7Decrypted, linkCTR, linkCTRRepeated, linkDecrypted,
	plainFrame, formatA, formatB, compactFrame,
}

// withKey knows one key, for meter 87654321.
func withKey(tb testing.TB, key string) *mbus.Decoder {
	keys := map[string][]byte{"87654321": unhex(tb, key)}
	return &mbus.Decoder{Keys: func(device mbus.Identity) []byte { return keys[device.ID] }}
}

var crcTable = crc16.MakeTable(crc16.CRC16_EN_13757)

func crcOf(data []byte) uint16 { return crc16.Checksum(data, crcTable) }

func withCRC(block []byte) []byte {
	return binary.BigEndian.AppendUint16(slices.Clone(block), crcOf(block))
}

// radio puts a link layer without CRCs before payload.
func radio(tb testing.TB, payload []byte) []byte {
	return slices.Concat([]byte{byte(9 + len(payload)), 0x44}, unhex(tb, meterAddress), payload)
}

func inFormatA(frame []byte) []byte {
	out := withCRC(frame[:10])
	for block := range slices.Chunk(frame[10:], 16) {
		out = append(out, withCRC(block)...)
	}
	return out
}

func inFormatB(frame []byte) []byte {
	frame = slices.Clone(frame)
	if frame[0] += 2; len(frame) <= 126 {
		return withCRC(frame)
	}
	frame[0] += 2
	return append(withCRC(frame[:126]), withCRC(frame[126:])...)
}

// padded fills payload up, so that its radio frame has this length byte.
func padded(payload []byte, length int) []byte {
	return append(payload, bytes.Repeat([]byte{0x2f}, length-9-len(payload))...)
}

func describeAll(records []mbus.Record) (texts []string) {
	for _, r := range records {
		texts = append(texts, describe(r))
	}
	return texts
}
