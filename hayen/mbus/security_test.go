package mbus_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen/mbus"
)

var encryptedVectors = map[string]bool{ // whether each has a MAC
	mode5: false, mode5Wired: false, mode5Module: false, mode7: true, mode7Wired: true, linkCTR: false, linkCTRRepeated: false,
}

func TestDecryption(t *testing.T) {
	for text, authenticated := range encryptedVectors {
		data := unhex(t, text)
		forms := [][]byte{data}
		if data[0] != 0x68 {
			// The last has signal strength inside the length.
			forms = append(forms, inFormatA(data), inFormatB(data), slices.Concat(data, []byte{0xc4}), slices.Concat([]byte{data[0] + 1}, data[1:], []byte{0xc4}))
		}
		for _, form := range forms {
			got, err := withKey(t, block).Decode(form)
			if err != nil || !slices.Equal(describeAll(got.Records), []string{volumeText}) || got.Authenticated != authenticated || got.Unread != "" {
				t.Fatalf("%x: got %+v, %v", form, got, err)
			}
			if line, _ := json.Marshal(got); !bytes.Contains(line, fmt.Appendf(nil, `"authenticated":%v`, authenticated)) || bytes.Contains(line, []byte(block)) {
				t.Errorf("%x: %s", form, line)
			}
		}
	}
}

func TestWithoutAKey(t *testing.T) {
	for text := range encryptedVectors {
		got := decode(t, text)
		if got.KeyNeeded != "87654321" || len(got.Records) > 0 || len(got.Encrypted) == 0 || got.Authenticated {
			t.Errorf("%s: got %+v", text, got)
		}
		if _, err := mbus.Readings(got, mbus.ReadingOptions{}); !errors.Is(err, meterwire.ErrEncrypted) || !strings.Contains(err.Error(), "87654321") {
			t.Errorf("%s: readings: %v", text, err)
		}
	}
}

