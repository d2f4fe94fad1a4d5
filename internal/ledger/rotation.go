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
	// These are objects: one that runs keep being stopped at, one that did not fit
	// into an earlier budget, and one that did not fit into this.
	stuck, owed, turnedAway int64

	// queue holds the objects of each rank in the order of the survey.
	queue map[rank][]int64
	// restamped holds the stamps that are not the stored ones.
	restamped       map[int64]string
	surveyed, given int
}

func newRotation(db *sql.DB) rotation {
	return rotation{
		scout: readAhead[standing]{db: db, columns: standingColumns, fields: (*standing).fields, pathOf: func(s *standing) string { return s.path }},
		queue: map[rank][]int64{}, restamped: map[int64]string{},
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
		q.restamped[s.number] = stamp
	}
	place := rank{routine, turn}
	if turn == 0 || changed {
		place = rank{urgent, cmp.Or(turn, s.firstRun)}
	}
	q.queue[place] = append(q.queue[place], s.number)
	q.surveyed++
}

func (q *rotation) hasChanged(number int64) bool {
	_, changed := q.restamped[number]
	return changed
}

func (q *rotation) surveyedStamp(o *object) string {
	if q.hasChanged(o.number) {
		return q.restamped[o.number]
	}
	return o.stamp
}

// Due yields the paths to check, the most pressing first, until the budget is
// spent. Each is then to be recorded, in that order. sizeOf is asked only under a
// budget of size, for objects that are new or have changed.
func (r *Run) Due(sizeOf func(path string) int64) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		if err := r.giveOut(&purse{run: r, sizeOf: sizeOf}, yield); err != nil {
			yield("", r.ledger.explain(err))
		}
	}
}

func (r *Run) giveOut(p *purse, yield func(string, error) bool) error {
	if err := r.writer.flush(); err != nil {
		return err
	}
	for numbers := range r.rotation.rest() {
		for o, err := range eachObject(r.ledger.db, numbers) {
			if err != nil || !p.pay(&o) {
				return err
			}
			r.rotation.given++
			r.finder.hold(o)
			r.writer.await(o.number)
			if !yield(o.path, nil) {
				return nil
			}
		}
	}
	return nil
}

// Deferred counts the surveyed objects that Due did not yield.
func (r *Run) Deferred() int { return r.rotation.surveyed - r.rotation.given }

// DeferredObjects calls visit for each deferred object whose id is known. One that
// has changed since may have another by now.
func (r *Run) DeferredObjects(visit func(path, id string, changed bool)) error {
	fields := func(o *object) []any { return []any{&o.number, &o.path, &o.id} }
	for numbers := range r.rotation.rest() {
		for chunk := range slices.Chunk(numbers, page) {
			objects, err := collect(r.ledger.db, fields, "SELECT object, path, id FROM "+numbered+" WHERE head != ''", numberList(chunk))
			if err != nil {
				return r.ledger.explain(err)
			}
			for i := range objects {
				visit(objects[i].path, objects[i].id, r.rotation.hasChanged(objects[i].number))
			}
		}
	}
	return nil
}

// rest yields, rank by rank, the objects that have not been given out.
func (q *rotation) rest() iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		skip := q.given
		for _, place := range slices.SortedFunc(maps.Keys(q.queue), compareRanks) {
			given := min(skip, len(q.queue[place]))
			skip -= given
			if !yield(q.queue[place][given:]) {
				return
			}
		}
	}
}

func compareRanks(a, b rank) int {
	return cmp.Or(cmp.Compare(a.tier, b.tier), cmp.Compare(a.since, b.since))
}
