package s3

import (
	"context"
	"math/rand/v2"
	"time"
)

// probeAttempts is small, since a wrong address should be told at once.
const probeAttempts = 5

// retry calls try until it succeeds or fails for good. Its error is in the words of [explain].
func (c *client) retry(ctx context.Context, attempts int, try func() error) error {
	pace := backoff{client: c, attempts: attempts}
	for {
		err := try()
		if err == nil {
			c.failingSince.Store(0)
			return nil
		}
		if err := pace.after(ctx, err); err != nil {
			return err
		}
	}
}

// backoff paces the attempts at one request.
type backoff struct {
	client   *client
	attempts int
	failures int
	since    time.Time
}

// after waits until the next attempt is due, or returns the error to give up with.
func (b *backoff) after(ctx context.Context, cause error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	failure := explain(cause)
	if !failure.transient {
		return failure
	}
	if b.failures++; b.failures == 1 {
		b.since = time.Now()
	}
	tuning := b.client.tuning
	if b.client.outage() > tuning.patience || b.failures >= b.attempts || time.Since(b.since) > tuning.patience {
		return failure
	}
	pause := tuning.pause << min(b.failures-1, 5)
	select {
	case <-time.After(pause/2 + rand.N(pause/2)):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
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
