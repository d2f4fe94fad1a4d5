package audit

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// queue orders the objects of a run that does not check them all.
// It keeps only a number for each, so that millions fit in little memory.
type queue struct {
	// ranks has the objects of each rank in the order of the survey.
	ranks map[rank][]int64
	// waiting has the objects that are in the queue and have not been given out. size counts all that were in it.
	waiting numberSet
	size    int

	// stuck is the object that the last two runs were both reading when they were stopped, or zero.
	stuck int64
	// turnedAway is the last run that had an object which did not fit into its budget.
	turnedAway ledger.Run
}

func newQueue(earlier []ledger.Run) *queue {
	q := &queue{ranks: map[rank][]int64{}}
	var before, last ledger.Run
	for _, run := range earlier {
		if run.Budget != "" && !run.NoFixity {
			if before, last = last, run; run.TurnedAway != 0 {
				q.turnedAway = run
			}
		}
	}
	if wasStopped(&before) && wasStopped(&last) && before.WaitingOn == last.WaitingOn {
		q.stuck = last.WaitingOn
	}
	return q
}

func (r *ledgerRun) isStuck(number int64) bool {
	return r.queue != nil && number == r.queue.stuck && !r.run.NoFixity && !r.Recheck
}

// rank orders the queue by tier, and then by who has waited longest.
// It counts in runs, since clocks can give equal times or go back.
type rank struct {
	tier  int
	since int64
}

const (
	// urgent objects look damaged, or may have been repaired.
	urgent = iota
	// unequal objects are new or changed, and some other copy does not have the same root sidecar for them.
	unequal
	changed
	neverChecked
	routine
)

// rankOf gives runs that read no content a queue of their own, so that they do not delay any full check.
func rankOf(b *ledger.Brief, noFixity bool) rank {
	turn := b.Turn
	if noFixity {
		turn = b.CheckedRun
	}
	switch {
	case b.UrgentRun > turn:
		return rank{urgent, turn}
	case turn == 0:
		return rank{neverChecked, b.FirstRun}
	case b.ChangedRun > turn:
		return rank{changed, turn}
	default:
		return rank{routine, turn}
	}
}

func (r *ledgerRun) enqueue(b *ledger.Brief) {
	if r.Recheck && !b.Problem {
		return
	}
	q, place := r.queue, rankOf(b, r.run.NoFixity)
	q.ranks[place] = append(q.ranks[place], b.Number)
	q.waiting.add(b.Number)
	q.size++
}

// Due yields the objects to check, the most urgent first, until the budget is spent.
// The copies of an object come one after the other.
func (r *ledgerRun) Due() iter.Seq2[engine.Node, error] {
	return func(yield func(engine.Node, error) bool) {
		if err := r.giveOut(func(n engine.Node) bool { return yield(n, nil) }); err != nil {
			yield(engine.Node{}, err)
		}
	}
}

func (r *ledgerRun) giveOut(yield func(engine.Node) bool) error {
	if err := r.writer.Flush(); err != nil {
		return err
	}
	if err := r.promoteUnequal(); err != nil {
		return err
	}
	q, budget := r.queue, &budgetTracker{r: r}
	byRank := func(a, b rank) int { return cmp.Or(cmp.Compare(a.tier, b.tier), cmp.Compare(a.since, b.since)) }
	for _, place := range slices.SortedFunc(maps.Keys(q.ranks), byRank) {
		for o, err := range r.db.Objects(q.ranks[place]) {
			if err != nil {
				return err
			}
			if !q.waiting.has(o.Number) {
				continue
			}
			group, err := r.withOtherCopies(&o)
			if err != nil || !budget.pay(&o, group) {
				return err
			}
			r.run.Log.Debug("chose an object", "path", o.Path, "id", o.ID, "why", tierNames[place.tier])
			for _, n := range r.hold(group) {
				if !yield(n) {
					return nil
				}
			}
		}
	}
	return nil
}

var tierNames = [...]string{
	urgent: "it looks damaged or repaired", unequal: "its copies seem to differ",
	changed: "it has changed", neverChecked: "it is new", routine: "its turn",
}

// withOtherCopies returns an object and its copies in this run, in the order of the run's starts.
func (r *ledgerRun) withOtherCopies(o *ledger.Object) ([]ledger.Object, error) {
	if len(r.copies) == 1 || o.ID == "" {
		return []ledger.Object{*o}, nil
	}
	sameID, err := r.db.WithID(o.ID)
	if !slices.ContainsFunc(sameID, func(other ledger.Object) bool { return other.Number == o.Number }) {
		sameID = append(sameID, *o) // its id has changed since it was read
	}
	var group []ledger.Object
	for _, c := range r.copies {
		for _, other := range sameID {
			if other.Copy == c.Number && r.queue.waiting.has(other.Number) {
				group = append(group, other)
			}
		}
	}
	return group, err
}

// hold takes objects out of the queue, and keeps their rows at hand for their checks.
func (r *ledgerRun) hold(group []ledger.Object) (nodes []engine.Node) {
	r.writer.BeginCheck(group[0].Number)
	r.mu.Lock()
	defer r.mu.Unlock()
	for i := range group {
		o, c := &group[i], r.copyNumbered(group[i].Copy)
		r.queue.waiting.remove(o.Number)
		c.due[o.Path] = o
		nodes = append(nodes, c.nodeAt(o.Path))
	}
	return nodes
}

// Done counts the objects that were not reached. It gives their ids to their roots, so that a duplicate is found.
func (r *ledgerRun) Done() error {
	r.queue.ranks = nil
	for _, c := range r.copies {
		unchecked := numbersUpTo(r.lastObject, func(n int64) bool { return c.seen.has(n) && !c.checked.has(n) })
		err := r.db.Refs(unchecked, func(ref ledger.Ref) {
			if r.queue.waiting.has(ref.Number) {
				r.run.Summary.DeferredObjects++
			}
			if n := c.nodeAt(ref.Path); n.Root != nil && ref.ID != "" {
				object := ocfl.ObjectRef{ID: ref.ID, Location: n.Location()}
				n.Root.Objects.Count(object, n.Root.IsLayoutPath(object.ID, object.Location), false)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}
