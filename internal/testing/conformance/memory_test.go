package conformance

import (
	"encoding/binary"
	"math"
	"testing"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/internal/compiler/engine"
	"github.com/meterwire/meterwire/internal/testing/conformance/driver"
)

// mostMemory bounds a decode of any random spec. It is loose, because a byte can
// be a struct of a thousand bytes, but far below what a damaged count claims.
func mostMemory(packet []byte) uint64 { return driver.FixedMemory + 2048*uint64(len(packet)) }

// checkClaims gives each message of testdata/claims.yaml true and false claims of its size.
func checkClaims(t *testing.T, s subject, ask func(driver.Request) driver.Outcome) {
	for _, message := range s.spec.Messages() {
		for target, decode := range map[string]func([]byte) (uint64, driver.Fault){
			"generated code": func(packet []byte) (uint64, driver.Fault) {
				got := ask(driver.Request{Op: driver.Decode, Name: message.Name, Packet: packet})
				return got.Allocated, got.ReadErr
			},
			"the engine": func(packet []byte) (uint64, driver.Fault) {
				var err error
				codec := engine.New(s.spec)
				allocated := driver.Allocated(func() { _, err = codec.Decode(message, packet) })
				return allocated, driver.FaultOf(err)
			},
		} {
			claim := func(claimed uint32, size int, want error) uint64 {
				allocated, fault := decode(append(binary.BigEndian.AppendUint32(nil, claimed), make([]byte, size)...))
				if (want == nil && fault != driver.Fault{}) || (want != nil && fault.Kind != want.Error()) {
					t.Errorf("%s, %s: %d bytes that claim %d give %+v, want %v", message.Name, target, size, claimed, fault, want)
				}
				return allocated
			}
			for _, claimed := range []uint32{1 << 20, math.MaxInt32, math.MaxUint32} {
				if allocated := claim(claimed, 8, meterwire.ErrShort); allocated > driver.FixedMemory {
					t.Errorf("%s, %s: 8 bytes that claim %d take %d", message.Name, target, claimed, allocated)
				}
			}
			// Memory that went with the square of the input would grow by 256, and not by 16.
			if small, large := claim(128, 128, nil), claim(2048, 2048, nil); large > 48*small {
				t.Errorf("%s, %s: 128 bytes take %d, and 2048 take %d", message.Name, target, small, large)
			}
		}
	}
}
