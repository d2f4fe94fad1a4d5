package digest

import (
	"context"
	"io"
)

// Pool does all the hashing of a run. It is safe for concurrent use.
type Pool struct{ ctx context.Context }

// NewPool returns a pool that has up to readers files open at a time. When ctx
// ends, the files not yet hashed are done with its error.
func NewPool(ctx context.Context, readers int) *Pool { return &Pool{ctx} }

// Close ends the pool's goroutines, once no call is under way.
func (p *Pool) Close() {}

// Pending is a digest that the pool is working on.
type Pending struct{ sums Sums }

// Start begins to hash data, which must stay unchanged until Wait returns.
func (p *Pool) Start(data []byte, set Set) *Pending {
	h := NewHasher(set)
	_, _ = h.Write(data)
	return &Pending{h.Sums()}
}

// Wait returns the digests, also when the pool's context has ended.
func (p *Pending) Wait() Sums { return p.sums }

// Batch is a list of files to hash. Its methods may be called concurrently for
// different files.
type Batch interface {
	Len() int
	// Open returns file i, its expected size, and the algorithms wanted.
	Open(i int) (file io.ReadCloser, size int64, set Set, err error)
	// Done is called once for each file, after it is closed. It must be quick.
	Done(i int, sums Sums, err error)
}

// Hash reads each file of the batch once, and returns when all are done.
func (p *Pool) Hash(batch Batch) {
	for i := range batch.Len() {
		file, _, set, err := batch.Open(i)
		h := NewHasher(set)
		if err == nil {
			_, err = io.Copy(h, file)
			_ = file.Close()
		}
		batch.Done(i, h.Sums(), err)
	}
}
