package c1218

import (
	"context"
	"math"
	"time"

	"github.com/meterwire/meterwire/c1219/c1218/internal/psem"
)

func (c *Client) scheduleKeepAlive() {
	if c.session == nil || c.options.KeepAlive < 0 {
		return
	}
	var timer *time.Timer
	timer = time.AfterFunc(time.Until(c.link.heardAt.Add(c.options.Timing.Idle/2)), func() {
		c.turn <- struct{}{}
		defer c.endTurn()
		if c.keepAlive == timer { // else a call came first
			c.holdSession()
		}
	})
	c.keepAlive = timer
}

func (c *Client) stopKeepAlive() {
	if c.keepAlive != nil {
		c.keepAlive.Stop()
		c.keepAlive = nil
	}
}

// holdSession has nobody to report to. If it fails, the next call opens a new
// session. A meter that refuses the wait service has still seen traffic.
func (c *Client) holdSession() {
	ctx := context.Background()
	if !c.inSession() || time.Since(c.lastCall) >= c.options.KeepAlive {
		_ = c.closeSession(ctx)
		return
	}
	seconds := min(math.Ceil(c.options.Timing.Idle.Seconds()), math.MaxUint8)
	_ = c.ask(ctx, request{message: &psem.Wait{Seconds: uint8(seconds)}})
	c.scheduleKeepAlive()
}
