// Package protocol knows the protocols that the command accepts, and decodes,
// encodes and explains with them through a [Session].
//
// A built-in protocol joins from a package of its own, which internal/command
// imports. Its init function calls [Register]:
//
//	protocol.Register(protocol.Protocol{
//		Name:    "gas",
//		Summary: "Gas meters over LoRaWAN",
//		Spec:    "gas.yaml",
//		Setup: func(flags protocol.OwnFlags) protocol.Opener {
//			var factor cli.FactorFlag
//			flags.Readings.Var(&factor, "liters-per-pulse", "what one pulse is worth")
//			return func() (*protocol.Codec, error) {
//				up, down := new(gas.UplinkDecoder), new(gas.DownlinkDecoder)
//				return &protocol.Codec{
//					Messages: []meterwire.Message{new(gas.Report), new(gas.SetInterval)},
//					Uplink:   protocol.ByPort(up.Decode),
//					Downlink: protocol.ByPort(down.Decode),
//					Params:   protocol.ParamsAt(&up.Params),
//					Readings: func(msg meterwire.Message, from protocol.Origin) ([]meterwire.Reading, error) { ... },
//				}, nil
//			}
//		},
//	})
//
// Protocols may use the same flag name. A flag that the chosen protocol has not
// declared is a usage error.
package protocol
