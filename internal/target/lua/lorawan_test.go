package lua_test

import (
	"crypto/aes"
	"crypto/subtle"
	"fmt"
	"slices"
	"testing"
)

const linkLoRaTap = 270

var (
	sessionKey = []byte("0123456789abcdef")
	address    = []byte{1, 2, 2, 1}
)

// lorawan returns a LoRaWAN 1.0 data frame with at most 16 bytes of payload, behind
// a LoRaTap header. Its MIC is wrong, which Wireshark only remarks on.
func lorawan(t *testing.T, down, port byte, payload ...byte) frame {
	t.Helper()
	cipher, err := aes.NewCipher(sessionKey)
	if err != nil {
		t.Fatal(err)
	}
	keystream := slices.Concat([]byte{1, 0, 0, 0, 0, down}, address, []byte{0, 0, 0, 0, 0, 1})
	cipher.Encrypt(keystream, keystream)
	subtle.XORBytes(payload, payload, keystream)
	loraTap := []byte{0, 0, 0, 15, 0x33, 0xbe, 0x27, 0xa0, 1, 7, 0, 0, 0, 0, 0x34}
	return frame{data: slices.Concat(loraTap, []byte{(2 + down) << 5}, address, []byte{0, 0, 0, port}, payload, []byte{0, 0, 0, 0})}
}

func TestLoRaWANFramesGiveDirectionAndPort(t *testing.T) {
	t.Parallel()
	spec := specOf(t, "radio", `
  Total: {direction: uplink, ports: [5, 6], fields: [{name: liters, type: u16}, {name: extra, type: u8, if: port == 6}]}
  Valve: {direction: downlink, ports: [5], fields: [{name: open, type: bool}]}
params:
  port: {type: u8}
`)
	file := capture(t, linkLoRaTap, lorawan(t, 0, 5, 1, 2), lorawan(t, 0, 6, 1, 3, 9), lorawan(t, 1, 5, 1), lorawan(t, 0, 7, 1, 2))
	keys := fmt.Sprintf(`uat:encryption_keys_lorawan:"%x","%x","%[2]x","0000000000000000"`, address, sessionKey)
	checkLines(t, columns(t, file, []string{dissector(t, spec)}, "radio.message radio.Total.liters radio.Total.extra radio.error", "-o", keys),
		"Total|258||", "Total|259|9|", "Valve|||", "|||")
}
