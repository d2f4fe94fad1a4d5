package ledger

import (
	"iter"
	"strings"
	"time"
)

// LeftoverKind says what is wrong with a leftover.
type LeftoverKind int

// The kinds of leftover. An object gets the first that applies.
const (
	// Gone is an object that was known and is no longer there.
	Gone LeftoverKind = iota
	// Failed is one with errors that this run neither cleared nor reported itself.
	Failed
	// Overdue is one whose last good verification is older than the plan allows. One
	// that was never verified counts from when it was first seen.
	Overdue
)

// Leftover is a fault that only memory shows.
type Leftover struct {
	Kind LeftoverKind
	Path string
	// ID and Head are empty if they were never read.
	ID, Head string
	// Errors are the codes that stand against the object.
	Errors []string
	// Checked says that this run checked it, though not far enough to clear them.
	Checked bool
	// Verified is the time of its last good verification, or zero.
	Verified time.Time
}

// Scope answers for the objects that a run did not find.
type Scope interface {
	// Covers reports whether the run would have found an object at this path: it
	// was asked for, and the listing of its place was complete.
	Covers(path string) bool
	// Lacks reports whether nothing is at this path, even if the run was not asked for it.
	Lacks(path string) bool
	// Unsought reports whether a check of the object at this path did not look for a code.
	Unsought(path, code string) bool
	// IDAt reads the id of an object that was surveyed and not checked, or gives "".
	IDAt(path string) string
	// SameRoot reports whether two paths lie in one storage root, where two objects
	// with one id are a fault and not replicas.
	SameRoot(a, b string) bool
}

// Leftovers settles which objects have moved and which are gone, and yields what
// only memory shows, in path order. It comes after the last Record, and not in a
// run that was interrupted.
func (r *Run) Leftovers(scope Scope) iter.Seq2[Leftover, error] {
	return func(yield func(Leftover, error) bool) {
		numbers, err := r.suspects(scope)
		if err != nil {
			yield(Leftover{}, r.ledger.explain(err))
			return
		}
		for o, err := range eachObject(r.ledger.db, numbers) {
			if err != nil {
				yield(Leftover{}, r.ledger.explain(err))
				return
			}
			if kind, ok := r.judge(&o, scope); ok && !yield(Leftover{
				Kind: kind, Path: o.path, ID: o.id, Head: o.head, Errors: strings.Fields(o.errors),
				Checked: o.checkedRun == r.number, Verified: timeOf(o.verified),
			}, nil) {
				return
			}
		}
	}
}

// suspects returns the objects that are gone, failed or old. That may be all, so
// the index orders them, and no sort.
func (r *Run) suspects(scope Scope) ([]int64, error) {
	if err := r.writer.flush(); err != nil {
		return nil, err
	}
	if err := r.settle(scope); err != nil {
		return nil, err
	}
	var cutoff int64
	if r.plan.MaxAge > 0 {
		cutoff = r.started.Add(-r.plan.MaxAge).Unix()
	}
	return collect(r.ledger.db, only[int64], `SELECT object FROM objects INDEXED BY objects_by_path
		WHERE state = ? OR state = ? AND (errors != '' OR age_from <= ?)
		ORDER BY path`, gone, present, cutoff)
}

func (r *Run) judge(o *object, scope Scope) (LeftoverKind, bool) {
	switch {
	case o.state == gone:
		return Gone, scope.Covers(o.path)
	case !r.seen.has(o.number):
		return 0, false
	case o.errors != "":
		return Failed, !r.told.has(o.number)
	}
	// Times are kept in whole seconds, which must not age what this run did.
	fresh := o.firstRun == r.number && o.verified == 0 || lastPass(o.passes) == r.number
	return Overdue, !fresh
}

// timeOf turns a stored time into a time, and zero into the zero time.
func timeOf(seconds int64) time.Time {
	if seconds == 0 {
		return time.Time{}
	}
	return time.Unix(seconds, 0).UTC()
}
