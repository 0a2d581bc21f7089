package c12cmd

import (
	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

func init() {
	protocol.Register(protocol.Protocol{
		Name:    "c1218",
		Summary: "ANSI C12.18 packets, as on a meter's optical port",
		Spec:    "c1218.yaml",
		Setup: func(protocol.OwnFlags) protocol.Opener {
			return func() (*protocol.Codec, error) {
				return &protocol.Codec{Messages: []meterwire.Message{new(c1218.Packet)}}, nil
			}
		},
	})
}
