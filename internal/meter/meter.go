package lint

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// meter watches all reading, to show progress and to cap the rate.
type meter struct {
	ctx            context.Context
	limiter        *rate.Limiter
	reports        bool
	bytes, objects atomic.Int64
	reporting      sync.WaitGroup
}

func startMeter(ctx context.Context, maxRate int64, progress func(Progress)) *meter {
	m := &meter{ctx: ctx, reports: progress != nil}
	if maxRate > 0 {
		const burstsASecond, largestBurst = 20, 1 << 30
		m.limiter = rate.NewLimiter(rate.Limit(maxRate), int(min(max(maxRate/burstsASecond, 1), largestBurst)))
	}
	if m.reports {
		m.reporting.Go(func() { m.report(progress) })
	}
	return m
}

func (m *meter) report(progress func(Progress)) {
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-m.ctx.Done():
			return
		case <-ticker.C:
			progress(Progress{Objects: int(m.objects.Load()), BytesRead: m.bytes.Load()})
		}
	}
}

// wait returns once the context has ended and progress is no longer reported.
func (m *meter) wait() { m.reporting.Wait() }

// wrapping returns what to put around storage: the meter if it is needed, and inner if there is one.
func (m *meter) wrapping(inner func(store.Dir) store.Dir) func(store.Dir) store.Dir {
	return func(dir store.Dir) store.Dir {
		if inner != nil {
			dir = inner(dir)
		}
		if m.reports || m.limiter != nil {
			dir = store.Metered(dir, m.read)
		}
		return dir
	}
}

func (m *meter) read(bytes int) error {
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
