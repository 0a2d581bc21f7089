package executor_test

// These are the system tests that appendix C of the vendor's design document lists,
// under its numbers. Fragments stand in for the radio and the simulator for the meter.

import (
	"bytes"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/meter"
)

// bulk is a request that writes size bytes, in parts of at most 1000.
func bulk(size int) (request *c1219.Request, results []string) {
	request = verbose()
	for part := range slices.Chunk(noise(2, size), 1000) {
		request.Operations = append(request.Operations, c1219.WritePartial(largeMaker, 0, part))
		results = append(results, "write")
	}
	return request, results
}

func transfers(t *testing.T, size, fragments int) {
	withRig(t, func(r *rig) {
		request, results := bulk(size)
		if got := len(r.fragments(request)); got != fragments {
			r.Errorf("%d fragments, want %d", got, fragments)
		}
		r.run(request, success, results...)
		if last := request.Operations[len(results)-1].TableData; r.table(largeMaker)[:len(last)] != string(last) {
			r.Error("the last write is not in the meter")
		}
	})
}

func TestC1_1_1_OneFragment(t *testing.T)      { transfers(t, 400, 1) }
func TestC1_1_2_SeveralFragments(t *testing.T) { transfers(t, 1200, 3) }
func TestC1_1_3_LargeRequest(t *testing.T)     { transfers(t, 50000, 112) }

func TestC1_1_4_LostFragmentsAreSentAgain(t *testing.T) {
	withRig(t, func(r *rig) {
		request, results := bulk(2000)
		f := r.fragments(request)
		r.deliver(f[4], f[0], f[2], f[0])
		r.wantSilence()
		r.deliver(f...)
		r.expect(success, results...)
		r.deliver(f...)
		r.wantSilence()
	})
}

func TestC1_1_5_PowerFailsDuringTransfer(t *testing.T) {
	withRig(t, func(r *rig) {
		request, results := bulk(2000)
		for _, f := range r.fragments(request) {
			r.powerCut(time.Minute)
			r.deliver(f)
		}
		r.expect(success, results...)
	})
}

func TestC1_1_6_FlushDuringTransfer(t *testing.T) {
	withRig(t, func(r *rig) {
		request, _ := bulk(2000)
		f := r.fragments(request)
		r.deliver(f[:2]...)
		if err := r.endpoint.Flush(f[0].Transfer); err != nil {
			r.Fatal(err)
		}
		r.deliver(f[2:]...)
		r.wantSilence()
		r.wantTable(largeMaker, string(largeData))
		r.wantHappyPath()
	})
}

func TestC1_1_7_CorruptRequest(t *testing.T) {
	withRig(t, func(r *rig) {
		for _, place := range []int{0, 3, 12} { // id, CRC, body
			f := r.fragments(program(c1219.Write(maker, []byte("changed!"))))[0]
			f.Data[place] ^= 2
			wantCode(r.T, r.endpoint.ReceiveFragment(f), c1219.ResultCode_DL_RESUMABLE_STREAM_MSG_INTEGRITY_FAILURE)
			r.wantHappyPath()
		}
		r.wantTable(maker, "maker's!")
	})
}

// group sends one request to three endpoints, and flushes it halfway at some.
func group(t *testing.T, flushed ...int) {
	withRig(t, func(first *rig) {
		request, results := bulk(2000)
		f := first.fragments(request)
		for i, r := range []*rig{first, newRig(first.T), newRig(first.T)} {
			r.deliver(f[:2]...)
			if slices.Contains(flushed, i) && r.endpoint.Flush(f[0].Transfer) == nil {
				r.deliver(f[2:]...)
				r.wantSilence()
				continue
			}
			r.deliver(f[2:]...)
			r.expect(success, results...)
		}
	})
}

func TestC1_2_1_GroupOfEndpoints(t *testing.T) { group(t) }
func TestC1_2_2_FlushOfSubgroup(t *testing.T)  { group(t, 1) }

// scheduled counts its runs in the maker's table, whose m becomes n after one.
func scheduled(start, expiry *uint32) *c1219.Request {
	request := program(c1219.Call(count, nil))
	request.StartTime, request.ExpiryTime = start, expiry
	return request
}

func (r *rig) wantOneRunAt(sinceEpoch time.Duration) {
	r.Helper()
	r.wantTime(r.expect(success), sinceEpoch)
	r.wantSilence()
	r.wantTable(maker, "naker's!")
}

func (r *rig) wantExpiryAt(sinceEpoch time.Duration) {
	r.Helper()
	r.wantTime(r.expect(expired), sinceEpoch)
	r.wantSilence()
	r.wantTable(maker, "maker's!")
}

