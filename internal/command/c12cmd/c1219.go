// Package c12cmd adds the protocols c1218 and c1219, and the subcommands of "meterwire c1219".
package c12cmd

import (
	"iter"

	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/load"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/explain"
	"github.com/meterwire/meterwire/internal/command/protocol"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func init() {
	const summary = "C12.19 program sequences for On-Ramp Wireless endpoints"
	cli.AddGroup("c1219", "Read and program ANSI C12.19 meters", newC1219Read, newC1219Plan, newC1219Build, newC1219Run, newC1219Simulate)
	protocol.Register(protocol.Protocol{
		Name:    "c1219",
		Summary: summary,
		Spec:    "c1219.yaml",
		Setup: func(flags protocol.OwnFlags) protocol.Opener {
			path := addProfileFlag(flags.Codec)
			noHeader := flags.Codec.Bool("no-header", false, "the packets lack the AMI header; to read one, give --message")
			return func() (*protocol.Codec, error) {
				profile, err := loadProfile(*path)
				codec := &protocol.Codec{
					Messages: []meterwire.Message{new(c1219.Request), new(c1219.Response), new(c1219.Abort)},
					Uplink:   protocol.ByTag((&c1219.UplinkDecoder{Profile: profile}).Decode),
					Downlink: protocol.ByTag((&c1219.DownlinkDecoder{Profile: profile}).Decode),
					Params:   profileParams{protocol.ParamsAt(&profile), &profile},
					Refine: func(_ []byte, entries iter.Seq[explain.Entry]) iter.Seq[explain.Entry] {
						return nameC1219Message(profile.IDs, entries)
					},
				}
				if *noHeader {
					dropHeader(codec, profile)
				}
				return codec, err
			}
		},
	})
}

func addProfileFlag(flags *pflag.FlagSet) *string {
	return flags.String("profile", "", "a YAML `file` with the numbers that are not public, in place of the assumed ones")
}

func loadProfile(path string) (c1219.Profile, error) {
	if path == "" {
		return c1219.Profile{}, nil
	}
	src, err := cli.ReadFileStart(path, load.MaxFileSize+1)
	if err != nil {
		return c1219.Profile{}, err
	}
	return load.Profile(path, src)
}

// profileParams keeps the parameters of the header's spec in a profile, so that
// explain lays a packet out as the profile has it.
type profileParams struct {
	protocol.Parameters
	profile *c1219.Profile
}

func (p profileParams) setting(param *model.Param) *bool {
	return map[string]*bool{
		"big_endian_id":  &p.profile.BigEndianID,
		"big_endian_crc": &p.profile.BigEndianCRC,
		"crc_covers":     &p.profile.CRCSkipsID,
	}[param.Name]
}

func (p profileParams) Get(param *model.Param) uint32 {
	if *p.setting(param) {
		return 1
	}
	return 0
}

func (p profileParams) Set(param *model.Param, raw uint32) { *p.setting(param) = raw != 0 }
