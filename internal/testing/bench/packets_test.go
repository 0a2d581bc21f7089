package bench

import (
	"encoding/binary"
	"encoding/hex"

	"github.com/sigurn/crc16"
)

// The packets have distinct values in all fields, so that a contestant cannot agree by chance.
var (
	dailyLog   = makeDailyLog()
	waterUsage = unhex("00008d143f24e244e80e22") // the vendor's example
	keepAlive  = unhex("bd" + "810203040506" + "0000000005a3" + "0708090a0b0c" + "0000008600e3")
	pr7Frame   = makePR7Frame()
)

func unhex(text string) []byte {
	packet, err := hex.DecodeString(text)
	if err != nil {
		panic(err)
	}
	return packet
}

func makeDailyLog() []byte {
	packet := unhex("0101" + "00" + "0201151d0218" + "0201" + "0102" + "2506a5")
	for i := range 44 {
		packet = binary.BigEndian.AppendUint16(packet, uint16(7+i*i*31))
	}
	return append(append(packet, 1), make([]byte, 23)...)
}

// makePR7Frame returns a day of 24 samples, in 421 bytes.
func makePR7Frame() []byte {
	frame := unhex("7e01" + "15cd5b07" + "05" + "9901" + "18")
	for i := range uint32(24) {
		for _, value := range []uint32{1700000000 + 3600*i, 900000 + 71*i, 300 + i, 89970 + 7*i} {
			frame = binary.LittleEndian.AppendUint32(frame, value)
		}
		frame = append(frame, byte(i%2|i%3/2<<7))
	}
	sum := crc16.Checksum(frame, crc16.MakeTable(crc16.CRC16_CCITT_FALSE))
	return append(binary.LittleEndian.AppendUint16(frame, sum), 0x7e)
}
