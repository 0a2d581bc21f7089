package bench

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/go-restruct/restruct"
	"github.com/lunixbochs/struc"
)

// peer is a codec that works by reflection.
type peer struct {
	name   string
	decode func(packet []byte, into any) error
	encode func(dst []byte, from any) ([]byte, error)
}

var peers = []peer{
	{
		"binary",
		func(packet []byte, into any) error {
			_, err := binary.Decode(packet, binary.BigEndian, into)
			return err
		},
		func(dst []byte, from any) ([]byte, error) { return binary.Append(dst, binary.BigEndian, from) },
	},
	{
		"struc",
		func(packet []byte, into any) error { return struc.Unpack(bytes.NewReader(packet), into) },
		func(dst []byte, from any) ([]byte, error) {
			buf := bytes.NewBuffer(dst)
			err := struc.Pack(buf, from)
			return buf.Bytes(), err
		},
	},
	{
		"restruct",
		func(packet []byte, into any) error { return restruct.Unpack(packet, binary.BigEndian, into) },
		func(_ []byte, from any) ([]byte, error) { return restruct.Pack(binary.BigEndian, from) },
	},
}

func peersDecode[T any](b *testing.B, packet []byte) {
	for _, p := range peers {
		b.Run("by="+p.name, func(b *testing.B) {
			for m := new(T); b.Loop(); {
				must(b, p.decode(packet, m))
			}
		})
	}
}

func peersEncode[T any](b *testing.B, packet []byte) {
	for _, p := range peers {
		b.Run("by="+p.name, func(b *testing.B) {
			m, buf := new(T), make([]byte, 0, len(packet))
			must(b, p.decode(packet, m))
			for b.Loop() {
				_, err := p.encode(buf, m)
				must(b, err)
			}
		})
	}
}

// must is small enough to be inlined, so that it adds only a comparison to a loop.
func must(tb testing.TB, err error) {
	if err != nil {
		tb.Fatal(err)
	}
}
