package handles

import (
	"errors"
	"sync"
	"sync/atomic"
	"testing"
)

type counter struct{ opened, open atomic.Int64 }

func (c *counter) Close() error {
	c.open.Add(-1)
	return nil
}

func (c *counter) use(pool *Pool[int, *counter], key, cost int) (release func()) {
	_, release, _ = pool.Acquire(key, func() (*counter, int, error) {
		c.opened.Add(1)
		c.open.Add(1)
		return c, cost, nil
	})
	return release
}

func TestUnusedValuesAreClosed(t *testing.T) {
	var held, free, others counter
	pool := &Pool[int, *counter]{MaxIdle: 10}
	held.use(pool, -1, 1)
	free.use(pool, -2, 0)()
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for key := range 100 {
				others.use(pool, key, 2)()
				held.use(pool, -1, 1)()
			}
		})
	}
	group.Wait()
	if held.opened.Load() != 1 || held.open.Load() != 1 || free.open.Load() != 1 || others.open.Load() != 5 {
		t.Errorf("open are %d in use, %d free and %d idle", held.open.Load(), free.open.Load(), others.open.Load())
	}
	if pool.Close(); held.open.Load() != 0 || free.open.Load() != 0 || others.open.Load() != 0 {
		t.Error("Close leaves something open")
	}
}

func TestFailureIsTriedAgain(t *testing.T) {
	var c counter
	pool, failure := &Pool[int, *counter]{}, errors.New("failed")
	if _, _, err := pool.Acquire(1, func() (*counter, int, error) { return nil, 1, failure }); !errors.Is(err,
		failure) {
		t.Errorf("got %v", err)
	}
	for range 2 {
		c.use(pool, 1, 99)()
	}
	if got := c.opened.Load(); got != 1 {
		t.Errorf("opened %d times", got)
	}
}
