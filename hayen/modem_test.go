package hayen_test

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/meterwire/meterwire"
	"github.com/meterwire/meterwire/hayen"
)

var noSamples = &hayen.Notification{Payload: new(hayen.PR7Data)}

// scriptedServer answers the nth datagram with script[n], and counts the datagrams.
func scriptedServer(t *testing.T, script ...[]string) (addr string, count *atomic.Int32) {
	conn, count := listen(t), new(atomic.Int32)
	go func() {
		for _, answers := range script {
			_, from, err := conn.ReadFrom(make([]byte, 256))
			if err != nil {
				return
			}
			count.Add(1)
			for _, answer := range answers {
				_, _ = conn.WriteTo(unhex(t, answer), from)
			}
		}
	}()
	return conn.LocalAddr().String(), count
}

func TestModemRetriesAfterAnErrorCodeAndSkipsDamagedAnswers(t *testing.T) {
	addr, count := scriptedServer(t, []string{answerCRC}, []string{"7e00090020ede6650000317e", acceptedOne})
	modem := hayen.Modem{Addr: addr, Timeout: patience}
	response, err := modem.Send(t.Context(), noSamples)
	if err != nil || response.AcceptedSamples != 1 || count.Load() != 2 {
		t.Errorf("got %+v, %v after %d datagrams", response, err, count.Load())
	}
}

func TestModemRetriesAfterSilence(t *testing.T) {
	addr, _ := scriptedServer(t, nil, nil, []string{acceptedOne})
	modem := hayen.Modem{Addr: addr, Timeout: 10 * time.Millisecond, Attempts: 3000}
	if _, err := modem.Send(t.Context(), noSamples); err != nil {
		t.Error(err)
	}
}

func TestModemGivesUp(t *testing.T) {
	refusing, _ := scriptedServer(t, []string{answerCRC}, []string{answerCRC}, []string{answerSize}, []string{acceptedOne})
	for want, modem := range map[string]hayen.Modem{
		"attempt 3: the server answers with the error code size": {Addr: refusing, Timeout: patience},
		"attempt 2: no answer": {Addr: listen(t).LocalAddr().String(), Timeout: time.Millisecond, Attempts: 2},
	} {
		if _, err := modem.Send(t.Context(), noSamples); !errors.Is(err, hayen.ErrNotAcknowledged) || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestModemStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	modem := hayen.Modem{Addr: listen(t).LocalAddr().String(), Timeout: time.Hour}
	if _, err := modem.Send(ctx, noSamples); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestModemRefusesWhatDoesNotEncode(t *testing.T) {
	modem := hayen.Modem{Addr: listen(t).LocalAddr().String()}
	n := &hayen.Notification{Payload: &hayen.PR7Data{Samples: make([]hayen.PR7Sample, 256)}}
	if _, err := modem.Send(t.Context(), n); !errors.Is(err, meterwire.ErrRange) {
		t.Errorf("got %v", err)
	}
}