func TestC2_1_1_NoStartTime(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(scheduled(nil, nil))
		r.wantOneRunAt(0)
	})
}

func TestC2_1_2_StartTimeInThePast(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(scheduled(at(-time.Hour), nil))
		r.wantOneRunAt(0)
	})
}

func TestC2_1_3_StartTimeInTheFuture(t *testing.T) {
	for _, wait := range []time.Duration{90 * time.Second, 5 * time.Hour, 72 * time.Hour} {
		withRig(t, func(r *rig) {
			r.send(scheduled(at(wait), at(wait+time.Second)))
			r.wantOneRunAt(wait)
		})
	}
}

func TestC2_1_4_ExpiryNowOrPast(t *testing.T) {
	for _, expiry := range []time.Duration{0, -time.Hour} {
		withRig(t, func(r *rig) {
			r.send(scheduled(nil, at(expiry)))
			r.wantExpiryAt(0)
		})
	}
}

func TestC2_1_5_ExpiryBeforeStart(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(scheduled(at(2*time.Hour), at(time.Hour)))
		r.wantExpiryAt(time.Hour)
	})
}

func TestC2_2_1_PowerReturnsBeforeStart(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(scheduled(at(time.Hour), nil))
		r.powerCut(time.Minute)
		r.wantOneRunAt(time.Hour)
	})
}

func TestC2_2_2_PowerReturnsAfterStart(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(scheduled(at(time.Hour), nil))
		r.powerCut(2 * time.Hour)
		r.wantOneRunAt(2 * time.Hour)
	})
}

func TestC2_2_3_PowerReturnsAfterExpiry(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(scheduled(at(time.Hour), at(2*time.Hour)))
		r.powerCut(3 * time.Hour)
		r.wantExpiryAt(3 * time.Hour)
	})
}

func TestC2_2_4_AbortOfPendingRequest(t *testing.T) {
	for _, id := range []*uint32{nil, proto.Uint32(42), proto.Uint32(7)} {
		withRig(t, func(r *rig) {
			r.send(scheduled(at(time.Hour), nil))
			synctest.Wait()
			r.send(&c1219.Abort{CorrId: id})
			r.wantSilence()
			r.powerCut(0)
			r.wantHappyPath()
			r.wantTable(maker, "maker's!")
		})
	}
}

func mixed(verbosity c1219.Verbosity) *c1219.Request {
	request := program(
		c1219.Read(maker), c1219.PatchTime(0, 1), c1219.Write(maker, []byte("?written")), c1219.Call(echo, []byte("hi")),
		c1219.SetTime(), c1219.Delay(time.Second), c1219.SetBits(maker, 1, 0x20, 0), c1219.Read(maker))
	request.RspVerbosityType = &verbosity
	return request
}

func noTableNumber(op *c1219.Operation) *c1219.Operation {
	op.TableNum = nil
	return op
}

func TestC3_1_MinVerbosity(t *testing.T) {
	withRig(t, func(r *rig) {
		request := mixed(c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_MIN)
		r.run(request, success, "read maker's!", "read \x1bWritten")
		request.Operations[3] = c1219.Write(missing, []byte{1})
		r.run(request, refused, "read \x1bWritten")
	})
}

func TestC3_2_FailureDetailsVerbosity(t *testing.T) {
	for _, verbosity := range []*c1219.Verbosity{c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_FAILURE_DETAILS.Enum(), nil} {
		withRig(t, func(r *rig) {
			request := mixed(0)
			request.RspVerbosityType, request.Operations[6] = verbosity, noTableNumber(request.Operations[6])
			r.run(request, invalid, "read maker's!", "set_bits")
		})
	}
}

func TestC3_3_MaxVerbosity(t *testing.T) {
	withRig(t, func(r *rig) {
		r.run(mixed(c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_MAX), success,
			"read maker's!", "patch", "write", "call result=0 hi", "set_time result=0", "delay", "set_bits", "read \x1bWritten")
	})
}

func TestC4_1_EveryMeterFormat(t *testing.T) {
	for _, bigEndian := range []bool{false, true} {
		for format := meter.TimeBCD; format <= meter.TimeSeconds; format++ {
			withRig(t, func(r *rig) {
				r.testMeter = newMeter(meter.Format{BigEndian: bigEndian, Time: format}, func() time.Time { return epoch.Add(-999 * time.Hour) })
				r.powerCut(0)
				r.run(program(c1219.ReadPartial(meter.StandardTable(1), 0, 4), c1219.SetTime(), c1219.PatchTime(0, 6), c1219.Write(maker, []byte("........"))),
					success, "read MWIR")
				r.wantTable(maker, epochPatch+"..")
			})
		}
	}
}

