package digest

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/digest/lanes"
)

// Pool does all the hashing of a run. It is safe for concurrent use.
//
// Input of less than a chunk is hashed in one piece. Anything longer goes through
// a pipeline, chunk by chunk. Both leave MD5, SHA-1, SHA-256 and SHA-512 to a
// scheduler, which gathers the work of many callers into the lanes of a vector kernel.
type Pool struct {
	ctx     context.Context
	cores   int
	readers semaphore // a place for each open file
	// inLanes has the algorithms that have a vector kernel here.
	inLanes    Set
	schedulers [MD5 + 1]schedulers
	// longStreams is the sum of those of all algorithms.
	longStreams atomic.Int64
	goroutines  sync.WaitGroup
}

// schedulers are those of one algorithm.
type schedulers struct {
	long        *scheduler
	longStreams atomic.Int64 // the streams that may use long
	short       sync.Pool    // of *scheduler
}

var laneFunctions = map[Algorithm]*lanes.Function{
	SHA512: lanes.SHA512, SHA256: lanes.SHA256, SHA1: lanes.SHA1, MD5: lanes.MD5,
}

// NewPool returns a pool that has up to readers files open at a time. When ctx
// ends, the files not yet hashed are done with its error, each as soon as the
// call of Open or Read that it is in has returned.
func NewPool(ctx context.Context, readers int) *Pool {
	p := &Pool{ctx: ctx, cores: runtime.GOMAXPROCS(0), readers: make(semaphore, max(readers, 1))}
	for a, function := range laneFunctions {
		kernel, s := lanes.Select(function), &p.schedulers[a]
		debuglog.From(ctx).Debug("chose the code for a digest algorithm", "kernel", kernel)
		if kernel.Lanes == 1 {
			continue
		}
		p.inLanes = p.inLanes.With(a)
		s.long = p.newScheduler(kernel, p.cores)
		s.long.chunked = true
		s.short.New = func() any { return p.newScheduler(kernel, 1) }
	}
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
		pipe := p.newPipeline(set, max(1, p.cores-1)) // the caller goes on using one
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
