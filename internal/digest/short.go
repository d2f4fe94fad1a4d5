package digest

import "sync"

// shortTask is input that is hashed in one piece.
type shortTask struct {
	task
	others Sums // all but the SHA-512
	report func(Sums)
}

var spareTasks = sync.Pool{New: func() any { return new(shortTask) }}

// hashShort calls report with the digests of data, now or from another goroutine.
func (p *Pool) hashShort(data []byte, set Set, report func(Sums)) {
	if !p.usesLanes(set) {
		report(sumsOf(data, set))
		return
	}
	t := spareTasks.Get().(*shortTask)
	t.owner, t.others, t.report = t, sumsOf(data, set.without(SHA512)), report
	t.Feed(data, true)
	p.nearestScheduler().submit(&t.task)
}

// nearestScheduler returns one that belongs to this core, as a rule: a sync.Pool
// keeps an item for each. Handing a short task to another core can cost more than
// hashing it.
func (p *Pool) nearestScheduler() *scheduler {
	s := p.short.Get().(*scheduler)
	p.short.Put(s)
	return s
}

// Done reports the digests, and gives the task up for reuse.
func (t *shortTask) Done() {
	raw := t.AppendSum(make([]byte, 0, algorithms[SHA512].bytes+len(t.others.raw)))
	t.report(Sums{raw: append(raw, t.others.raw...), size: t.others.size, set: t.others.set.With(SHA512)})
	*t = shortTask{}
	spareTasks.Put(t)
}