func TestC4_2_DeadMeter(t *testing.T) {
	withRig(t, func(r *rig) {
		r.dead = true
		r.powerCut(0)
		r.run(program(c1219.Read(standard), c1219.Read(maker)), failure, "read")
	})
}

func runs(t *testing.T, op *c1219.Operation, code c1219.ResultCode, results ...string) {
	withRig(t, func(r *rig) {
		r.run(program(op), code, results...)
		r.wantTable(standard, "standard")
		r.wantTable(maker, "maker's!")
	})
}

func TestC5_1_1_PartialReadOfStandardTable(t *testing.T) {
	runs(t, c1219.ReadPartial(standard, 1, 3), success, "read tan")
}

func TestC5_1_2_PartialReadOfManufacturerTable(t *testing.T) {
	runs(t, c1219.ReadPartial(maker, 0, 4), success, "read make")
}

func TestC5_1_3_FullReadOfStandardTable(t *testing.T) {
	runs(t, c1219.Read(standard), success, "read standard")
}

func TestC5_1_4_FullReadOfManufacturerTable(t *testing.T) {
	runs(t, c1219.Read(maker), success, "read maker's!")
}

func TestC5_1_5_ReadsWithValidation(t *testing.T) {
	withRig(t, func(r *rig) {
		for _, tc := range []struct {
			read   *c1219.Operation
			text   string
			number int64
		}{
			{c1219.ReadPartial(standard, 1, 3), "tan", 0x6e6174},
			{c1219.ReadPartial(maker, 0, 4), "make", 0x656b616d},
			{c1219.Read(standard), "standard", 0x647261646e617473},
			{c1219.Read(maker), "maker's!", 0x21732772656b616d},
		} {
			for _, want := range []*c1219.Validation{c1219.IsBytes([]byte(tc.text)), c1219.IsNumber(tc.number), c1219.InRange(tc.number-1, tc.number)} {
				result := "read " + tc.text
				r.run(program(c1219.Compatibility(tc.read, want), c1219.Audit(tc.read, want)), success, result, result)
				r.run(program(c1219.Compatibility(tc.read, c1219.Not(want))), incompatible, result)
				r.run(program(c1219.Audit(tc.read, c1219.Not(want))), auditFailed, result)
			}
		}
	})
}

func TestC5_1_6_SeriesOfReads(t *testing.T) {
	withRig(t, func(r *rig) {
		r.run(program(c1219.Read(maker), c1219.ReadPartial(standard, 1, 3), c1219.Read(standard), c1219.ReadPartial(maker, 7, 1)),
			success, "read maker's!", "read tan", "read standard", "read !")
	})
}

func TestC5_1_7_LargeRead(t *testing.T) {
	runs(t, c1219.ReadPartial(largeStandard, 3, 10000), success, "read "+string(largeData[3:10003]))
}

func TestC5_2_1_ReadOfMissingTable(t *testing.T) {
	runs(t, c1219.ReadPartial(missing, 0, 1), refused, "read refused=5")
}

func TestC5_2_2_ReadOfSwitchedOffTable(t *testing.T) {
	runs(t, c1219.ReadPartial(switchedOff, 0, 1), refused, "read refused=4")
}

func TestC5_2_3_ReadWithoutTableNumber(t *testing.T) {
	runs(t, noTableNumber(c1219.Read(standard)), invalid, "read")
}

func withNeedlessFields(op *c1219.Operation) *c1219.Operation {
	op.DelayMsec, op.HexBitFieldMask, op.PatchType = proto.Uint32(60000), proto.Uint32(999), c1219.PatchType_C1219_PATCH_TYPE_LOCAL_TIME.Enum()
	return op
}

func TestC5_2_4_ReadWithNeedlessFields(t *testing.T) {
	withRig(t, func(r *rig) {
		r.wantTime(r.run(program(withNeedlessFields(c1219.Read(standard))), success, "read standard"), 0)
	})
}

func TestC5_2_5_PlainReadWithValidation(t *testing.T) {
	op := c1219.Read(standard)
	op.ActionType, op.Validation = c1219.ActionType_C1219_ACTION_TYPE_PROGRAM_AND_READ.Enum(), c1219.IsBytes([]byte("standard"))
	runs(t, op, invalid, "read")
}

func TestC5_2_6_ReadThatNeedsAProcedureFirst(t *testing.T) {
	withRig(t, func(r *rig) {
		read := c1219.ReadPartial(guarded, 0, 4)
		r.run(program(read), refused, "read refused=8")
		r.run(program(c1219.Call(unlock, nil), read), success, "read snap")
	})
}

