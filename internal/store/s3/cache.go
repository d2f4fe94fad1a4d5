package s3

import (
	"slices"
	"sync"
	"sync/atomic"
)

// The walk is near depth first, so only the latest listings are of use.
const (
	maxListings = 512
	maxKeys     = 64_000
)

// cache keeps recent listings for the directories that are not open yet.
type cache struct {
	// clock orders listings and calls of Refresh.
	clock atomic.Uint64

	mu       sync.Mutex
	listings []*listing // the one used last is last
	keys     int
}

func (c *cache) tick() uint64 { return c.clock.Add(1) }

// find returns the newest listing that was started after since and suits.
func (c *cache) find(since uint64, suits func(*listing) bool) *listing {
	c.mu.Lock()
	defer c.mu.Unlock()
	place := -1
	for i, l := range c.listings {
		if l.started > since && suits(l) {
			place, since = i, l.started
		}
	}
	if place < 0 {
		return nil
	}
	found := c.listings[place]
	c.listings = append(slices.Delete(c.listings, place, place+1), found)
	return found
}

func (c *cache) add(l *listing) {
	if l.count > maxKeys/8 {
		return // to keep it, many small listings would have to go
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.listings, c.keys = append(c.listings, l), c.keys+l.count
	for len(c.listings) > maxListings || c.keys > maxKeys {
		c.keys -= c.listings[0].count
		c.listings = slices.Delete(c.listings, 0, 1)
	}
}
