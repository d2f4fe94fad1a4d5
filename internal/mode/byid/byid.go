// Package byid is the mode of --id: it finds the objects with the given ids, and limits the run to them.
package byid

import (
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Mode limits the run's starts to the objects with these ids. An id that no object has is an error.
//
// It first looks only where each root's layout puts the ids, and walks the whole store only if one is not there.
// It looks at the objects of every shard, since an object's shard is not known before the object is found.
func Mode(ids []string) engine.Mode {
	return func(run *engine.Run) error {
		run.Summary.Partial = true
		found, err := find(run, ids, true)
		if err == nil && found.usedLayout && found.missingID() != "" {
			run.Log.Debug("searching the whole store, because an id is not in its place", "id", found.missingID())
			found, err = find(run, ids, false)
		}
		if err != nil {
			return err
		}
		if id := found.missingID(); id != "" {
			if len(found.unread) == 0 {
				return found.notFound(id)
			}
			found.objects = append(found.objects, found.unread...) // it may be there, so report why that is not known
		}
		for _, start := range run.Starts {
			if start.Err == nil {
				start.Scope = found.scopeIn(start)
			}
		}
		return nil
	}
}

// search is one walk that looks for ids.
type search struct {
	run    *engine.Run
	wanted []string

	foundIDs map[string]bool
	// objects have a wanted id, and unread are the directories that might.
	objects, unread []engine.Node
	withoutID       int
	excluded        bool
	usedLayout      bool
}

func find(run *engine.Run, ids []string, byLayout bool) (*search, error) {
	s := &search{run: run, wanted: ids, foundIDs: map[string]bool{}}
	scan := engine.Scan{Object: s.readID, Observe: s.observe}
	if byLayout {
		scan.EnterRoot = s.narrowByLayout
	}
	return s, run.Scan(engine.Tops(run.Starts), scan)
}

// narrowByLayout limits the walk of a root to where its layout puts the ids.
func (s *search) narrowByLayout(n *engine.Node, _ *policy.Batch) {
	if n.Root.Layout == nil {
		return
	}
	places := &target.Scope{}
	for _, id := range s.wanted {
		if location, err := n.Root.Layout.Path(id); err == nil && n.Wanted.At(location) != nil {
			places.Add(location)
		}
	}
	n.Wanted = places
}

// readID assumes that an object whose id cannot be read is the one that belongs in its place.
func (s *search) readID(n engine.Node, source ocfl.Source) func() error {
	id, tree := s.run.Loader.ID(source)
	for _, wanted := range s.wanted {
		if id == "" && n.Root != nil && n.Root.IsLayoutPath(wanted, n.Location()) {
			id = wanted
		}
	}
	unread := len(tree.Failures) > 0
	return func() error {
		switch {
		case slices.Contains(s.wanted, id):
			s.foundIDs[id], s.objects = true, append(s.objects, n)
		case id == "" && unread:
			s.unread = append(s.unread, n)
		case id == "":
			s.withoutID++
		}
		return nil
	}
}

func (s *search) observe(o *engine.Outcome) error {
	s.usedLayout = s.usedLayout || o.Root != nil && o.Root.Layout != nil
	s.excluded = s.excluded || o.Kind == engine.Excluded
	if o.Unseen && o.ReadFailure() != nil {
		s.unread = append(s.unread, o.Node)
	}
	return nil
}

// scopeIn returns nil for a start that has none of the objects.
func (s *search) scopeIn(start *engine.Start) (scope *target.Scope) {
	for _, n := range s.objects {
		if n.Start != start {
			continue
		}
		if scope == nil {
			scope = &target.Scope{Role: start.Scope.Role}
		}
		scope.Add(n.Key).Role = n.Wanted.Role
	}
	return scope
}

func (s *search) missingID() string {
	for _, id := range s.wanted {
		if !s.foundIDs[id] {
			return id
		}
	}
	return ""
}

func (s *search) notFound(id string) error {
	switch {
	case s.withoutID > 0:
		return fmt.Errorf("--id: no object has the id %q, unless it is among the %d whose inventories give none",
			id, s.withoutID)
	case s.excluded:
		return fmt.Errorf("--id: no object has the id %q, unless the config excludes it", id)
	default:
		return fmt.Errorf("--id: no object has the id %q", id)
	}
}