func TestWrongKeys(t *testing.T) {
	check := func(text, key string) {
		got, err := withKey(t, key).Decode(unhex(t, text))
		if got != nil || !errors.Is(err, mbus.ErrWrongKey) || !errors.Is(err, meterwire.ErrChecksum) || strings.Contains(err.Error(), key) {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
	for text := range encryptedVectors {
		check(text, "f"+block[1:])
		check(text, block+block)
	}
	check(mode7Decrypted, "f"+block[1:])
	if got, err := withKey(t, luckyKey).Decode(unhex(t, mode5)); err == nil {
		t.Errorf("a wrong key that gives 2F 2F: %+v", got)
	}
}

func TestTheKeyOfARadioModule(t *testing.T) {
	d := mbus.Decoder{Keys: func(device mbus.Identity) []byte {
		return map[string][]byte{"KAM11111111": unhex(t, block)}[device.Manufacturer+device.ID]
	}}
	if got, err := d.Decode(unhex(t, mode5Module)); err != nil || got.ID != "87654321" || len(got.Records) != 1 {
		t.Errorf("got %+v, %v", got, err)
	}
}

// A change may hide the data or make it another kind, but never passes for authentic.
func TestNoChangeGetsPastTheMAC(t *testing.T) {
	const firstCovered = 17
	for _, text := range []string{mode7, mode7Decrypted} {
		for bit := 8 * firstCovered; bit < 4*len(text); bit++ {
			data := unhex(t, text)
			data[bit/8] ^= 1 << (bit % 8)
			got, err := withKey(t, block).Decode(data)
			if err == nil && (got.Authenticated || text == mode7 && len(got.Records) > 0) {
				t.Errorf("%x: got %v", data, describeAll(got.Records))
			}
		}
	}
	withoutMAC := radio(t, slices.Concat(unhex(t, "9006 0008 01020300"), unhex(t, mode7)[30:]))
	if _, err := withKey(t, block).Decode(withoutMAC); !errors.Is(err, mbus.ErrWrongKey) {
		t.Errorf("without a MAC: %v", err)
	}
}

func TestAlreadyDecrypted(t *testing.T) {
	mode5Decrypted := fmt.Sprintf("%x", radio(t, padded(unhex(t, "7a2a001005 2f2f"+volumeRecord), 30)))
	for _, text := range []string{mode5Decrypted, mode7Decrypted, linkDecrypted} {
		for _, d := range []*mbus.Decoder{{}, withKey(t, block)} {
			got, err := d.Decode(unhex(t, text))
			if authentic := d.Keys != nil && text == mode7Decrypted; err != nil || got.Authenticated != authentic ||
				!slices.Equal(describeAll(got.Records), []string{volumeText}) {
				t.Errorf("%s: got %+v, %v", text, got, err)
			}
		}
	}
}

func TestCiphertextThatStartsLikePlainData(t *testing.T) {
	if got, err := mbus.Decode(unhex(t, looksDecrypted)); err == nil && len(got.Records) > 0 {
		t.Errorf("without a key: %v", describeAll(got.Records))
	}
	got, err := withKey(t, block).Decode(unhex(t, looksDecrypted))
	if err != nil || got.Records[0].Value.(mbus.Decimal).Float64() != looksDecryptedLiters/1000.0 {
		t.Errorf("with the key: %+v, %v", got, err)
	}
}

// The session numbers were searched for in Python, so that the ciphertext itself has a right CRC.
func TestCiphertextWithARightCRC(t *testing.T) {
	const (
		beforeNoCI = "1944e5362143658701078d202a2107002053520802115767e1ab"
		beforeACI  = "1944e5362143658701078d202a803c0920d244a095c21b452b3a"
	)
	for _, text := range []string{beforeNoCI, beforeACI} {
		if got := mustDecode(t, withKey(t, block), unhex(t, text)); !slices.Equal(describeAll(got.Records), []string{volumeText}) {
			t.Errorf("%s: got %+v", text, got)
		}
	}
	if got := decode(t, beforeNoCI); got.KeyNeeded != "87654321" {
		t.Errorf("without the key: %+v", got)
	}
}

func TestScrambledData(t *testing.T) {
	const scrambled = "017e0cd06b6d2ff41d0ff090dac82064"
	for _, header := range []string{"7a 14 00 1034", "72 21436587 e536 01 07 14 00 1034", "1e44" + meterAddress + "7a 14 00 1034"} {
		got := decode(t, header+scrambled)
		if _, err := mbus.Readings(got, mbus.ReadingOptions{}); len(got.Records) > 0 || len(got.Encrypted) != 16 || !errors.Is(err, meterwire.ErrEncrypted) {
			t.Errorf("%s: got %+v, %v", header, got, err)
		}
	}
	for _, text := range []string{
		"72 21436587 e536 01 07 2a 00 27b6" + volumeRecord, "72 21436587 e536 01 07 2a 00 3412 025a3802",
		"72 21436587 e536 01 07 2a 00 ffff 016f02", "7a 2a 00 27b6" + volumeRecord,
	} {
		if got := decode(t, text); len(got.Records) != 1 || got.Unread != "" {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}

// About a third of such noise parses.
func TestNoiseIsNotTakenForRecords(t *testing.T) {
	const tries = 20_000
	random := rand.NewChaCha8([32]byte{})
	for header, most := range map[string]int{
		"1e44" + meterAddress + "7a 2a 00 1034": 0,
		"1e44" + meterAddress + "7a 2a 00 0005": 0,
		"72 21436587 e536 01 07 2a 00 1034":     tries / 2000,
	} {
		data, taken := unhex(t, header+block), 0
		for range tries {
			_, _ = random.Read(data[len(data)-16:])
			if got, err := mbus.Decode(data); err == nil && len(got.Records) > 0 {
				taken++
			}
		}
		if taken > most {
			t.Errorf("%s: %d of %d gave records", header, taken, tries)
		}
	}
}

func TestParseKey(t *testing.T) {
	for _, text := range []string{block, "0X" + strings.ToUpper(block), "00 01 02 03 04-05-06-07 08:09:0a:0b 0c0d0e0f"} {
		if key, err := mbus.ParseKey(text); err != nil || !bytes.Equal(key, unhex(t, block)) {
			t.Errorf("%s: %x, %v", text, key, err)
		}
	}
	for _, text := range []string{block[2:], block + "10", "g" + block[1:]} {
		if _, err := mbus.ParseKey(text); err == nil || strings.Contains(err.Error(), "0405") {
			t.Errorf("%s: %v", text, err)
		}
	}
}
