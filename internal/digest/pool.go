package digest

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ocfl-lint/ocfl-lint/internal/digest/sha512x"
)

// Pool does all the hashing of a run. It is safe for concurrent use.
//
// Input of less than a chunk is hashed in one piece. Anything longer goes through
// a pipeline, chunk by chunk. Both leave SHA-512 to a scheduler, which gathers the
// work of many callers into the lanes of a vector kernel.
type Pool struct {
	ctx        context.Context
	kernel     sha512x.Kernel
	readers    semaphore // a place for each open file
	long       *scheduler
	pipelines  atomic.Int64 // the streams that may use long
	short      sync.Pool    // of *scheduler
	goroutines sync.WaitGroup
}

// NewPool returns a pool that has up to readers files open at a time. When ctx
// ends, the files not yet hashed are done with its error, each as soon as the
// call of Open or Read that it is in has returned.
func NewPool(ctx context.Context, readers int) *Pool {
	p := &Pool{ctx: ctx, kernel: sha512x.Select(), readers: make(semaphore, max(readers, 1))}
	p.long = p.newScheduler(runtime.GOMAXPROCS(0))
	p.long.chunked = true
	p.short.New = func() any { return p.newScheduler(1) }
	return p
}

// Close waits for the pool's goroutines to end. No other call may be under way.
func (p *Pool) Close() { p.goroutines.Wait() }

// Pending is a digest that the pool is working on.
type Pending struct {
	sums  Sums
	done  sync.WaitGroup
	ready atomic.Bool
}

// Start begins to hash data, which must stay unchanged until Wait returns.
func (p *Pool) Start(data []byte, set Set) *Pending {
	pending := new(Pending)
	pending.done.Add(1)
	if len(data) < chunkSize {
		p.hashShort(data, set, pending.finish)
		return pending
	}
	p.goroutines.Go(func() {
		pipe := p.newPipeline(set, max(1, p.long.cores-1)) // the caller goes on using one
		for chunk := range slices.Chunk(data, chunkSize) {
			pipe.write(chunk)
		}
		pending.finish(pipe.finish())
	})
	return pending
}

func (p *Pending) finish(sums Sums) {
	p.sums = sums
	p.ready.Store(true)
	p.done.Done()
}

// Ready reports whether Wait would return at once.
func (p *Pending) Ready() bool { return p.ready.Load() }

// Wait returns the digests, also when the pool's context has ended.
func (p *Pending) Wait() Sums {
	p.done.Wait()
	return p.sums
}

// usesLanes reports whether the set has work for a vector kernel.
func (p *Pool) usesLanes(set Set) bool { return set.Has(SHA512) && p.kernel != sha512x.Generic }
