package c1218_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/meterwire/meterwire/c1219/c1218"
	"github.com/meterwire/meterwire/c1219/meter"
)

func TestPartialWriteAtOffsetZeroStaysPartial(t *testing.T) {
	setup{}.runWithAndWithoutEcho(t, func(r *rig) {
		r.must(r.client.WritePartial(r.Context(), tableA, 0, []byte{0x42}))
		if got := r.fromClient.packets()[3].Data; !bytes.Equal(got, unhex("4f 0801 000000 0001 42 be")) {
			r.Errorf("sent %x", got)
		}
		r.wantTable(tableA, []byte("BAAA"))
	})
}

func TestStalePacketAsTheAnswerToIdent(t *testing.T) {
	stale := map[string]string{
		"ok": "00", "a refusal": "03", "isss": "0a", "busy": "06", "table data": "00 0004 41414141 fc", "a grant": "00 0040 01 06",
		"an identity": "00 00 01 00 00", "table data that looks like an identity": "00 0002 0000 00",
	}
	places := map[string]func(packet string) fault{
		"before the ACK":      func(p string) fault { return nth(1, isACK, func(string) string { return p + ack }) },
		"after the ACK":       func(p string) fault { return nth(1, isACK, func(string) string { return ack + p }) },
		"after a stale ACK":   func(p string) fault { return nth(1, isACK, func(string) string { return ack + p + ack }) },
		"in place of the ACK": func(p string) fault { return nth(1, isACK, func(string) string { return p }) },
	}
	for what, data := range stale {
		for where, place := range places {
			for _, toggle := range []bool{false, true} {
				t.Run(fmt.Sprint(what, " ", where, " ", toggle), func(t *testing.T) {
					setup{}.runWithAndWithoutEcho(t, func(r *rig) {
						r.fromMeter.inject(place(encode(c1218.Packet{Toggle: toggle, Data: unhex(data)})))
						r.wantInStep()
						r.wantError(r.client.Write(r.Context(), st(1), dataA), meter.ErrInappropriateAction)
						r.wantRuns(1)
					})
				})
			}
		}
	}
}

func TestResponseWhereAnACKIsDue(t *testing.T) {
	for table, want := range map[meter.Table][]byte{tableB: dataB, bigTable: bigData} {
		setup{}.runWithAndWithoutEcho(t, func(r *rig) {
			r.wantTable(tableA, dataA)
			r.fromClient.inject(nil)
			r.fromMeter.inject(nth(1, isACK, lose))
			r.wantTable(table, want)
			r.wantServices("30")
		})
	}
}

func TestRepeatedAnswerWhereAnACKIsDue(t *testing.T) {
	setup{}.runWithAndWithoutEcho(t, func(r *rig) {
		r.wantTable(tableA, dataA)
		r.fromClient.inject(nil)
		r.fromMeter.inject(nth(1, isACK, lose))
		r.wantTable(tableA, dataA)
		r.wantServices("30 30")
	})
}

// The meter missed an ACK, and sends its last response again.
func TestOldResponseIsNotTakenForTheNext(t *testing.T) {
	for name, mix := range map[string]func(old string) string{
		"before the ACK":                 func(old string) string { return old + ack },
		"after the ACK":                  func(old string) string { return ack + old },
		"in place of the ACK":            func(old string) string { return old },
		"before the ACK, toggle flipped": func(old string) string { return flipToggle(old) + ack },
	} {
		for _, lax := range []bool{false, true} {
			t.Run(fmt.Sprint(name, " lax=", lax), func(t *testing.T) {
				setup{client: c1218.ClientOptions{LaxToggle: lax}}.runWithAndWithoutEcho(t, func(r *rig) {
					r.wantTable(tableA, dataA)
					old := encode(r.fromMeter.packets()[3])
					r.fromMeter.inject(nth(1, isACK, func(string) string { return mix(old) }))
					r.wantInStep()
				})
			})
		}
	}
}

// The meter takes the ACK of the old response for that of the new one, which was lost.
func TestOldResponseIsNotTakenForALostOne(t *testing.T) {
	setup{client: c1218.ClientOptions{LaxToggle: true}}.runWithAndWithoutEcho(t, func(r *rig) {
		r.wantTable(tableA, dataA)
		old := encode(r.fromMeter.packets()[3])
		r.fromMeter.inject(both(nth(1, isPacket, lose), nth(1, isACK, func(string) string { return old + ack })))
		r.wantInStep()
	})
}

