// Package meter watches all reading of a run, to show progress and to cap the rate.
package meter

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"
)

// Meter counts bytes and objects. It is safe for concurrent use.
type Meter struct {
	ctx            context.Context
	limiter        *rate.Limiter
	reports        bool
	bytes, objects atomic.Int64
	reporting      sync.WaitGroup
}

// Start returns a meter that lets through maxRate bytes a second, unless that is zero,
// and tells progress of the counts until ctx ends, unless that is nil.
func Start(ctx context.Context, maxRate int64, progress func(objects int, bytes int64)) *Meter {
	m := &Meter{ctx: ctx, reports: progress != nil}
	if maxRate > 0 {
		const burstsASecond, largestBurst = 20, 1 << 30
		m.limiter = rate.NewLimiter(rate.Limit(maxRate), int(min(max(maxRate/burstsASecond, 1), largestBurst)))
	}
	if m.reports {
		m.reporting.Go(func() { m.report(progress) })
	}
	return m
}

func (m *Meter) report(progress func(objects int, bytes int64)) {
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-m.ctx.Done():
			return
		case <-ticker.C:
			progress(int(m.objects.Load()), m.bytes.Load())
		}
	}
}

// Wait returns once the context has ended and progress is no longer reported.
func (m *Meter) Wait() { m.reporting.Wait() }

// CountObject notes that one more object was checked.
func (m *Meter) CountObject() { m.objects.Add(1) }

func (m *Meter) read(bytes int) error {
	m.bytes.Add(int64(bytes))
	for m.limiter != nil && bytes > 0 {
		part := min(bytes, m.limiter.Burst())
		// Limiter.WaitN would fail early on a deadline, which would pass for an unreadable file.
		select {
		case <-time.After(m.limiter.ReserveN(time.Now(), part).Delay()):
		case <-m.ctx.Done():
			return m.ctx.Err()
		}
		bytes -= part
	}
	return nil
}
