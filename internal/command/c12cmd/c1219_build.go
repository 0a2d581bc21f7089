package c12cmd

import (
	"cmp"
	"encoding/hex"
	"os"

	"github.com/spf13/cobra"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/text/atomicfile"
)

func newC1219Build() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "build PROGRAM",
		Short: "Encode a program as a request",
		Long: `Check a program and encode it as a request. Print it in hex, or write its bytes
to a file.

` + programHelp + `

Without --profile some numbers are assumed, and untested against On-Ramp hardware.
A wrong table type would make a real meter write the wrong table.`,
		Example: `  meterwire c1219 build program.yaml --corr-id 2 --retries 3 --output request.bin
  meterwire c1219 build program.yaml | meterwire decode c1219 --downlink
  meterwire c1219 build program.yaml --no-header | meterwire decode c1219 --no-header --message Request`,
	}
	program := addProgramFlags(cmd)
	flags := cmd.Flags()
	noHeader := flags.Bool("no-header", false, "leave out the AMI header, for software that adds its own")
	allowMalformed := flags.Bool("allow-malformed", false, "only warn of malformed operations, to test an endpoint with them")
	path := flags.StringP("output", "o", "", "the `file` to write the bytes to, or - for standard output")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if isSameFile(*path, args[0]) || isSameFile(*path, *program.profile) {
			return cli.Usagef("--output %s would overwrite an input", *path)
		}
		profile, err := loadProfile(*program.profile)
		if err != nil {
			return err
		}
		request, err := program.request(cmd, args[0])
		if err != nil {
			if request == nil || !*allowMalformed {
				return err
			}
			cli.Warn(cmd, err)
		}
		packet, err := request.AppendWith(nil, profile)
		if err != nil {
			return err
		}
		if *noHeader {
			packet = packet[c1219.HeaderSize:]
		}
		out := cli.NewOutput(cmd.OutOrStdout())
		switch *path {
		case "":
			out.WriteLine([]byte(cmp.Or(hex.EncodeToString(packet), `""`))) // decode would skip an empty line
		case "-":
			_, _ = out.Write(packet)
		default:
			return atomicfile.Write(*path, packet, 0o666)
		}
		return out.Flush()
	}
	return cmd
}

func isSameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