func writes(t *testing.T, table meter.Table, want string, operations ...*c1219.Operation) {
	withRig(t, func(r *rig) {
		r.run(program(append(operations, c1219.Read(table))...), success, "read "+want)
		r.wantTable(table, want)
	})
}

func TestC6_1_1_PartialWriteOfStandardTable(t *testing.T) {
	writes(t, standard, "sTANdard", c1219.WritePartial(standard, 1, []byte("TAN")))
}

func TestC6_1_2_PartialWriteOfManufacturerTable(t *testing.T) {
	writes(t, maker, "baker's!", c1219.WritePartial(maker, 0, []byte("b")))
}

func TestC6_1_3_FullWriteOfStandardTable(t *testing.T) {
	writes(t, standard, "replaced", c1219.Write(standard, []byte("replaced")))
}

func TestC6_1_4_FullWriteOfManufacturerTable(t *testing.T) {
	writes(t, maker, "replaced", c1219.Write(maker, []byte("replaced")))
}

func TestC6_1_5_PatchedWrites(t *testing.T) {
	for table, old := range map[meter.Table]string{standard: "standard", maker: "maker's!"} {
		writes(t, table, "0"+epochPatch+"7", c1219.PatchTime(1, 6), c1219.Write(table, []byte("01234567")))
		writes(t, table, old[:2]+"0"+epochPatch[:3]+"4"+old[7:], c1219.PatchTime(1, 3), c1219.WritePartial(table, 2, []byte("01234")))
	}
}

func TestC6_1_6_SeriesOfWrites(t *testing.T) {
	withRig(t, func(r *rig) {
		r.run(program(
			c1219.Write(standard, []byte("aaaaaaaa")), c1219.Write(maker, []byte("bbbbbbbb")),
			c1219.WritePartial(standard, 2, []byte("cccc")), c1219.WritePartial(maker, 7, []byte("d")), c1219.WritePartial(standard, 3, []byte("e")),
			c1219.Read(standard), c1219.Read(maker),
		), success, "read aaceccaa", "read bbbbbbbd")
	})
}

func TestC6_1_7_LargeWrites(t *testing.T) {
	data := noise(3, 10000)
	for _, table := range []meter.Table{largeStandard, largeMaker} {
		writes(t, table, string(slices.Concat(largeData[:5], data, largeData[10005:])), c1219.WritePartial(table, 5, data))
	}
}

func TestC6_2_1_WriteOfMissingTable(t *testing.T) {
	runs(t, c1219.WritePartial(missing, 0, []byte{1}), refused, "write refused=5")
}

func TestC6_2_2_WriteOfSwitchedOffTable(t *testing.T) {
	runs(t, c1219.WritePartial(switchedOff, 0, []byte{1}), refused, "write refused=4")
}

func TestC6_2_3_WriteWithoutTableNumber(t *testing.T) {
	runs(t, noTableNumber(c1219.Write(standard, []byte("replaced"))), invalid, "write")
}

func TestC6_2_4_WriteWithNeedlessFields(t *testing.T) {
	writes(t, standard, "replaced", withNeedlessFields(c1219.Write(standard, []byte("replaced"))))
}

func TestC6_2_5_WriteLargerThanTheTable(t *testing.T) {
	runs(t, c1219.Write(standard, bytes.Repeat([]byte{1}, 9)), refused, "write refused=4")
}

func TestC6_2_6_WriteThatNeedsAProcedureFirst(t *testing.T) {
	withRig(t, func(r *rig) {
		write := c1219.WritePartial(guarded, 1, []byte("l"))
		r.run(program(write), refused, "write refused=8")
		r.run(program(c1219.Call(unlock, nil), write), success)
		r.wantTable(guarded, "slapshot")
	})
}

func TestC7_1_1_RetryAfterPowerFails(t *testing.T) {
	withRig(t, func(r *rig) {
		request := program(c1219.Call(count, nil), c1219.Delay(time.Minute), c1219.Read(maker))
		request.NumRetries = proto.Uint32(1)
		r.send(request)
		time.Sleep(time.Second)
		r.powerCut(time.Hour)
		if response := r.expect(success, "read oaker's!"); response.GetNumRetriesUsed() != 1 || response.GetStartTime() != *at(0) {
			r.Errorf("got %v", response)
		}
	})
}

func TestC8_1_1_ReadModifyWrite(t *testing.T) {
	// The a is 0110 0001, and becomes 0100 0110.
	writes(t, standard, "stFndard", c1219.SetBits(standard, 2, 0x27, 0x06))
}
