package cli

import (
	"github.com/spf13/pflag"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/load"
	"github.com/meterwire/meterwire/internal/compiler/model"
)

func init() {
	registerProtocol(protocol{
		name:    "c1219",
		summary: "C12.19 program sequences for On-Ramp Wireless endpoints",
		spec:    "c1219.yaml",
		setup: func(flags protocolFlags) opener {
			path := addProfileFlag(flags.codec)
			return func() (*codec, error) {
				profile, err := loadProfile(*path)
				return &codec{
					messages: []meterwire.Message{new(c1219.Request), new(c1219.Response), new(c1219.Abort)},
					uplink:   byTag((&c1219.UplinkDecoder{Profile: profile}).Decode),
					downlink: byTag((&c1219.DownlinkDecoder{Profile: profile}).Decode),
					params:   profileParams{paramsAt(&profile), &profile},
				}, err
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
	src, err := readFileStart(path, load.MaxFileSize+1)
	if err != nil {
		return c1219.Profile{}, err
	}
	return load.Profile(path, src)
}

// profileParams keeps the parameters of the header's spec in a profile, so that
// explain lays a packet out as the profile has it.
type profileParams struct {
	parameters
	profile *c1219.Profile
}

func (p profileParams) setting(param *model.Param) *bool {
	return map[string]*bool{
		"big_endian_id":  &p.profile.BigEndianID,
		"big_endian_crc": &p.profile.BigEndianCRC,
		"crc_covers":     &p.profile.CRCSkipsID,
	}[param.Name]
}

func (p profileParams) get(param *model.Param) uint32 {
	if *p.setting(param) {
		return 1
	}
	return 0
}

func (p profileParams) set(param *model.Param, raw uint32) { *p.setting(param) = raw != 0 }
