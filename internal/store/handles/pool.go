// Package handles shares things that are costly to open, and limits how many stay open unused.
package handles

import (
	"io"
	"slices"
	"sync"
)

// Pool holds one open value for each key. Its methods are safe for concurrent use.
type Pool[K comparable, V io.Closer] struct {
	// MaxIdle is the total cost of the unused values that stay open. The few that were used last
	// stay open whatever they cost, since their next user is probably about to start.
	MaxIdle int

	mu       sync.Mutex
	open     map[K]*handle[K, V]
	idle     []*handle[K, V] // those that cost something; the one used last is last
	idleCost int
}

const alwaysIdle = 4

type handle[K comparable, V io.Closer] struct {
	key   K
	users int

	opening sync.Once
	value   V
	cost    int
	err     error
}

// Acquire returns the value for a key, and calls open if it is not open yet. A value whose cost is 0
// stays open. After a success, the caller calls release once.
func (p *Pool[K, V]) Acquire(key K, open func() (value V, cost int, err error)) (_ V, release func(), _ error) {
	h := p.use(key)
	h.opening.Do(func() { h.value, h.cost, h.err = open() })
	if h.err != nil {
		p.release(h)
		return h.value, nil, h.err
	}
	return h.value, func() { p.release(h) }, nil
}

func (p *Pool[K, V]) use(key K) *handle[K, V] {
	p.mu.Lock()
	defer p.mu.Unlock()
	h := p.open[key]
	if h == nil {
		if p.open == nil {
			p.open = map[K]*handle[K, V]{}
		}
		h = &handle[K, V]{key: key}
		p.open[key] = h
	} else if h.users == 0 && h.cost > 0 {
		at := slices.Index(p.idle, h)
		p.idle, p.idleCost = slices.Delete(p.idle, at, at+1), p.idleCost-h.cost
	}
	h.users++
	return h
}

func (p *Pool[K, V]) release(h *handle[K, V]) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch h.users--; {
	case h.users > 0:
	case h.err != nil: // the next user tries again
		delete(p.open, h.key)
	case h.cost > 0:
		p.idle, p.idleCost = append(p.idle, h), p.idleCost+h.cost
	}
	for p.idleCost > p.MaxIdle && len(p.idle) > alwaysIdle {
		oldest := p.idle[0]
		p.idle, p.idleCost = slices.Delete(p.idle, 0, 1), p.idleCost-oldest.cost
		delete(p.open, oldest.key)
		oldest.value.Close()
	}
}

// Close closes all values. No other call may be under way.
func (p *Pool[K, V]) Close() {
	for _, h := range p.open {
		h.value.Close()
	}
	p.open, p.idle, p.idleCost = nil, nil, 0
}
