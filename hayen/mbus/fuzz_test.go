package mbus_test

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
	"github.com/meterwire/meterwire/hayen/mbus/internal/cmac"
	"github.com/meterwire/meterwire/internal/text/printable"
)

// FuzzDecode starts from bare data, which has no checksum to get past, and then
// puts the same bytes in a long frame.
func FuzzDecode(f *testing.F) {
	for _, v := range recordVectors {
		f.Add(unhex(f, "78"+v.hex))
	}
	for _, v := range telegramVectors {
		f.Add(unhex(f, v.hex))
	}
	for _, v := range faultVectors {
		f.Add(unhex(f, v.hex))
	}
	for _, v := range profileVectors {
		f.Add(unhex(f, "78"+v.hex))
	}
	for _, text := range radioVectors {
		f.Add(unhex(f, text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		telegram := checkAll(t, withKey(t, block), data)
		if telegram == nil || telegram.Control.Present {
			return
		}
		if data[0] == 0x78 {
			checkBytesAreKept(t, telegram, data[1:])
		}
		if len(data) > 253 {
			return
		}
		framed := mustDecode(t, withKey(t, block), longFrame(data))
		telegram.Control, telegram.Address = meterwire.Some[uint8](8), meterwire.Some[uint8](0)
		if diff := cmp.Diff(telegram, framed); diff != "" {
			t.Fatalf("in a long frame: %s", diff)
		}
	})
}

// FuzzLayers gets past the CRCs and the ciphers, by putting its bytes into each of them.
func FuzzLayers(f *testing.F) {
	for _, v := range profileVectors {
		f.Add(unhex(f, v.hex))
	}
	f.Add(unhex(f, volumeRecord+"0f01"))
	f.Add(unhex(f, "7a2a000000"+volumeRecord))
	f.Add(unhex(f, mode7)[10:])
	f.Fuzz(func(t *testing.T, data []byte) {
		if len(data) > 190 {
			return
		}
		d, headerless := withKey(t, block), append([]byte{0x78}, data...)
		for _, payload := range [][]byte{data, headerless, inMode5(t, data), inMode7(t, data), inSession(t, data), inSession(t, headerless)} {
			frame := radio(t, payload)
			a, b := checkAll(t, d, inFormatA(frame)), checkAll(t, d, inFormatB(frame))
			if (a == nil) != (b == nil) || a != nil && !cmp.Equal(a.Records, b.Records) {
				t.Fatalf("%x: formats A and B differ", frame)
			}
			checkAll(t, d, frame)
		}
		var plain mbus.Records
		if plain.UnmarshalBinary(data) != nil || len(plain.List()) == 0 {
			return
		}
		if got := checkAll(t, d, inFormatA(radio(t, inSession(t, headerless)))); got == nil || !cmp.Equal(got.Records, plain.List()) {
			t.Fatalf("decrypted: %+v", got)
		}
		if got := checkAll(t, d, inFormatA(radio(t, append([]byte{0x79}, compacted(plain.List())...)))); got == nil || len(got.Records) != len(plain.List()) {
			t.Fatalf("compacted: %+v", got)
		}
	})
}

func newCipher(t *testing.T, key []byte) cipher.Block {
	c, err := aes.NewCipher(key)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// encryptCBC returns the blocks, and the byte of the configuration that counts them.
func encryptCBC(key cipher.Block, iv, records []byte) (blocks []byte, count byte) {
	blocks = slices.Concat([]byte{0x2f, 0x2f}, records, bytes.Repeat([]byte{0x2f}, 15-(len(records)+1)%16))
	cipher.NewCBCEncrypter(key, iv).CryptBlocks(blocks, blocks)
	return blocks, byte(len(blocks))
}

func inMode5(t *testing.T, records []byte) []byte {
	blocks, count := encryptCBC(newCipher(t, unhex(t, block)), unhex(t, meterAddress+"2a2a2a2a2a2a2a2a"), records)
	return append([]byte{0x7a, 0x2a, 0, count, 5}, blocks...)
}

func inMode7(t *testing.T, records []byte) []byte {
	derive := func(purpose string) cipher.Block {
		key := cmac.Sum(newCipher(t, unhex(t, block)), unhex(t, purpose+"01020300 21436587 07070707070707"))
		return newCipher(t, key[:])
	}
	blocks, count := encryptCBC(derive("00"), make([]byte, 16), records)
	message := append([]byte{0x7a, 0x2a, 0, count, 7, 0x10}, blocks...)
	mac := cmac.Sum(derive("01"), append(unhex(t, "25 01020300"), message...))
	return slices.Concat(unhex(t, "90 0f 002c 25 01020300"), mac[:8], message)
}

func inSession(t *testing.T, payload []byte) []byte {
	payload = append(binary.LittleEndian.AppendUint16(nil, crcOf(payload)), payload...)
	cipher.NewCTR(newCipher(t, unhex(t, block)), unhex(t, meterAddress+"20 04030221 000000")).XORKeyStream(payload, payload)
	return append(unhex(t, "8d 20 2a 04030221"), payload...)
}

func TestTheFuzzerGetsPastTheCiphers(t *testing.T) {
	records := unhex(t, volumeRecord)
	for want, payload := range map[string][]byte{
		mode5: inMode5(t, records), mode7: append(unhex(t, "8c202a"), inMode7(t, records)...), linkCTR: inSession(t, unhex(t, "78"+volumeRecord)),
	} {
		if got := radio(t, payload); !bytes.Equal(got, unhex(t, want)) {
			t.Errorf("got %x, want %s", got, want)
		}
	}
}

// checkAll decodes, explains and encodes data. It returns nil if that is refused.
func checkAll(t *testing.T, d *mbus.Decoder, data []byte) *mbus.Telegram {
	frame, scratch := mbus.Frame{Decoder: d}, bytes.Clone(data)
	err := frame.UnmarshalBinary(scratch)
	clear(scratch)
	e := d.Explain(data)
	if checkSpans(t, e); fmt.Sprint(e.Err) != fmt.Sprint(err) {
		t.Fatalf("%x: decode says %v, and explain %v", data, err, e.Err)
	}
	if err != nil {
		var fault *meterwire.Error
		if !errors.As(err, &fault) || fault.Err == nil || fault.Offset < 0 || fault.Offset > len(data) {
			t.Fatalf("the error %#v lacks its kind or place", err)
		}
		return nil
	}
	checkOutput(t, frame.Telegram())
	checkRoundTrip(t, &frame, data)
	return frame.Telegram()
}

func longFrame(data []byte) []byte {
	length, sum := byte(len(data)+2), byte(8)
	for _, b := range data {
		sum += b
	}
	return slices.Concat([]byte{0x68, length, length, 0x68, 8, 0}, data, []byte{sum, 0x16})
}

func checkOutput(t *testing.T, telegram *mbus.Telegram) {
	text, err := json.Marshal(telegram)
	if err != nil || printable.Text(string(text)) != string(text) {
		t.Fatalf("JSON %q: %v", text, err)
	}
	readings, _ := mbus.Readings(telegram, mbus.ReadingOptions{Zone: time.UTC})
	if _, err := json.Marshal(readings); err != nil {
		t.Fatal(err)
	}
	seen := map[[3]string]bool{}
	for _, r := range readings {
		series := [3]string{r.Channel, string(r.Quantity), r.Time.String()}
		if seen[series] && !r.Auxiliary {
			t.Fatalf("two readings of %v", series)
		}
		seen[series] = true
	}
}

// checkBytesAreKept requires that every byte is filler, reported as trailing, or in just one record.
func checkBytesAreKept(t *testing.T, telegram *mbus.Telegram, data []byte) {
	const filler = "\x2f"
	for i, r := range telegram.Records {
		var found bool
		if data, found = bytes.CutPrefix(bytes.TrimLeft(data, filler), slices.Concat(r.DIF, r.VIF, r.Data)); !found {
			t.Fatalf("record %d has other bytes than the telegram", i)
		}
	}
	if !bytes.Equal(bytes.TrimLeft(data, filler), telegram.Trailing) {
		t.Fatalf("%x is in no record", data)
	}
}
