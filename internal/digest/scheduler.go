package digest

import (
	"runtime"
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/digest/lanes"
)

// task is input for one lane. It is all in memory, so a lane never waits for storage.
type task struct {
	lanes.Stream
	owner interface{ Done() } // told by a worker, once the stream is drained
}

// scheduler runs tasks side by side in the lanes of a kernel. Its workers come and
// go with the load, because a step costs the same however few lanes are full.
type scheduler struct {
	kernel     lanes.Kernel
	cores      int
	chunked    bool // whether a finished task is soon followed by the next of its stream
	goroutines *sync.WaitGroup

	mu      sync.Mutex
	room    sync.Cond // for those who wait to submit
	queue   []*task
	load    int // the tasks in the queue or in a lane
	workers int
}

// maxLoadPerCore keeps readers from running far ahead of the lanes, and so bounds
// the buffers in use. It is enough to refill the lanes at least once.
const maxLoadPerCore = 2 * lanes.MaxLanes

func (p *Pool) newScheduler(kernel lanes.Kernel, cores int) *scheduler {
	s := &scheduler{kernel: kernel, cores: cores, goroutines: &p.goroutines}
	s.room.L = &s.mu
	return s
}

// workersWanted is as many as would be at least half full, or one for any load at all.
func (s *scheduler) workersWanted() int {
	width := s.kernel.Lanes
	return min(s.load, s.cores, max(1, (s.load+width/2)/width))
}

func (s *scheduler) submit(t *task) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.load >= maxLoadPerCore*s.cores {
		s.room.Wait()
	}
	s.queue = append(s.queue, t)
	s.load++
	if s.workers < s.workersWanted() {
		s.workers++
		s.goroutines.Go(s.work)
	}
}

// work runs tasks until the scheduler can do without it. It yields whenever
// goroutines that are waiting for a core are likely to bring more.
func (s *scheduler) work() {
	held := s.refill(make([]*task, 0, lanes.MaxLanes), 0)
	if 0 < len(held) && len(held) < s.kernel.Lanes {
		runtime.Gosched()
		held = s.refill(held, 0)
	}
	for len(held) > 0 {
		running := len(held)
		held = s.step(held)
		finished := running - len(held)
		if finished > 0 && s.chunked {
			runtime.Gosched()
		}
		held = s.refill(held, finished)
	}
}

// refill fills a worker's empty lanes from the queue. It returns no tasks to a
// worker that is to end, and leaves those that it held to the others.
func (s *scheduler) refill(held []*task, finished int) []*task {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.load -= finished; s.load <= maxLoadPerCore*s.cores/2 {
		s.room.Broadcast()
	}
	n := min(len(s.queue), s.kernel.Lanes-len(held))
	if s.workers > s.workersWanted() || len(held)+n == 0 {
		s.workers--
		s.queue = append(s.queue, held...)
		return nil
	}
	held = append(held, s.queue[:n]...)
	clear(s.queue[:n])
	s.queue = s.queue[n:]
	return held
}

// step advances the tasks, and returns those that are not done.
func (s *scheduler) step(held []*task) []*task {
	var streams [lanes.MaxLanes]*lanes.Stream
	for lane, t := range held {
		streams[lane] = &t.Stream
	}
	s.kernel.Advance(streams[:len(held)]...)
	return slices.DeleteFunc(held, func(t *task) bool {
		drained := t.Drained()
		if drained {
			t.owner.Done()
		}
		return drained
	})
}
