package s3

import (
	"context"
	"math/rand/v2"
	"time"
)

// probeAttempts is small, since a wrong address should be told at once.
const probeAttempts = 5

// retry calls try until it succeeds or fails for good. Its error is in the words of [explain].
// The key or prefix is only for the log.
func (c *client) retry(ctx context.Context, attempts int, key string, try func(context.Context) error) error {
	pace := backoff{client: c, attempts: attempts, stall: c.tuning.stall}
	for {
		err := try(withStallLimit(ctx, pace.stall))
		if err == nil {
			c.failingSince.Store(0)
			return nil
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		failure := explain(err)
		pause, again := pace.after(failure)
		if !again {
			c.log.Debug("a request failed, and is not retried", "key", key, "attempt", pace.failures, "error", failure)
			return failure
		}
		c.log.Debug("retrying a request", "key", key, "attempt", pace.failures, "pause", pause, "error", failure)
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// backoff paces the attempts at one request.
type backoff struct {
	client   *client
	attempts int
	failures int
	since    time.Time
	stall    time.Duration
	renewed  bool // the credentials were renewed for this request
}

// after returns the pause before the next attempt, or false if there is to be none.
func (b *backoff) after(cause *failure) (pause time.Duration, again bool) {
	if b.failures++; b.failures == 1 {
		b.since = time.Now()
	}
	if cause == errExpired && !b.renewed && b.client.credentials != nil {
		b.client.credentials.Invalidate()
		b.renewed = true
		return 0, true
	}
	if cause == errStalled { // a gateway may have to hash a large file before it answers
		b.stall *= 2
	}
	tuning := b.client.tuning
	if !cause.transient || b.client.outage() > tuning.patience ||
		b.failures >= b.attempts || time.Since(b.since) > tuning.patience {
		return 0, false
	}
	pause = tuning.pause << min(b.failures-1, 5)
	return pause/2 + rand.N(pause/2), true
}

// outage notes a failure, and returns for how long no request has succeeded.
// Retrying each file of a large store on a server that is gone would take days.
func (c *client) outage() time.Duration {
	now := time.Now().UnixNano()
	if c.failingSince.CompareAndSwap(0, now) {
		return 0
	}
	if since := c.failingSince.Load(); since != 0 {
		return time.Duration(now - since)
	}
	return 0
}
