package main

import (
	"context"
	"errors"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/meterwire/meterwire/examples/collector/internal/store"
)

const (
	// commitTimeout bounds a transaction, and also the wait for a turn in one.
	commitTimeout = 5 * time.Second
	// unhealthyFor ends by itself, because a load balancer sends nothing that could end it.
	unhealthyFor = 10 * time.Second
)

var errBusy = errors.New("the database is too busy")

// committer puts the packets of all who are waiting into one transaction, so that they
// share its wait for the disk. Nobody waits for a group to fill.
type committer struct {
	store    saveFunc
	requests chan *commitRequest
	// failedAt is nil if the last transaction was committed.
	failedAt atomic.Pointer[time.Time]
}

type commitRequest struct {
	packets []store.Packet
	isNew   []bool
	err     error
	done    chan struct{}
}

func newCommitter(store saveFunc) *committer {
	return &committer{store: store, requests: make(chan *commitRequest)}
}

func (c *committer) save(ctx context.Context, packets []store.Packet) ([]bool, error) {
	request := &commitRequest{packets: packets, done: make(chan struct{})}
	timeout := time.NewTimer(commitTimeout)
	defer timeout.Stop()
	select {
	case c.requests <- request:
		<-request.done
		return request.isNew, request.err
	case <-timeout.C:
		return nil, errBusy
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (c *committer) run(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case first := <-c.requests:
			c.commit(ctx, takeWaiting(first, c.requests, func(r *commitRequest) int { return len(r.packets) }))
		}
	}
}

// takeWaiting returns first and what is ready behind it, until they fill a transaction.
func takeWaiting[T any](first T, queue <-chan T, packets func(T) int) []T {
	group := []T{first}
	for size := packets(first); size < store.MaxPackets; {
		select {
		case next := <-queue:
			group, size = append(group, next), size+max(packets(next), 1)
		default:
			return group
		}
	}
	return group
}

func (c *committer) commit(ctx context.Context, group []*commitRequest) {
	packets := make([]store.Packet, 0, len(group))
	for _, request := range group {
		packets = append(packets, request.packets...)
	}
	ctx, cancel := context.WithTimeout(ctx, commitTimeout)
	defer cancel()
	start := time.Now()
	isNew, err := c.store(ctx, packets)
	if now := time.Now(); err != nil {
		c.failedAt.Store(&now)
		commitFailures.Inc()
		slog.Error("packets not stored", "packets", len(packets), "error", err)
	} else {
		c.failedAt.Store(nil)
		commitSeconds.Observe(now.Sub(start).Seconds())
	}
	for _, request := range group {
		if request.err = err; err == nil {
			request.isNew, isNew = isNew[:len(request.packets)], isNew[len(request.packets):]
		}
		close(request.done)
	}
}

func (c *committer) failing() bool {
	at := c.failedAt.Load()
	return at != nil && time.Since(*at) < unhealthyFor
}
