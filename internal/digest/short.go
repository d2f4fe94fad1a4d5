package digest

import (
	"sync"
	"sync/atomic"
)

// shortInput is input that is hashed in one piece.
type shortInput struct {
	sums   Sums
	report func(Sums)
	// undone counts the tasks that are not done, and one more while they are being submitted.
	undone atomic.Int32
	tasks  [MD5 + 1]shortTask
}

// shortTask is one algorithm of a shortInput.
type shortTask struct {
	task
	input *shortInput
	sum   []byte // its part of the input's sums
}

var spareInputs = sync.Pool{New: func() any { return new(shortInput) }}

// hashShort calls report with the digests of data, now or from another goroutine.
func (p *Pool) hashShort(data []byte, set Set, report func(Sums)) {
	in := spareInputs.Get().(*shortInput)
	in.sums, in.report = Sums{raw: make([]byte, set.digestBytes()), size: int64(len(data)), set: set}, report
	in.undone.Store(1)
	for a := range set.All() {
		sum := in.sums.bytes(a)[:0]
		switch {
		case p.inLanes.Has(a) && isWorthALane(a, len(data)):
			t, scheduler := &in.tasks[a], p.schedulers[a].nearest()
			t.Reset(scheduler.kernel.Function)
			t.owner, t.input, t.sum = t, in, sum
			t.Feed(data, true)
			in.undone.Add(1)
			scheduler.submit(&t.task)
		case a.IsHash():
			one := a.New()
			one.Write(data)
			one.Sum(sum)
		}
	}
	in.finishOne()
}

// isWorthALane is false where the standard library is done before a scheduler would have begun.
func isWorthALane(a Algorithm, size int) bool {
	const leastWithHardware = 4 << 10
	return a == SHA512 || a == MD5 || size >= leastWithHardware
}

// nearest returns a scheduler that belongs to this core, as a rule: a sync.Pool
// keeps an item for each. Handing a short task to another core can cost more than
// hashing it.
func (s *schedulers) nearest() *scheduler {
	nearest := s.short.Get().(*scheduler)
	s.short.Put(nearest)
	return nearest
}

// Done is called when the task's stream is drained.
func (t *shortTask) Done() {
	t.AppendSum(t.sum)
	t.sum = nil
	t.input.finishOne()
}

// finishOne reports the digests after the last task, and gives the input up for reuse.
func (in *shortInput) finishOne() {
	if in.undone.Add(-1) == 0 {
		in.report(in.sums)
		in.sums, in.report = Sums{}, nil
		spareInputs.Put(in)
	}
}
