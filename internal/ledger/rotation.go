package ledger

import (
	"cmp"
	"database/sql"
	"iter"
	"maps"
	"slices"
)

// rotation is the queue of a run with a budget. It keeps a number for each
// object and no more, so that millions fit in little memory.
type rotation struct {
	scout readAhead[standing]
	stuck int64

	// queue holds the objects of each rank in the order of the survey.
	queue map[rank][]int64
	// stale holds the objects whose stamp is not the stored one, and restamped finds
	// them by the new stamp.
	restamped       map[string]int64
	stale           numberSet
	surveyed, given int
}

func newRotation(db *sql.DB) rotation {
	return rotation{
		scout: readAhead[standing]{db: db, columns: standingColumns, fields: (*standing).fields, pathOf: func(s *standing) string { return s.path }},
		queue: map[rank][]int64{}, restamped: map[string]int64{},
	}
}

// rank orders the queue: first what is new or changed, then the rest, and within
// each what has waited longest. It counts in runs, since clocks tie and go back.
type rank struct {
	tier  int
	since int64
}

const (
	urgent = iota
	routine
)

func (q *rotation) enqueue(s *standing, stamp string, noFixity bool) {
	// Runs that read no content take turns of their own.
	turn, changed := s.turn, s.changed
	if noFixity {
		turn, changed = s.checkedRun, false
	}
	if s.stamp != stamp {
		changed = true
		q.restamped[stamp] = s.number
		q.stale.add(s.number)
	}
	place := rank{routine, turn}
	if turn == 0 || changed {
		place = rank{urgent, cmp.Or(turn, s.firstRun)}
	}
	q.queue[place] = append(q.queue[place], s.number)
	q.surveyed++
}

// Due yields the paths to check, the most pressing first, until the budget is
// spent. Each is then to be recorded, in that order. sizeOf is asked only under a
// budget of size, for objects that are new or have changed.
func (r *Run) Due(sizeOf func(path string) int64) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		purse := purse{run: r, sizeOf: sizeOf}
		for o, err := range r.queued() {
			if err != nil {
				yield("", r.ledger.explain(err))
				return
			}
			if !purse.pay(&o) {
				return
			}
			r.rotation.given++
			r.finder.hold(o.object)
			r.writer.await(o.number)
			if !yield(o.path, nil) {
				return
			}
		}
	}
}

// Deferred counts the surveyed objects that Due did not yield.
func (r *Run) Deferred() int { return r.rotation.surveyed - r.rotation.given }

// DeferredObjects calls visit for each deferred object whose id is known and
// cannot have changed.
func (r *Run) DeferredObjects(visit func(path, id string)) error {
	for o, err := range r.queued() {
		if err != nil {
			return r.ledger.explain(err)
		}
		if o.history != "" && !r.rotation.stale.has(o.number) {
			visit(o.path, o.id)
		}
	}
	return nil
}

type queuedObject struct {
	object
	tier int
}

// queued yields in order the objects that have not been given out.
func (r *Run) queued() iter.Seq2[queuedObject, error] {
	return func(yield func(queuedObject, error) bool) {
		if err := r.writer.flush(); err != nil {
			yield(queuedObject{}, err)
			return
		}
		skip := r.rotation.given
		for _, place := range slices.SortedFunc(maps.Keys(r.rotation.queue), compareRanks) {
			numbers := r.rotation.queue[place]
			given := min(skip, len(numbers))
			skip -= given
			for o, err := range eachObject(r.ledger.db, numbers[given:]) {
				if !yield(queuedObject{o, place.tier}, err) {
					return
				}
			}
		}
	}
}

func compareRanks(a, b rank) int {
	return cmp.Or(cmp.Compare(a.tier, b.tier), cmp.Compare(a.since, b.since))
}

// purse spends a run's budget.
type purse struct {
	run     *Run
	sizeOf  func(path string) int64
	objects int64
	bytes   int64
	// begun says for each tier that one of its objects was paid for.
	begun [routine + 1]bool
}

// pay reports whether the budget reaches to one more object. It always reaches
// to the first.
func (p *purse) pay(o *queuedObject) bool {
	budget, first := p.run.plan.Budget, p.objects == 0
	p.objects++
	switch {
	case budget.bytes > 0:
		return p.payBytes(o, budget.bytes)
	case budget.share > 0:
		return (p.objects-1)*wholeShare < budget.share*int64(p.run.rotation.surveyed)
	case budget.time > 0:
		return first || p.run.plan.Now().Sub(p.run.started) < budget.time
	}
	return true
}

// payBytes lets the first object of each tier overdraw. Otherwise a few new
// objects each night would keep a large old one, and all behind it, waiting.
func (p *purse) payBytes(o *queuedObject, limit int64) bool {
	left := limit - p.bytes
	if left <= 0 {
		return false
	}
	size := o.bytes
	if size == unknownSize || p.run.rotation.stale.has(o.number) {
		size = p.sizeOf(o.path)
	}
	if size > left && p.begun[o.tier] {
		return false
	}
	p.begun[o.tier] = true
	p.bytes += size
	return true
}
