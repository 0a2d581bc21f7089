package executor_test

import (
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/executor"
)

func framed(id uint16, body []byte) []byte {
	header := binary.LittleEndian.AppendUint16(nil, id)
	return slices.Concat(binary.LittleEndian.AppendUint32(header, crc32.ChecksumIEEE(slices.Concat(header, body))), body)
}

func TestNewRequestReplacesThePendingOne(t *testing.T) {
	withRig(t, func(r *rig) {
		old := program(c1219.Write(standard, []byte("replaced")))
		old.StartTime = at(time.Hour)
		r.send(old)
		synctest.Wait()
		next := scheduled(at(2*time.Hour), nil)
		if r.send(next); !proto.Equal(r.endpoint.Pending(), next) {
			r.Errorf("pending: %v", r.endpoint.Pending())
		}
		r.wantOneRunAt(2 * time.Hour)
		r.wantTable(standard, "standard")
		if pending := r.endpoint.Pending(); pending != nil {
			r.Errorf("still pending: %v", pending)
		}
	})
}

func TestBadMessagesLeaveThePendingRequest(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(scheduled(at(time.Hour), nil))
		wantCode(r.T, r.endpoint.Receive(framed(9, nil)), c1219.ResultCode_DL_RESUMABLE_STREAM_INVALID_MSG_ID)
		wantCode(r.T, r.endpoint.Receive(framed(2, nil)), c1219.ResultCode_DL_RESUMABLE_STREAM_INVALID_MSG_ID)
		for _, packet := range [][]byte{nil, append(framed(3, nil), 0), framed(1, make([]byte, c1219.MaxMessageSize))} {
			wantCode(r.T, r.endpoint.Receive(packet), c1219.ResultCode_DL_RESUMABLE_STREAM_MSG_INTEGRITY_FAILURE)
		}
		r.wantOneRunAt(time.Hour)
	})
}

func TestUndecodableRequestIsAnsweredAndNotRun(t *testing.T) {
	withRig(t, func(r *rig) {
		body := append(must(proto.Marshal(scheduled(nil, nil))), 0xa2, 0x01, 0x05)
		if err := r.endpoint.Receive(framed(1, body)); err != nil {
			r.Fatal(err)
		}
		r.expect(c1219.ResultCode_PROGRAM_SEQUENCE_OPERATION_DECODE_FAILURE)
		r.wantTable(maker, "maker's!")
	})
}

func TestAttemptUnderWayIsFinished(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(program(c1219.Delay(time.Minute), c1219.Call(count, nil)))
		time.Sleep(time.Second)
		r.send(program(c1219.Read(maker)))
		r.expect(success)
		r.expect(success, "read naker's!")
	})
}

func failingAudit(retries uint32) *c1219.Request {
	request := program(c1219.Call(count, nil), c1219.Audit(c1219.ReadPartial(maker, 0, 1), c1219.IsNumber(0)))
	request.NumRetries, request.RetryDelay = &retries, proto.Uint32(3600)
	return request
}

func TestAbortEndsTheRetries(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(failingAudit(5))
		time.Sleep(time.Minute)
		r.send(new(c1219.Abort))
		r.wantSilence()
		r.wantTable(maker, "naker's!")
	})
}

func TestRestartKeepsTheRetryDelayAndCount(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(failingAudit(1))
		r.powerCut(time.Minute)
		if response := r.expect(auditFailed, "read o"); response.GetNumRetriesUsed() != 1 || response.GetEndTime() != *at(time.Hour) {
			r.Errorf("got %v", response)
		}
	})
}

func TestRestartWithNoRetryLeft(t *testing.T) {
	withRig(t, func(r *rig) {
		r.send(program(c1219.Call(count, nil), c1219.Delay(time.Minute)))
		r.powerCut(0)
		r.expect(c1219.ResultCode_PROGRAM_SEQUENCE_NUM_EXCEPTION_RETRIES_EXCEEDED)
		r.wantTable(maker, "naker's!")
	})
}

func TestEndpointWithAProfile(t *testing.T) {
	withRig(t, func(r *rig) {
		r.profile = c1219.Profile{
			IDs: c1219.MessageIDs{Request: 3, Response: 1, Abort: 2}, CRCSkipsID: true,
			TableTypes: map[c1219.TableType]int32{c1219.TableType_STD_TBL: 2, c1219.TableType_MFG_TBL: 1},
		}
		r.powerCut(0)
		r.wantHappyPath()
	})
}

// failingStore refuses the saves after the first few.
type failingStore struct {
	executor.MemoryStore
	saves int
}

func (s *failingStore) Save(state []byte) error {
	if s.saves--; s.saves < 0 {
		return errors.New("disk full")
	}
	return s.MemoryStore.Save(state)
}

// serveOne returns the next response, or the error that prevents it.
func serveOne(t *testing.T, endpoint *executor.Endpoint) (response *c1219.Response, err error) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err = endpoint.Serve(ctx, func(_ context.Context, packet []byte) error {
		response = must(c1219.DecodeUplink(packet)).(*c1219.Response)
		cancel()
		return nil
	})
	if errors.Is(err, context.Canceled) {
		err = nil
	}
	return response, err
}

