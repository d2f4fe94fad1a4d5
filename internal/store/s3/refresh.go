package s3

import "sync"

// maxRefreshes is more than there can be objects in flight.
const maxRefreshes = 8192

// refreshes remembers the latest calls of Refresh, so that a directory which is
// opened again does not go back to a listing from before.
type refreshes struct {
	mu           sync.Mutex
	young, older map[string]uint64 // by prefix
}

func (r *refreshes) add(prefix string, when uint64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.young == nil || len(r.young) == maxRefreshes {
		r.young, r.older = map[string]uint64{}, r.young
	}
	r.young[prefix] = when
}

func (r *refreshes) last(prefix string) uint64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	return max(r.young[prefix], r.older[prefix])
}
