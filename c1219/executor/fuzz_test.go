package executor_test

import (
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/executor"
)

// FuzzEndpoint takes any body, behind a good header, all the way to its response.
func FuzzEndpoint(f *testing.F) {
	first := c1219.ReadPartial(maker, 0, 1)
	for _, request := range []*c1219.Request{
		mixed(c1219.Verbosity_C1219_RSP_VERBOSITY_TYPE_MAX), failingAudit(2), scheduled(at(1e9), at(2e9)),
		program(c1219.Compatibility(first, c1219.Not(c1219.InRange(1, 2))), c1219.Audit(first, c1219.HasBits(1, 1)), c1219.Audit(first, c1219.IsBytes([]byte("m")))),
		program(c1219.Read(largeMaker), c1219.Read(largeMaker), c1219.ReadPartial(largeMaker, 1, 2)),
	} {
		f.Add(must(proto.Marshal(request)))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		var request c1219.Request
		packet := framed(1, body)
		wellFormed := request.UnmarshalBinary(packet) == nil
		if len(packet) > c1219.MaxMessageSize || request.GetNumRetries() > 20 {
			t.Skip()
		}
		e, _ := inMemory()
		endpoint := must(executor.NewEndpoint(*e, new(executor.MemoryStore)))
		if err := endpoint.Receive(packet); err != nil {
			t.Fatal(err)
		}
		response := must(serveOne(t, endpoint))
		code := response.GetResultCode()
		if wellFormed == (code == c1219.ResultCode_PROGRAM_SEQUENCE_OPERATION_DECODE_FAILURE) ||
			wellFormed && response.GetCorrId() != request.GetCorrId() ||
			code == invalid && request.Validate() == nil ||
			len(response.Results) > len(request.Operations) || response.GetNumRetriesUsed() > request.GetNumRetries() ||
			response.GetEndTime() < response.GetStartTime() || endpoint.Pending() != nil {
			t.Fatalf("%v gave %v", &request, response)
		}
	})
}

// FuzzStore checks that a state which loads can also be saved and loaded again.
func FuzzStore(f *testing.F) {
	f.Add(must(executor.DirStore("testdata/v1/store").Load()))
	f.Fuzz(func(t *testing.T, state []byte) {
		e, _ := inMemory()
		store := new(executor.MemoryStore)
		_ = store.Save(state)
		endpoint, err := executor.NewEndpoint(*e, store)
		if err != nil || endpoint.Flush(1) != nil {
			return
		}
		if again, err := executor.NewEndpoint(*e, store); err != nil || !proto.Equal(again.Pending(), endpoint.Pending()) {
			t.Fatalf("%s: %v", state, err)
		}
	})
}
