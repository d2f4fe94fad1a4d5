package digest

import (
	"runtime"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/digest/lanes"
)

// pipeline hashes one long stream. Each algorithm has a goroutine, so that they run
// side by side, and the next chunk can be read meanwhile.
type pipeline struct {
	hasher *Hasher
	inputs []chan []byte
	stages sync.WaitGroup
}

// newPipeline is told over how many cores the long streams may spread.
func (p *Pool) newPipeline(set Set, cores int) *pipeline {
	pipe := &pipeline{hasher: NewHasher(set)}
	for a := range (set & p.inLanes).All() {
		pipe.hasher.hashes[set.before(a).count()] = p.newLaneHash(&p.schedulers[a], cores)
	}
	if set&p.inLanes != 0 && p.longStreams.Load() < 2*int64(cores) {
		// Streams that are waiting for a core must get to begin, or each in turn would think itself alone.
		runtime.Gosched()
	}
	for _, one := range pipe.hasher.hashes {
		input := make(chan []byte)
		pipe.inputs = append(pipe.inputs, input)
		pipe.stages.Go(func() {
			for chunk := range input {
				_, _ = one.Write(chunk)
			}
		})
	}
	return pipe
}

// write hands on a chunk, and returns once the chunk before it is no longer in use.
// Any chunk but the last must be full.
func (p *pipeline) write(chunk []byte) {
	for _, input := range p.inputs {
		input <- chunk
	}
	p.hasher.size += int64(len(chunk))
}

// finish ends the pipeline, and returns the digests.
func (p *pipeline) finish() Sums {
	for _, input := range p.inputs {
		close(input)
	}
	p.stages.Wait()
	return p.hasher.Sums()
}

// laneHash is one algorithm of a pipeline. It decides anew for each chunk whether to
// take a lane or to hash alone.
type laneHash struct {
	pool       *Pool
	schedulers *schedulers
	kernel     lanes.Kernel
	cores      int
	task       task
	hashed     sync.WaitGroup
	rest       []byte // the end of the last chunk, short of a block
}

func (p *Pool) newLaneHash(s *schedulers, cores int) *laneHash {
	h := &laneHash{pool: p, schedulers: s, kernel: s.long.kernel, cores: cores}
	h.task.Reset(h.kernel.Function)
	h.task.owner = &h.hashed
	h.countStreams(1)
	return h
}

func (h *laneHash) countStreams(change int64) {
	h.pool.longStreams.Add(change)
	h.schedulers.longStreams.Add(change)
}

// lanesPay reports whether long streams are better off in lanes than spread over the cores.
func (h *laneHash) lanesPay() bool {
	least := int64(h.kernel.LeastStreams)
	return h.schedulers.longStreams.Load() >= least && h.pool.longStreams.Load() >= least*int64(h.cores)
}

func (h *laneHash) Write(chunk []byte) (int, error) {
	whole := len(chunk) - len(chunk)%h.kernel.Function.BlockSize()
	h.rest = chunk[whole:]
	h.task.Feed(chunk[:whole], false)
	if whole > 0 && h.lanesPay() {
		h.hashed.Add(1)
		h.schedulers.long.submit(&h.task)
		h.hashed.Wait()
	} else {
		h.kernel.DrainAlone(&h.task.Stream)
	}
	return len(chunk), nil
}

// Sum ends the stream.
func (h *laneHash) Sum(b []byte) []byte {
	h.countStreams(-1)
	h.task.Feed(h.rest, true)
	h.kernel.DrainAlone(&h.task.Stream)
	return h.task.AppendSum(b)
}