func TestDuplicateAloneIsNoResponse(t *testing.T) {
	setup{}.runWithAndWithoutEcho(t, func(r *rig) {
		r.must(r.client.Write(r.Context(), tableA, dataA))
		ok := encode(r.fromMeter.packets()[3])
		r.fromMeter.inject(every(isPacket, func(string) string { return ok }))
		r.wantError(r.client.Write(r.Context(), st(1), dataA), c1218.ErrGarbage)
	})
}

func TestEveryPacketArrivesTwice(t *testing.T) {
	setup{}.runWithAndWithoutEcho(t, func(r *rig) {
		twice := every(isPacket, func(frame string) string { return frame + frame })
		r.fromMeter.inject(twice)
		r.fromClient.inject(twice)
		r.wantRuns(1)
		r.must(r.client.Write(r.Context(), bigTable, bigData))
		r.wantTable(bigTable, bigData)
		r.wantRuns(2)
	})
}

func TestMeterThatNeverFlipsItsToggle(t *testing.T) {
	setup{}.runWithAndWithoutEcho(t, func(r *rig) {
		r.fromMeter.inject(every(isPacket, func(frame string) string {
			p := decode(frame)
			p.Toggle = false
			return encode(p)
		}))
		for range 2 {
			r.must(r.client.Write(r.Context(), tableA, dataA))
		}
		r.wantTable(tableA, dataA)
		r.wantTable(tableA, dataA)
		r.wantTable(bigTable, bigData)
		r.wantInStep()
		r.wantServices("20 61 50 40 40 30 30 30 30 30")
	})
}

func TestMeterThatFailsToFlipItsToggleOnce(t *testing.T) {
	for lax, want := range map[bool]error{false: c1218.ErrGarbage, true: nil} {
		setup{client: c1218.ClientOptions{LaxToggle: lax}}.runWithAndWithoutEcho(t, func(r *rig) {
			r.must(r.client.Write(r.Context(), tableA, dataA))
			r.fromMeter.inject(every(isPacket, flipToggle))
			r.wantError(r.client.Write(r.Context(), tableA, dataA), want)
			r.wantInStep()
		})
	}
}

// The meter ignores the toggle and is slow to acknowledge, so it answers a
// request and its resend, each with a new toggle and other data.
func TestMeterThatAnswersAResendAgain(t *testing.T) {
	reads := byte(0)
	setup{quirk: readsBy(func(table meter.Table, data []byte) ([]byte, error) {
		if table == mt(0) {
			reads++
			time.Sleep(2200 * time.Millisecond / time.Duration(reads*reads))
			return []byte{reads, 0, 0, 0}, nil
		}
		return data, nil
	})}.runWithAndWithoutEcho(t, func(r *rig) {
		reads = 0
		r.wantTable(tableA, dataA)
		r.fromMeter.inject(nth(1, isACK, lose))
		r.fromClient.inject(nth(2, isPacket, flipToggle))
		r.wantTable(mt(0), []byte{1, 0, 0, 0})
		r.wantInStep()
		if reads != 2 {
			r.Errorf("the meter answered %d times", reads)
		}
	})
}

