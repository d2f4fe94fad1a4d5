package s3

import (
	"slices"
	"strings"
	"sync"
)

const (
	// maxLargeDirs is how many large directories are remembered.
	maxLargeDirs = 256
	// maxWaits is how many batches of others a directory waits for. Past that
	// its neighbours are so large that a request of its own is cheap beside them.
	maxWaits = 2
)

// batchSharing lets the many small children of a large directory share requests.
// The first that is wanted lists a batch of keys from its own start onwards,
// and those after it wait to see if the batch covers them.
type batchSharing struct {
	mu   sync.Mutex
	dirs []*largeDir // the one used last is last
}

// largeDir is a directory that is being walked, and has more than a batch of keys beneath it.
type largeDir struct {
	prefix string
	after  string        // where the batch in flight starts
	done   chan struct{} // nil if there is none
}

func (s *batchSharing) add(prefix string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.use(prefix) == nil {
		s.dirs = append(s.dirs[max(len(s.dirs)-maxLargeDirs+1, 0):], &largeDir{prefix: prefix})
	}
}

func (s *batchSharing) use(prefix string) *largeDir {
	place := slices.IndexFunc(s.dirs, func(c *largeDir) bool { return c.prefix == prefix })
	if place < 0 {
		return nil
	}
	found := s.dirs[place]
	s.dirs = append(slices.Delete(s.dirs, place, place+1), found)
	return found
}

// join returns the large parent if the caller is to list a batch, or else the
// end of a batch that is worth waiting for, or neither.
func (s *batchSharing) join(prefix string) (*largeDir, <-chan struct{}) {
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
func (s *batchSharing) finish(parent *largeDir, useful bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	close(parent.done)
	parent.done = nil
	if !useful {
		s.dirs = slices.DeleteFunc(s.dirs, func(c *largeDir) bool { return c == parent })
	}
}

// sharedBatch returns a shared batch that covers the directory at prefix or that ends
// inside it. If it returns nil, the directory must ask for itself.
func (s *shared) sharedBatch(prefix string) *listing {
	for range maxWaits {
		parent, done := s.batches.join(prefix)
		if parent != nil {
			return s.listSharedBatch(parent, prefix)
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

func (s *shared) listSharedBatch(parent *largeDir, prefix string) *listing {
	if found := s.cachedDeep(0, prefix); found != nil { // it came since the caller looked
		s.batches.finish(parent, true)
		return found
	}
	batch, err := s.list(query{prefix: parent.prefix, after: parent.after}, s.client.tuning.batch)
	useful := err == nil && batch.ordered
	s.batches.finish(parent, useful)
	if useful && (batch.covers(prefix) || strings.HasPrefix(batch.last, prefix)) {
		return batch
	}
	return nil
}
