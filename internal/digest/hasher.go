package digest

import "io"

// Hasher computes Sums without the kernels, away from the pool. It is the
// second opinion on a mismatch.
type Hasher struct {
	hashes []summer
	size   int64
	set    Set
}

// summer is the part of hash.Hash that is needed here.
type summer interface {
	io.Writer
	Sum(b []byte) []byte
}

// NewHasher returns a Hasher for a set of algorithms.
func NewHasher(set Set) *Hasher {
	h := &Hasher{set: set}
	for a := range set.All() {
		if a.IsHash() {
			h.hashes = append(h.hashes, a.New())
		}
	}
	return h
}

// Write adds to the stream. It never fails.
func (h *Hasher) Write(p []byte) (int, error) {
	for _, one := range h.hashes {
		_, _ = one.Write(p)
	}
	h.size += int64(len(p))
	return len(p), nil
}

// Sums returns the digests of what has been written so far. Writing may go on.
func (h *Hasher) Sums() Sums {
	sums := Sums{size: h.size, set: h.set}
	for _, one := range h.hashes {
		sums.raw = one.Sum(sums.raw)
	}
	return sums
}
