package digest

import (
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
)

// Batch is a list of files to hash. Its methods may be called concurrently for
// different files.
type Batch interface {
	Len() int
	// Open returns file i, its expected size, and the algorithms wanted. The file
	// is hashed to its end, whatever the size.
	Open(i int) (file io.ReadCloser, size int64, set Set, err error)
	// Done is called once for each file, after it is closed. It must be quick.
	// After a read error, sums describes the bytes that came before it. Should
	// Done panic, it is called once more, with that as the error.
	Done(i int, sums Sums, err error)
}

// ErrPanic marks the error of a file for which a Batch or a reader panicked.
var ErrPanic = errors.New("internal error")

// catch, when deferred, turns a panic into an error.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v", ErrPanic, cause)
	}
}

// Hash reads each file of the batch once, and returns when all are done. If Done
// will not even take the news of its own panic, Hash then panics in its place.
func (p *Pool) Hash(batch Batch) {
	run := &batchRun{pool: p, batch: batch, files: batch.Len()}
	run.undone.Add(run.files)
	run.work(cap(p.readers) - 1)
	run.undone.Wait()
	if err := run.unreported.Load(); err != nil {
		panic(*err)
	}
}

// batchRun is one call of Hash.
type batchRun struct {
	pool       *Pool
	batch      Batch
	files      int
	claimed    atomic.Int64
	undone     sync.WaitGroup
	unreported atomic.Pointer[error]
}

// work reads files until none is left. It starts one more goroutine like itself,
// which does the same, up to the number of helpers. So slow storage soon has many
// reads in flight, while a few cached files are read before the first helper runs.
func (r *batchRun) work(helpers int) {
	for {
		i := int(r.claimed.Add(1)) - 1
		if i >= r.files {
			return
		}
		if err := r.pool.readers.acquire(r.pool.ctx); err != nil {
			r.report(i, Sums{}, err)
			continue
		}
		if rest := helpers - 1; rest >= 0 && i+1 < r.files {
			r.pool.goroutines.Go(func() { r.work(rest) })
			helpers = 0
		}
		r.hashFile(i)
		r.pool.readers.release()
	}
}

func (r *batchRun) hashFile(i int) {
	file, size, set, err := r.open(i)
	if err != nil {
		r.report(i, Sums{}, err)
		return
	}
	r.pool.hashFile(file, size, set, func(sums Sums, err error) { r.report(i, sums, err) })
}

func (r *batchRun) open(i int) (_ io.ReadCloser, size int64, _ Set, err error) {
	defer catch(&err)
	return r.batch.Open(i)
}

func (r *batchRun) report(i int, sums Sums, err error) {
	defer r.undone.Done()
	if crash := r.done(i, sums, err); crash != nil && r.done(i, Sums{}, crash) != nil {
		r.unreported.Store(new(crash))
	}
}

func (r *batchRun) done(i int, sums Sums, err error) (crash error) {
	defer catch(&crash)
	r.batch.Done(i, sums, err)
	return nil
}
