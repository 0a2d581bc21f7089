package readout_test

import (
	"errors"
	"maps"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/c1219"
	"github.com/meterwire/meterwire/c1219/readout"
)

// FuzzTablesThatDisagree edits a good meter. Each edit is four bytes: what to do, to which table, where, and with what.
func FuzzTablesThatDisagree(f *testing.F) {
	f.Add([]byte{})
	f.Add([]byte{0, 6, 7, 2, 1, 8, 0, 0})
	f.Add([]byte{0, 0, 2, 0x23, 2, 15, 9, 0, 0, 14, 1, 2})
	f.Add([]byte{3, 4, 0, 0, 0, 12, 5, 0x1c, 0, 13, 3, 64})
	namesATable := regexp.MustCompile(`ST\d+|need a time zone`)
	f.Fuzz(func(t *testing.T, edits []byte) {
		m := usual.full()
		for id, data := range ring() {
			if id.Number > 60 {
				m[id] = data
			}
		}
		m[st(62)][1], m[st(3)] = 1, make([]byte, 4)
		usual.list(m)
		numbers := []uint16{0, 1, 3, 11, 12, 16, 21, 22, 23, 27, 28, 52, 61, 62, 63, 64}
		for ; len(edits) >= 4; edits = edits[4:] {
			id := st(numbers[int(edits[1])%len(numbers)])
			switch offset := int(edits[2]) % max(len(m[id]), 1); {
			case edits[0]%4 == 0 && len(m[id]) > 0:
				m[id][offset] = edits[3]
			case edits[0]%4 == 1:
				m[id] = slices.Insert(m[id], offset, edits[3])
			case edits[0]%4 == 2:
				m[id] = m[id][:offset]
			default:
				delete(m, id)
			}
		}

		out, err := readout.Read(t.Context(), m, withProfile)
		for _, fault := range leaves(err) {
			var mismatch *readout.MismatchError
			isLength := errors.Is(fault, meterwire.ErrShort) || errors.Is(fault, meterwire.ErrTrailing)
			if !namesATable.MatchString(fault.Error()) || isLength && !errors.As(fault, &mismatch) && len(out.Tables) > 1 {
				t.Errorf("does not name its tables: %v", fault)
			}
		}
		checkReadings(t, out)
		if again, _ := readout.Read(t.Context(), maps.Clone(out.Tables), withProfile); err == nil && !slices.Equal(again.Readings, out.Readings) {
			t.Errorf("the tables that were kept give\n%swant\n%s", show(again.Readings), show(out.Readings))
		}
	})
}

func leaves(err error) (all []error) {
	joined, ok := err.(interface{ Unwrap() []error }) //nolint:errorlint // Only this level is wanted.
	if !ok {
		return slices.DeleteFunc([]error{err}, func(err error) bool { return err == nil })
	}
	for _, inner := range joined.Unwrap() {
		all = append(all, leaves(inner)...)
	}
	return all
}

// checkReadings holds that readings can be written, and that unmarked intervals never overlap.
func checkReadings(t *testing.T, out *readout.Readout) {
	t.Helper()
	ends := map[string]time.Time{}
	for _, r := range out.Readings {
		if _, err := r.MarshalJSON(); err != nil || r.Quantity == "" || r.Quantity == readout.QuantityRaw {
			t.Errorf("%+v: %v", r, err)
		}
		if key := string(r.Quantity) + r.Channel; r.Kind == meterwire.KindInterval && !r.Auxiliary && !r.Quantity.IsAlarm() {
			if r.Time.Before(ends[key]) {
				t.Errorf("%+v starts before %v", r, ends[key])
			}
			ends[key] = r.Time.Add(r.Interval)
		}
	}
}

func FuzzResponse(f *testing.F) {
	for _, m := range []readout.Tables{usual.full(), ring()} {
		response := &c1219.Response{ResultCode: c1219.ResultCode_SUCCESS.Enum()}
		for number := range uint16(65) {
			if data, ok := m[st(number)]; ok {
				op := c1219.Read(st(number))
				response.Results = append(response.Results, &c1219.Result{Action: op.Action, TableType: op.TableType, TableNum: op.TableNum, TableData: data})
			}
		}
		packet, err := response.MarshalBinary()
		if err != nil {
			f.Fatal(err)
		}
		f.Add(packet[c1219.HeaderSize:])
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		response := new(c1219.Response)
		if response.UnmarshalBody(body, c1219.Profile{}) != nil {
			return
		}
		options := readout.Options{LoadProfile: true, ReadAt: now}
		out, _ := readout.ReadResponse(response, options)
		checkReadings(t, out)
		requests, _ := readout.Programs(options, response)
		for _, request := range requests {
			if err := request.Validate(); err != nil && len(request.Operations) > 0 {
				t.Error(err)
			}
		}
	})
}