func TestFailingStoreNeverLosesOrRepeatsARun(t *testing.T) {
	const request, response = c1219.ResultCode_C1219REQ_NVM_ACCESS_FAILURE, c1219.ResultCode_C1219RSP_NVM_ACCESS_FAILURE
	packet := must(scheduled(nil, nil).MarshalBinary())
	e, _ := inMemory()
	endpoint := must(executor.NewEndpoint(*e, new(failingStore)))
	if wantCode(t, endpoint.Receive(packet), request); endpoint.Pending() != nil {
		t.Error("a request that was not saved is pending")
	}

	for saves, code := range map[int]c1219.ResultCode{1: request, 2: response} {
		e, m := inMemory()
		store := &failingStore{saves: saves}
		endpoint := must(executor.NewEndpoint(*e, store))
		if err := endpoint.Receive(packet); err != nil {
			t.Fatal(err)
		}
		_, err := serveOne(t, endpoint)
		wantCode(t, err, code)
		store.saves = 9
		wantResponse(t, must(serveOne(t, endpoint)), success)
		if got := m.table(maker); got != "naker's!" {
			t.Errorf("after %d saves: %q", saves, got)
		}
	}
}

func TestUnsentResponseSurvivesARestart(t *testing.T) {
	e, m := inMemory()
	dir := filepath.Join(t.TempDir(), "new", "store")
	endpoint := must(executor.NewEndpoint(*e, executor.DirStore(dir)))
	if err := endpoint.Receive(must(scheduled(nil, nil).MarshalBinary())); err != nil {
		t.Fatal(err)
	}
	err := endpoint.Serve(t.Context(), func(context.Context, []byte) error { return errors.New("no signal") })
	wantCode(t, err, c1219.ResultCode_UL_RESUMABLE_STREAM_START_FAILURE)

	wantResponse(t, must(serveOne(t, must(executor.NewEndpoint(*e, executor.DirStore(dir))))), success)
	files := must(os.ReadDir(dir))
	if m.table(maker) != "naker's!" || len(files) != 1 || runtime.GOOS != "windows" && must(files[0].Info()).Mode().Perm() != 0o600 {
		t.Errorf("the table holds %q and the directory %v", m.table(maker), files)
	}
}

// The store under testdata/v1 is frozen: every later release must carry on from it.
func TestVersion1Store(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/v1/store")); err != nil {
		t.Fatal(err)
	}
	e, _ := inMemory()
	endpoint := must(executor.NewEndpoint(*e, executor.DirStore(dir)))
	wantResponse(t, must(serveOne(t, endpoint)), expired)

	retried := must(serveOne(t, endpoint))
	if wantResponse(t, retried, success, "read maker's!"); retried.GetNumRetriesUsed() != 1 || retried.GetStartTime() != *at(-time.Minute) || retried.GetEndTime() != *at(time.Minute) {
		t.Errorf("got %v", retried)
	}

	// Transfer 6 has ended, and transfer 7 lacks only its header.
	packet := must(program(c1219.Read(standard)).MarshalBinary())
	for _, transfer := range []uint32{6, 7} {
		if err := endpoint.ReceiveFragment(c1219.Fragment{Transfer: transfer, Data: packet[:c1219.HeaderSize]}); err != nil {
			t.Fatal(err)
		}
	}
	if endpoint.Pending() == nil {
		t.Fatal("the stored fragment is lost")
	}
	wantResponse(t, must(serveOne(t, endpoint)), success, "read standard")
}

func TestDamagedStoreIsRefusedAndKept(t *testing.T) {
	for text, want := range map[string]string{
		``:                                   "unexpected end",
		`{}`:                                 "format version 0",
		`{"version":2,"request":[]}`:         "format version 2 is not supported",
		`{"version":1,"request":"AQAAAAAA"}`: "crc",
		`{"version":1,"fragments":[{"offset":2000000000,"data":"AA=="}]}`: "does not fit",
		strings.Repeat(" ", 8<<20+1):                                      "larger than 8 MiB",
	} {
		path := filepath.Join(t.TempDir(), "endpoint.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		e, _ := inMemory()
		_, err := executor.NewEndpoint(*e, executor.DirStore(filepath.Dir(path)))
		if wantCode(t, err, c1219.ResultCode_C1219REQ_NVM_ACCESS_FAILURE); err == nil || !strings.Contains(err.Error(), want) || string(must(os.ReadFile(path))) != text {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func TestConcurrentDownlinks(t *testing.T) {
	withRig(t, func(r *rig) {
		var senders sync.WaitGroup
		for _, m := range []c1219.Downlink{scheduled(at(time.Hour), nil), scheduled(at(time.Minute), nil), new(c1219.Abort)} {
			senders.Go(func() {
				for range 50 {
					if err := r.endpoint.Receive(must(m.MarshalBinary())); err != nil {
						r.Error(err)
					}
					r.endpoint.Pending()
				}
			})
		}
		senders.Wait()
		r.send(scheduled(at(2*time.Hour), nil))
		r.wantOneRunAt(2 * time.Hour)
		if err := r.endpoint.Serve(r.Context(), nil); err == nil {
			r.Error("a second Serve ran")
		}
	})
}
