package executor

import (
	"encoding/json"
	"fmt"

	"github.com/meterwire/meterwire/c1219"
)

const stateVersion = 1

// state is what an endpoint stores. Messages are kept as they travel, so their CRCs
// guard the store too.
type state struct {
	Version int `json:"version"`
	// Request is pending, and History is what it has been through.
	Request []byte  `json:"request,omitempty"`
	History history `json:"history,omitzero"`
	// Response has not been sent yet.
	Response []byte `json:"response,omitempty"`
	// Fragments and EndedTransfers are the reassembler's state.
	Fragments      []fragment `json:"fragments,omitempty"`
	EndedTransfers []uint32   `json:"ended_transfers,omitempty"`
}

// fragment is a [c1219.Fragment] with its stored keys.
type fragment struct {
	Transfer uint32 `json:"transfer"`
	Offset   int    `json:"offset"`
	Data     []byte `json:"data"`
	Last     bool   `json:"last,omitempty"`
}

func parseState(data []byte) (state, error) {
	s := state{Version: stateVersion}
	if data == nil {
		return s, nil
	}
	var head struct {
		Version int `json:"version"`
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return s, err
	}
	if head.Version != stateVersion {
		return s, fmt.Errorf("format version %d is not supported: this release reads version %d", head.Version, stateVersion)
	}
	if err := json.Unmarshal(data, &s); err != nil {
		return s, err
	}
	_, err := s.reassembler()
	return s, err
}

func (s *state) reassembler() (*c1219.Reassembler, error) {
	r := new(c1219.Reassembler)
	for _, transfer := range s.EndedTransfers {
		r.Flush(transfer)
	}
	for _, f := range s.Fragments {
		if _, err := r.Add(c1219.Fragment(f)); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (s *state) setReassembler(r *c1219.Reassembler) {
	held, ended := r.State()
	s.Fragments, s.EndedTransfers = nil, ended
	for _, f := range held {
		s.Fragments = append(s.Fragments, fragment(f))
	}
}
