// Package cli is the meterwire command.
//
// A protocol joins it from a file of its own, in an init function.
//
// # Protocols
//
// registerProtocol makes a name work with decode, encode and explain:
//
//	registerProtocol(protocol{
//		name:    "gas",
//		summary: "Gas meters over LoRaWAN",
//		spec:    "gas.yaml",
//		setup: func(flags protocolFlags) opener {
//			var factor factorFlag
//			flags.readings.Var(&factor, "liters-per-pulse", "what one pulse is worth")
//			return func() (*codec, error) {
//				up, down := new(gas.UplinkDecoder), new(gas.DownlinkDecoder)
//				return &codec{
//					messages: []meterwire.Message{new(gas.Report), new(gas.SetInterval)},
//					uplink:   byPort(up.Decode),
//					downlink: byPort(down.Decode),
//					params:   paramsAt(&up.Params),
//					readings: func(msg meterwire.Message, from origin) ([]meterwire.Reading, error) { ... },
//				}, nil
//			}
//		},
//	})
//
// Protocols may use the same flag name. A flag that the chosen protocol has not
// declared is a usage error.
//
// # Commands
//
// registerCommand("gas", newGasListen) adds "meterwire gas listen". Any number of
// files can add to one group. A command uses RunE, takes its streams from
// cmd.InOrStdin, cmd.OutOrStdout and cmd.ErrOrStderr, and has these at hand:
//
//   - usagef makes an error that exits 2. Cobra's own errors do too; any other exits 1.
//     errReported exits 1 and prints nothing.
//   - warn prints an error that does not end the command. It is made safe for a
//     terminal, as is one that a command returns; other text needs printable.Text.
//   - addOutputFlags declares --readings and --format, and makes the printer that
//     writes JSON lines or readings as decode does.
//   - choice is a flag with a fixed set of values, and factorFlag a positive number.
//     channelFlag takes a value for all channels of a device, or one for each.
//   - untilInterrupted gives a server the context that Ctrl-C cancels.
//
// # Tests
//
// Every testdata/script/*.txtar is a testscript with meterwire on its path. A test
// also runs each example in the help of decode, encode and explain.
package cli
