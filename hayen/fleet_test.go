package hayen_test

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"net"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/meterwire/meterwire/hayen"
)

// harm counts what the network has done.
type harm struct{ dropped, doubled, corrupted atomic.Int32 }

// lossyConn drops, doubles and corrupts one in ten datagrams each, in both directions.
type lossyConn struct {
	net.Conn
	random *rand.Rand
	harm   *harm
	again  []byte // an answer to deliver a second time
}

// deliver may change datagram, and returns how often it arrives.
func (c *lossyConn) deliver(datagram []byte) int {
	switch c.random.IntN(10) {
	case 0:
		c.harm.dropped.Add(1)
		return 0
	case 1:
		c.harm.doubled.Add(1)
		return 2
	case 2:
		c.harm.corrupted.Add(1)
		datagram[c.random.IntN(len(datagram))] ^= byte(1 + c.random.IntN(255))
	}
	return 1
}

func (c *lossyConn) Write(datagram []byte) (int, error) {
	datagram = bytes.Clone(datagram)
	for range c.deliver(datagram) {
		if _, err := c.Conn.Write(datagram); err != nil {
			return 0, err
		}
	}
	return len(datagram), nil
}

func (c *lossyConn) Read(buffer []byte) (int, error) {
	if answer := c.again; answer != nil {
		c.again = nil
		return copy(buffer, answer), nil
	}
	for {
		size, err := c.Conn.Read(buffer)
		if err != nil {
			return 0, err
		}
		copies := c.deliver(buffer[:size])
		if copies == 2 {
			c.again = bytes.Clone(buffer[:size])
		}
		if copies > 0 {
			return size, nil
		}
	}
}

// Close keeps the port until the test ends. All these modems share one address, and
// the next to get the port would take a late answer for its own.
func (c *lossyConn) Close() error { return nil }

type storedSample struct {
	modem  uint32
	sample hayen.PR7Sample
}

// flakyStore fails once in every ten notifications, and panics once in a hundred.
type flakyStore struct {
	mu      sync.Mutex
	calls   int
	samples map[storedSample]bool
}

func (s *flakyStore) ServeHayen(_ context.Context, req *hayen.Request) ([]string, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch s.calls++; {
	case s.calls%100 == 1:
		panic("a bug")
	case s.calls%10 == 0:
		return nil, errors.New("disk full")
	}
	for _, sample := range req.Notification.Payload.(*hayen.PR7Data).Samples {
		s.samples[storedSample{req.Notification.ModemID, sample}] = true
	}
	return nil, nil
}

func (s *flakyStore) has(modem uint32, sample hayen.PR7Sample) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.samples[storedSample{modem, sample}]
}

const hoursPerDay = 24

func dayOfSamples(modem, day uint32) []hayen.PR7Sample {
	samples := make([]hayen.PR7Sample, hoursPerDay)
	for i := range samples {
		hour := day*hoursPerDay + uint32(i)
		samples[i] = hayen.PR7Sample{TimeRaw: tenOClock + 3600*hour, Forward: modem * hour, Reverse: hour, Compensated: modem}
	}
	return samples
}

func TestEveryAcknowledgedSampleIsStored(t *testing.T) {
	const (
		days = 2
		// With many more at once, retries alone swamp a server on a busy machine.
		mostOnAir = 100
	)
	modems := uint32(1000)
	if testing.Short() {
		modems = 100
	}
	store := &flakyStore{samples: map[storedSample]bool{}}
	server := serve(t, &hayen.Server{Handler: store})
	var (
		network harm
		fleet   sync.WaitGroup
		onAir   = make(chan struct{}, mostOnAir)
	)
	for id := range modems {
		random := rand.New(rand.NewPCG(1, uint64(id)))
		modem := hayen.Modem{
			Addr: server.conn.LocalAddr().String(), Attempts: 400,
			Timeout: time.Duration(50+random.IntN(50)) * time.Millisecond,
			Dial: func(ctx context.Context, kind, addr string) (net.Conn, error) {
				conn, err := new(net.Dialer).DialContext(ctx, kind, addr)
				if err != nil {
					return nil, err
				}
				t.Cleanup(func() { conn.Close() })
				return &lossyConn{Conn: conn, random: random, harm: &network}, nil
			},
		}
		fleet.Go(func() {
			onAir <- struct{}{}
			defer func() { <-onAir }()
			for day := range uint32(days) {
				samples := dayOfSamples(id, day)
				response, err := modem.Send(t.Context(), &hayen.Notification{ModemID: id, Payload: &hayen.PR7Data{Samples: samples}})
				if err != nil || response.AcceptedSamples != hoursPerDay {
					t.Errorf("modem %d: %+v, %v", id, response, err)
					return
				}
				for _, sample := range samples {
					if !store.has(id, sample) {
						t.Errorf("modem %d: %+v is acknowledged, but not stored", id, sample)
						return
					}
				}
			}
		})
	}
	fleet.Wait()
	server.stop()

	if got, want := len(store.samples), int(modems)*days*hoursPerDay; got != want {
		t.Errorf("%d samples are stored, but %d were sent", got, want)
	}
	dropped, doubled, corrupted := network.dropped.Load(), network.doubled.Load(), network.corrupted.Load()
	t.Logf("%d calls of the handler; datagrams: %d dropped, %d doubled, %d corrupted", store.calls, dropped, doubled, corrupted)
	if min(dropped, doubled, corrupted) < int32(modems/10) {
		t.Error("the network did too little harm to show anything")
	}
}
