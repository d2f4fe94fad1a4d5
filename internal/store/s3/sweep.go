package s3

import (
	"slices"
	"strings"
	"sync"
)

const (
	// maxCrowded is how many crowded directories are remembered.
	maxCrowded = 256
	// maxWaits is how many batches of others a directory waits for. Past that
	// its neighbours are so large that a request of its own is cheap beside them.
	maxWaits = 2
)

// sweeper lets the many small children of a crowded directory share requests.
// The first that is wanted lists a batch of keys from its own start onwards,
// and those after it wait to see if the batch covers them.
type sweeper struct {
	mu      sync.Mutex
	crowded []*crowded // the one used last is last
}

// crowded is a directory that is being walked, and has more than a batch of keys beneath it.
type crowded struct {
	prefix string
	after  string        // where the batch in flight starts
	done   chan struct{} // nil if there is none
}

func (s *sweeper) add(prefix string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.use(prefix) == nil {
		s.crowded = append(s.crowded[max(len(s.crowded)-maxCrowded+1, 0):], &crowded{prefix: prefix})
	}
}

func (s *sweeper) use(prefix string) *crowded {
	place := slices.IndexFunc(s.crowded, func(c *crowded) bool { return c.prefix == prefix })
	if place < 0 {
		return nil
	}
	found := s.crowded[place]
	s.crowded = append(slices.Delete(s.crowded, place, place+1), found)
	return found
}

// join returns the crowded parent if the caller is to list a batch, or else the
// end of a batch that is worth waiting for, or neither.
func (s *sweeper) join(prefix string) (*crowded, <-chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	parent := s.use(asPrefix(parentOf(prefix)))
	switch {
	case parent == nil || prefix == "":
		return nil, nil
	case parent.done == nil:
		parent.after, parent.done = strings.TrimSuffix(prefix, "/"), make(chan struct{})
		return parent, nil
	case parent.after < prefix:
		return nil, parent.done
	}
	return nil, nil
}

// finish wakes those that wait, and gives up on a parent whose batch was of no use.
func (s *sweeper) finish(parent *crowded, useful bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	close(parent.done)
	parent.done = nil
	if !useful {
		s.crowded = slices.DeleteFunc(s.crowded, func(c *crowded) bool { return c == parent })
	}
}

// sweep returns a shared batch that covers the directory at prefix or that ends
// inside it. If it returns nil, the directory must ask for itself.
func (s *shared) sweep(prefix string) *listing {
	for range maxWaits {
		parent, done := s.sweeper.join(prefix)
		if parent != nil {
			return s.leadSweep(parent, prefix)
		}
		if done == nil {
			break
		}
		<-done
		if found := s.cachedDeep(0, prefix); found != nil {
			return found
		}
	}
	return nil
}

func (s *shared) leadSweep(parent *crowded, prefix string) *listing {
	if found := s.cachedDeep(0, prefix); found != nil { // it came since the caller looked
		s.sweeper.finish(parent, true)
		return found
	}
	batch, err := s.list(query{prefix: parent.prefix, after: parent.after}, s.client.tuning.batch)
	useful := err == nil && batch.ordered
	s.sweeper.finish(parent, useful)
	if useful && (batch.covers(prefix) || strings.HasPrefix(batch.last, prefix)) {
		return batch
	}
	return nil
}
