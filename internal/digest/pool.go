package digest

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/digest/sha512x"
)

// Pool does all the hashing of a run. It is safe for concurrent use.
//
// Input of less than a chunk is hashed in one piece. Anything longer goes through
// a pipeline, chunk by chunk. Both leave SHA-512 to the scheduler, which gathers
// the work of all callers into the lanes of a vector kernel.
type Pool struct {
	ctx        context.Context
	scheduler  scheduler
	readers    semaphore // a place for each open file
	backlog    semaphore // a place for each short file that is read and not yet hashed
	goroutines sync.WaitGroup
}

// backlogPerCore is enough to refill the lanes a few times over.
const backlogPerCore = 4 * sha512x.MaxLanes

// NewPool returns a pool that has up to readers files open at a time. When ctx
// ends, the files not yet hashed are done with its error, each as soon as the
// call of Open or Read that it is in has returned.
func NewPool(ctx context.Context, readers int) *Pool {
	cores := runtime.GOMAXPROCS(0)
	p := &Pool{
		ctx:     ctx,
		readers: make(semaphore, max(readers, 1)),
		backlog: make(semaphore, backlogPerCore*cores),
	}
	p.scheduler = scheduler{kernel: sha512x.Select(), cores: cores, goroutines: &p.goroutines}
	return p
}

// Close waits for the pool's goroutines to end. No other call may be under way.
func (p *Pool) Close() { p.goroutines.Wait() }

// Pending is a digest that the pool is working on.
type Pending struct {
	sums Sums
	done sync.WaitGroup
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
		pipe := p.newPipeline(set)
		for chunk := range slices.Chunk(data, chunkSize) {
			pipe.write(chunk)
		}
		pending.finish(pipe.finish())
	})
	return pending
}

func (p *Pending) finish(sums Sums) {
	p.sums = sums
	p.done.Done()
}

// Wait returns the digests, also when the pool's context has ended.
func (p *Pending) Wait() Sums {
	p.done.Wait()
	return p.sums
}

// hashShort calls done with the digests of data, now or from another goroutine.
func (p *Pool) hashShort(data []byte, set Set, done func(Sums)) {
	if !p.scheduler.takes(set) {
		done(sumsOf(data, set))
		return
	}
	others := sumsOf(data, set.without(SHA512)).raw
	t := new(task)
	t.Feed(data, true)
	t.done = func() {
		raw := t.AppendSum(make([]byte, 0, algorithms[SHA512].bytes+len(others)))
		done(Sums{raw: append(raw, others...), size: int64(len(data)), set: set})
	}
	p.scheduler.submit(t)
}
