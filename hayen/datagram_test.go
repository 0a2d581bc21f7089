package hayen

import (
	"encoding/json"
	"testing"
)

// FuzzDatagram follows a datagram as far as a server and its handler would. Bytes
// that are no notification are also tried as an M-Bus sample.
func FuzzDatagram(f *testing.F) {
	f.Add([]byte("\x7e\x01\xeb\x03\x00\x00\x04\x01\x00\x00\xba\x6f\x7e"))
	f.Add([]byte("\x7e\x01\xeb\x03\x00\x00\x04\xff\x00\x00\xba\x6f\x7e"))
	f.Add([]byte("\x78\x04\x13\x87\xd6\x12\x00"))
	f.Fuzz(func(t *testing.T, datagram []byte) {
		n := new(Notification)
		if err := n.UnmarshalBinary(datagram); err != nil {
			if code, answer := refusal(datagram, err); answer {
				checkErrorAnswer(t, datagram, code)
			}
			n.Payload = &MBusData{Samples: []MBusSample{{Data: datagram}}}
		}
		readings, _ := Readings(n, ReadingOptions{KFactors: KFactors{K1: 1, K2: 1e15}, LitersPerPulse: 0.1})
		if _, err := json.Marshal(readings); err != nil {
			t.Error(err)
		}
	})
}

func checkErrorAnswer(t *testing.T, datagram []byte, code ErrorCode) {
	answer, err := Response{ErrorCode: code}.MarshalBinary()
	if err != nil || code == ErrorCodeNone || len(answer) > len(datagram) {
		t.Fatalf("answered with %x, %v", answer, err)
	}
	if _, again := refusal(answer, new(Notification).UnmarshalBinary(answer)); again {
		t.Fatalf("the answer %x would itself be answered", answer)
	}
}