func TestLargeTableThatCanOnlyBeReadInParts(t *testing.T) {
	partial := func(read func(offset, length int) ([]byte, error)) func(meter.Meter) meter.Meter {
		return func(m meter.Meter) meter.Meter {
			return quirky{Meter: m, readPartial: func(_ meter.Table, offset, length int) ([]byte, error) { return read(offset, length) }}
		}
	}
	for name, quirk := range map[string]func(meter.Meter) meter.Meter{
		"the last part is cut": nil,
		"a part past the end is refused": partial(func(offset, length int) ([]byte, error) {
			if offset+length > len(bigData) {
				return nil, meter.ErrOperationNotPossible
			}
			return bigData[offset:][:length], nil
		}),
		"parts are shorter than asked for, and then empty": partial(func(offset, length int) ([]byte, error) {
			return bigData[offset:min(offset+length, offset+100, len(bigData))], nil
		}),
		"the full read is cut without a word": readsBy(func(_ meter.Table, data []byte) ([]byte, error) { return data[:2*248-4], nil }),
		"the full read is rejected":           readsBy(func(meter.Table, []byte) ([]byte, error) { return nil, meter.ErrRejected }),
	} {
		t.Run(name, func(t *testing.T) {
			setup{server: c1218.ServerOptions{PacketSize: 256, Packets: 2}, quirk: quirk}.runWithAndWithoutEcho(t, func(r *rig) {
				r.wantTable(bigTable, bigData)
				if got, err := r.client.ReadPartial(r.Context(), bigTable, 9001, 5000); err != nil || !bytes.Equal(got, bigData[9001:]) {
					r.Errorf("a partial read gave %d bytes, %v", len(got), err)
				}
			})
		})
	}
	t.Run("a refusal part way is not the end", func(t *testing.T) {
		setup{server: c1218.ServerOptions{Packets: 1}, quirk: partial(func(offset, length int) ([]byte, error) {
			if offset > 2000 {
				return nil, meter.ErrDataLocked
			}
			return bigData[offset:][:length], nil
		})}.runWithAndWithoutEcho(t, func(r *rig) {
			r.wantError(errorOf(r.client.Read(r.Context(), bigTable)), meter.ErrDataLocked)
		})
	})
	t.Run("a table without an end", func(t *testing.T) {
		endless := partial(func(_, length int) ([]byte, error) { return make([]byte, length), nil })
		setup{client: c1218.ClientOptions{PacketSize: 8191, Packets: 1}, quirk: endless}.runWithAndWithoutEcho(t, func(r *rig) {
			if _, err := r.client.Read(r.Context(), bigTable); err == nil || !strings.Contains(err.Error(), "more than 1048576 bytes") {
				r.Errorf("got %v", err)
			}
		})
	})
}

func TestErrorsTellSilenceFromNAKFromGarbage(t *testing.T) {
	kinds := []error{c1218.ErrSilence, c1218.ErrNAK, c1218.ErrGarbage}
	for name, tc := range map[string]struct {
		fromClient, fromMeter fault
		want                  error
	}{
		"no meter":          {fromClient: lose, want: c1218.ErrSilence},
		"only ACKs":         {fromMeter: every(isPacket, lose), want: c1218.ErrSilence},
		"damaged requests":  {fromClient: every(isPacket, damage), want: c1218.ErrNAK},
		"wrong line speed":  {fromMeter: func(string) string { return "\x80\xf8\x00\x78\x80" }, want: c1218.ErrGarbage},
		"damaged responses": {fromMeter: every(isPacket, damage), want: c1218.ErrGarbage},
		"cut responses":     {fromMeter: every(isPacket, func(frame string) string { return frame[:7] }), want: c1218.ErrGarbage},
		"wrong table checksum": {want: c1218.ErrGarbage, fromMeter: every(isPacket, func(frame string) string {
			p := decode(frame)
			p.Data = bytes.Replace(p.Data, dataA, dataB, 1)
			return encode(p)
		})},
	} {
		for _, inSession := range []bool{false, true} {
			t.Run(fmt.Sprint(name, " in session=", inSession), func(t *testing.T) {
				setup{}.runWithAndWithoutEcho(t, func(r *rig) {
					if inSession {
						r.wantInStep()
					}
					r.fromClient.inject(tc.fromClient)
					r.fromMeter.inject(tc.fromMeter)
					_, err := r.client.Read(r.Context(), tableA)
					for _, kind := range kinds {
						if errors.Is(err, kind) != errors.Is(tc.want, kind) || !errors.As(err, new(*meter.LinkError)) {
							r.Fatalf("got %v, want only %v", err, tc.want)
						}
					}
					r.fromClient.inject(nil)
					r.fromMeter.inject(nil)
					r.wantInStep()
				})
			})
		}
	}
}

func TestPacketIsSentFourTimesUnchanged(t *testing.T) {
	setup{}.runWithAndWithoutEcho(t, func(r *rig) {
		r.fromClient.inject(lose)
		start := time.Now()
		r.wantError(errorOf(r.client.Read(r.Context(), tableA)), c1218.ErrSilence)
		sent := r.fromClient.frames
		if waited := time.Since(start).Round(time.Second); waited != 8*time.Second || strings.Join(sent, "") != strings.Repeat(sent[0], 4) {
			r.Errorf("sent %x in %v", sent, waited)
		}
	})
}

