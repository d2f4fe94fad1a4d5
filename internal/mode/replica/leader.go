package replica

import (
	"reflect"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// CheckGroup checks an object together with its other copies, unless a group has taken it.
// A group is led by the object in the first copy that has the id.
func (s *Set) CheckGroup(n engine.Node, source ocfl.Source) []*engine.Outcome {
	own := s.copyOf(n)
	if own == nil {
		return s.checkAlone(n, source)
	}
	seen := []*engine.Outcome{{Node: n, Kind: engine.SeenObject}}
	if own.isTaken(n) {
		return seen
	}
	leader := s.findLeader(own, n, source)
	isLeader := leader.Start == n.Start
	switch {
	case !s.run.IsScheduled() && isLeader:
		return s.newGroup(own, n).check(source)
	case !s.run.IsScheduled() && s.run.Skips(leader):
		return seen
	case leader.Start.Scope.At(leader.Key) == nil:
		// --id found only this copy, because the leader's root inventory is damaged. The leader must be checked too.
	case !s.run.IsScheduled(): // the leader's walk has ended, and has reported why it did not take this object
		return s.checkAlone(n, source)
	}

	// A scheduler may ask for any object of a group, and for several at the same time.
	first := s.copyOf(leader)
	if !first.take(leader) {
		return seen
	}
	if isLeader {
		return s.newGroup(own, n).check(source)
	}
	var outcomes []*engine.Outcome
	if leaderSource, err := first.open(leader); err != nil {
		first.noteLookupFailure(err)
	} else {
		defer leaderSource.Close()
		outcomes = s.newGroup(first, leader).check(leaderSource)
	}
	if own.take(n) {
		outcomes = append(outcomes, s.checkAlone(n, source)...)
	}
	return outcomes
}

// HasChecked implements [engine.Grouper].
func (s *Set) HasChecked(n engine.Node) bool {
	own := s.copyOf(n)
	return own != nil && own.index > 0 && own.isTaken(n)
}

func (s *Set) checkAlone(n engine.Node, source ocfl.Source) []*engine.Outcome {
	return []*engine.Outcome{s.run.CheckObject(n, source, engine.Hooks{})}
}

// Leader returns the node by which a shard chooses an object, so that all its copies are in one shard.
func (s *Set) Leader(n engine.Node, source ocfl.Source) engine.Node {
	own := s.copyOf(n)
	if own == nil || own.index == 0 {
		return n
	}
	// With equal layouts, nothing has to be read.
	first := s.copies[0].rootNamed(own.rootNameOf(n))
	if first != nil && n.Root != nil && first.Layout != nil && reflect.DeepEqual(first.Layout, n.Root.Layout) {
		return first.ObjectAt(n.Location())
	}
	return s.findLeader(own, n, source)
}

// findLeader returns the object with the same id in the first copy that has one. That may be n itself.
func (s *Set) findLeader(own *storeCopy, n engine.Node, source ocfl.Source) engine.Node {
	if own.index == 0 {
		return n
	}
	ref, isFirst := s.identify(own, n, idIn(s.run, n, source))
	if !isFirst {
		return n
	}
	for _, c := range s.copies[:own.index] {
		if at, err := c.find(ref, n); err == nil {
			return at
		}
	}
	return n
}

// identify returns what an object is called in all copies. It returns false if the object cannot be matched:
// it has no id, or another object of its own root has that id.
func (s *Set) identify(own *storeCopy, n engine.Node, id string) (objectRef, bool) {
	if id == "" {
		id = s.LostID(n)
	}
	ref := s.refOf(own, n, id)
	if id == "" || isPlaced(n, id) {
		return ref, id != ""
	}
	at, err := own.find(ref, n)
	return ref, err != nil || at.Key == n.Key
}
