package c12cmd

import (
	"encoding/hex"
	"iter"
	"slices"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/internal/command/cli"
	"github.com/meterwire/meterwire/internal/command/explain"
	"github.com/meterwire/meterwire/internal/command/protocol"
)

// dropHeader makes a codec read and write bodies alone.
func dropHeader(codec *protocol.Codec, profile c1219.Profile) {
	needsMessage := func(uint8, []byte) (meterwire.Message, error) {
		return nil, cli.Usagef("--no-header needs --message Request, Response or Abort: a body does not say which it is")
	}
	codec.Uplink, codec.Downlink = needsMessage, needsMessage
	codec.Params = bodyParams{codec.Params, profile}
	codec.Refine = func(body []byte, _ iter.Seq[explain.Entry]) iter.Seq[explain.Entry] {
		return slices.Values([]explain.Entry{{Path: "body", Size: len(body), Value: hex.EncodeToString(body)}})
	}
}

type bodyParams struct {
	protocol.Parameters
	profile c1219.Profile
}

func (p bodyParams) Unmarshal(msg meterwire.Message, body []byte) error {
	return msg.(interface {
		UnmarshalBody([]byte, c1219.Profile) error
	}).UnmarshalBody(body, p.profile)
}

func (p bodyParams) AppendBinary(msg meterwire.Message, dst []byte) ([]byte, error) {
	out, err := p.Parameters.AppendBinary(msg, dst)
	if err != nil {
		return dst, err
	}
	return slices.Delete(out, len(dst), len(dst)+c1219.HeaderSize), nil
}
