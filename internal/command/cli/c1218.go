package cli

import (
	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219/c1218"
)

func init() {
	registerProtocol(protocol{
		name:    "c1218",
		summary: "ANSI C12.18 packets, as on a meter's optical port",
		spec:    "c1218.yaml",
		setup: func(protocolFlags) opener {
			return func() (*codec, error) {
				return &codec{messages: []meterwire.Message{new(c1218.Packet)}}, nil
			}
		},
	})
}
