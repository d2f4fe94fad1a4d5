package engine

import (
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// A Grouper has objects checked together, such as the copies of one object. Its methods run on workers.
//
// With a Grouper, the walk of each start ends before that of the next begins. So a group can take objects of later
// starts, and their walks know what was taken.
type Grouper interface {
	// CheckGroup takes the place of the check of one object. It checks each object with [Run.CheckObject].
	// It returns their outcomes before policy, in the order of their delivery.
	CheckGroup(Node, ocfl.Source) []*Outcome
	// HasChecked reports whether a group has checked the object at a node, so that the walk need not open it.
	HasChecked(Node) bool
	// Leader returns the node that stands for the object's group. Skip hooks are asked about that node.
	Leader(Node, ocfl.Source) Node
}

// checkGroup checks an object, with its group if it has one.
func (r *Run) checkGroup(n Node, source ocfl.Source) *Outcome {
	if r.grouper == nil {
		return r.checkObject(n, source, Hooks{})
	}
	outcomes := r.grouper.CheckGroup(n, source)
	if len(outcomes) == 0 {
		return nil
	}
	first := outcomes[0]
	first.followers = outcomes[1:]
	for _, follower := range first.followers {
		follower.leader = &first.Node
	}
	return first
}

// CheckObject checks one object for a [Grouper]. The AfterLoad and AfterCheck of extra are called before those of
// the modes. It may be called on any goroutine.
func (r *Run) CheckObject(n Node, source ocfl.Source, extra Hooks) (o *Outcome) {
	defer func() {
		if problem := recover(); problem != nil {
			o = crashed(n, problem)
		}
	}()
	return r.checkObject(n, source, extra)
}

// CheckQuietly checks an object only for the hooks that inspect it. It emits no finding and counts nothing.
// Call it on the caller's goroutine, after the walk.
func (r *Run) CheckQuietly(n Node, source ocfl.Source) error {
	return r.conclude(r.inspect(n, source, nil)).notify()
}

// Skips reports whether a mode leaves the object at a node unread.
func (r *Run) Skips(n Node) bool {
	for i := range r.hooks {
		if skip := r.hooks[i].Skip; skip != nil && skip(n) {
			return true
		}
	}
	return false
}

func (r *Run) skipsGroup(n Node, source ocfl.Source) bool {
	if r.hasSkip && r.grouper != nil {
		n = r.grouper.Leader(n, source)
	}
	return r.hasSkip && r.Skips(n)
}

// IsScheduled reports whether a [Scheduler] chooses the objects.
func (r *Run) IsScheduled() bool { return r.scheduler != nil }
