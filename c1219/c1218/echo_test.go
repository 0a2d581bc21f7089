package c1218_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
)

func TestEchoCostsNoResendAndNoWait(t *testing.T) {
	for name, s := range map[string]setup{
		"at the client": {echo: intact}, "at the meter": {meterEcho: intact}, "at both": {echo: intact, meterEcho: intact},
	} {
		t.Run(name, func(t *testing.T) {
			s.client.TurnAround = -1
			s.run(t, func(r *rig) {
				start := time.Now()
				r.wantTable(bigTable, bigData)
				r.must(r.client.Write(r.Context(), bigTable, bigData))
				r.must(r.client.Write(r.Context(), tableA, dataA))
				r.wantServices("20 61 50 30 40 40")
				if took := time.Since(start); took != 0 {
					r.Errorf("took %v", took)
				}
			})
		})
	}
}

// The meter misses an ACK and the next request, and so sends its last response again.
func TestEchoAndARepeatedResponse(t *testing.T) {
	for _, lax := range []bool{false, true} {
		s := setup{echo: intact, client: c1218.ClientOptions{LaxToggle: lax}}
		miss := func(r *rig) {
			r.wantInStep()
			start := time.Now()
			earlyACK := func(frame string) bool { return isACK(frame) && time.Since(start) < time.Second }
			r.fromClient.inject(both(every(earlyACK, lose), nth(2, isPacket, lose)))
		}
		s.run(t, func(r *rig) {
			miss(r)
			r.must(r.accessInTurn(false))
		})
		s.run(t, func(r *rig) {
			miss(r)
			r.must(r.accessInTurn(true))
		})
	}
}

// Each fault strikes one frame of the calls, alone and together with each other one.
func TestEchoWithEachPairOfFaults(t *testing.T) {
	const client, meterSide, echo = 0, 1, 2
	type strike struct {
		name  string
		path  int
		match func(string) bool
		n     int
		fault fault
	}
	strikes := []strike{{"nothing", client, isACK, 1, intact}}
	for path, from := range []string{client: "client", meterSide: "meter", echo: "echo"} {
		for n := 1; n <= 2; n++ {
			add := func(what string, match func(string) bool, f fault) {
				strikes = append(strikes, strike{fmt.Sprint(from, " ", what, " ", n), path, match, n, f})
			}
			add("loses ACK", isACK, lose)
			add("damages ACK", isACK, damage)
			add("loses packet", isPacket, lose)
			add("damages packet", isPacket, damage)
			add("doubles packet", isPacket, func(frame string) string { return frame + frame })
		}
	}
	for i, a := range strikes {
		for _, b := range strikes[:i+1] {
			for _, lax := range []bool{false, true} {
				for _, writes := range []bool{false, true} {
					paths := [3]fault{intact, intact, intact}
					harmEcho := intact
					setup{echo: func(frame string) string { return harmEcho(frame) }, client: c1218.ClientOptions{LaxToggle: lax}}.run(t, func(r *rig) {
						r.wantInStep()
						for _, s := range []strike{a, b} {
							paths[s.path] = both(paths[s.path], nth(s.n, s.match, s.fault))
						}
						r.fromClient.inject(paths[client])
						r.fromMeter.inject(paths[meterSide])
						harmEcho = paths[echo]
						// Two faults may fail a call. No fault may give a wrong result.
						if err := r.accessInTurn(writes); err != nil && (b.name == "nothing" || !errors.As(err, new(*meter.LinkError))) {
							r.Errorf("%s, %s, lax=%v: %v", a.name, b.name, lax, err)
						}
					})
				}
			}
		}
	}
}

// accessInTurn reads or writes the two like tables in turn, and compares with what the meter holds.
func (r *rig) accessInTurn(writes bool) error {
	for i, table := range []meter.Table{tableB, tableA, tableB, tableA} {
		data := bytes.Repeat([]byte{'0' + byte(i)}, 4)
		var err error
		if writes {
			err = r.client.Write(r.Context(), table, data)
		} else {
			data, err = r.client.Read(r.Context(), table)
		}
		if held, _ := r.meter.Read(r.Context(), table); err != nil || !bytes.Equal(data, held) {
			return errors.Join(err, fmt.Errorf("access %d has %q and the meter %q", i, data, held))
		}
	}
	return nil
}

func TestEchoThatStartsAndStops(t *testing.T) {
	var echoes bool
	setup{echo: every(func(string) bool { return !echoes }, lose)}.run(t, func(r *rig) {
		for _, echoes = range []bool{false, true, false} {
			r.must(r.accessInTurn(true))
			r.must(r.accessInTurn(false))
			start := time.Now()
			r.must(r.accessInTurn(true))
			if took := time.Since(start); took > time.Second {
				r.Errorf("echo=%v: still takes %v", echoes, took)
			}
		}
	})
}

func TestEchoAloneIsSilence(t *testing.T) {
	setup{echo: intact}.run(t, func(r *rig) {
		r.fromClient.inject(lose)
		err := r.client.Write(r.Context(), tableA, dataB)
		if r.wantError(err, c1218.ErrSilence); !strings.Contains(err.Error(), "only its echo") {
			r.Errorf("got %v", err)
		}
	})
}

// With zeros as data, the end of a write can equal the end of the response before it.
func TestPeersPacketThatEqualsOursIsNoEcho(t *testing.T) {
	for _, meterEcho := range []fault{nil, intact} {
		setup{meterEcho: meterEcho, client: c1218.ClientOptions{PacketSize: 64}}.run(t, func(r *rig) {
			r.must(r.meter.Write(r.Context(), bigTable, make([]byte, 200)))
			r.must(errorOf(r.client.ReadPartial(r.Context(), bigTable, 0, 56+20)))
			r.must(r.client.Write(r.Context(), bigTable, make([]byte, 56+18)))
			r.must(errorOf(r.client.ReadPartial(r.Context(), bigTable, 0, 2*56+20)))
			r.must(r.client.Write(r.Context(), bigTable, make([]byte, 56+18)))
			r.wantServices("20 61 50 3f 40 3f 40")
		})
	}
}