func TestLongPacketHasTimeToCrossTheLine(t *testing.T) {
	setup{client: c1218.ClientOptions{PacketSize: 4096}}.runWithAndWithoutEcho(t, func(r *rig) {
		r.wantInStep()
		r.fromClient.inject(nil)
		r.fromMeter.inject(nth(1, isACK, func(frame string) string {
			time.Sleep(2100 * time.Millisecond) // less than 4000 bytes take at 9600 baud
			return frame
		}))
		r.must(r.client.Write(r.Context(), bigTable, bigData[:4000]))
		r.wantServices("40")
	})
}

func TestEndlessNoiseEndsInAnError(t *testing.T) {
	for _, noise := range []string{"\x55", "\xee", ack, encode(c1218.Packet{MultiPacket: true, First: true, Sequence: 9, Data: dataA})} {
		setup{}.runWithAndWithoutEcho(t, func(r *rig) {
			r.wantInStep()
			r.fromClient.inject(lose)
			r.fromMeter.inject(lose)
			ctx, stop := context.WithTimeout(r.Context(), time.Hour)
			defer stop()
			go func() {
				for ctx.Err() == nil {
					_, _ = r.fromMeter.ReadWriter.Write([]byte(noise))
					select {
					case <-time.After(time.Second / 5):
					case <-ctx.Done():
					}
				}
			}()
			if _, err := r.client.Read(ctx, tableA); !errors.As(err, new(*meter.LinkError)) {
				r.Errorf("noise %x: %v", noise, err)
			}
		})
	}
}

func TestStrayByteBeforeEveryFrame(t *testing.T) {
	setup{}.runWithAndWithoutEcho(t, func(r *rig) {
		r.fromMeter.inject(func(frame string) string { return "\x00" + frame })
		r.wantTable(bigTable, bigData)
		r.wantServices("20 61 50 30")
	})
}

func TestTableDataThatLooksLikeAPacket(t *testing.T) {
	setup{}.runWithAndWithoutEcho(t, func(r *rig) {
		inner := []byte(ack + encode(c1218.Packet{Toggle: true, Data: unhex("00 0001 58 a8")}))
		r.must(r.meter.Write(r.Context(), mt(0), inner))
		r.wantInStep()
		r.fromMeter.inject(nth(1, isPacket, func(frame string) string { return frame[1:] }))
		if got, err := r.client.ReadPartial(r.Context(), mt(0), 0, len(inner)); err != nil || !bytes.Equal(got, inner) {
			r.Errorf("read %x, %v", got, err)
		}
	})
}

func TestMissingPacketOfAResponse(t *testing.T) {
	setup{}.runWithAndWithoutEcho(t, func(r *rig) {
		r.wantInStep()
		r.fromClient.inject(nil)
		r.fromMeter.inject(nth(3, isPacket, func(string) string {
			_, _ = r.fromClient.ReadWriter.Write([]byte(ack))
			return ""
		}))
		r.wantTable(bigTable, bigData)
		if got := r.fromClient.services(); strings.Count(got, "30") != 2 {
			r.Errorf("services %s", got)
		}
	})
}

func TestProcedureIsNotRepeatedWhenItsOutcomeIsUnknown(t *testing.T) {
	setup{}.runWithAndWithoutEcho(t, func(r *rig) {
		r.wantRuns(1)
		r.fromMeter.inject(every(func(frame string) bool { return isPacket(frame) && len(decode(frame).Data) == 1 }, lose))
		r.fromClient.inject(nil)
		r.wantError(errorOf(r.client.Call(r.Context(), counter, nil)), c1218.ErrSilence)
		r.wantServices("40")
		r.fromMeter.inject(nil)
		r.wantRuns(3)
	})
}

// The meter runs the procedure unheard, times out, and refuses the resend with isss.
func TestProcedureIsNotRepeatedWhenTheSessionEndsMeanwhile(t *testing.T) {
	hasty := c1218.Timing{Answer: time.Second / 10, Idle: time.Second}
	setup{server: c1218.ServerOptions{Timing: hasty}}.runWithAndWithoutEcho(t, func(r *rig) {
		r.wantRuns(1)
		start := time.Now()
		r.fromMeter.inject(every(func(string) bool { return time.Since(start) < time.Second }, lose))
		r.wantError(errorOf(r.client.Call(r.Context(), counter, nil)), c1218.ErrSilence)
		r.wantRuns(3)
	})
}
