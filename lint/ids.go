package lint

import (
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// narrowToIDs finds the objects, and makes them the scope of the starts. It walks
// a root with a layout in full only for an id that is not in its place. It looks
// at the objects of every shard, since the owner of an id is not known before it is found.
func (e *engine) narrowToIDs(starts []*start) error {
	var found sightings
	for _, enterRoot := range []func(*node, *policy.Sheet){e.narrowToPlaces, nil} {
		found = sightings{ids: map[string]bool{}}
		if err := e.walk(topsOf(starts), pass{object: e.readID, deliver: found.note, enterRoot: enterRoot}); err != nil {
			return err
		}
		if !found.narrowed || found.lacks(e.options.IDs) == "" {
			break
		}
	}
	if id := found.lacks(e.options.IDs); id != "" {
		if len(found.unread) == 0 {
			return found.refuse(id)
		}
		found.objects = append(found.objects, found.unread...) // it may be there, so report why that is not known
	}
	for _, s := range starts {
		if s.Err == nil {
			s.Scope = found.scopeOf(s)
		}
	}
	return nil
}

// narrowToPlaces limits the walk of a root with a layout to where that puts the ids.
func (e *engine) narrowToPlaces(n *node, _ *policy.Sheet) {
	if n.root.Layout == nil {
		return
	}
	places := &target.Scope{}
	for _, id := range e.options.IDs {
		if location, err := n.root.Layout.Path(id); err == nil && n.wanted.At(location) != nil {
			places.Add(location)
		}
	}
	n.wanted = places
}

// readID takes an object whose id cannot be read for the one that belongs in its place.
func (e *engine) readID(n node, source ocfl.Source) *outcome {
	id, tree := e.loader.ID(source)
	for _, wanted := range e.options.IDs {
		if id == "" && n.root != nil && n.root.Holds(wanted, n.location()) {
			id = wanted
		}
	}
	out := &outcome{node: n, object: &objectOutcome{id: id}}
	out.found, out.unseen = slices.Contains(e.options.IDs, id), id == "" && len(tree.Failures) > 0
	return out
}

// sightings is what one search for ids came upon.
type sightings struct {
	ids             map[string]bool
	objects, unread []node
	nameless        int
	excluded        bool
	// narrowed is true if some root had a layout to go by.
	narrowed bool
}

func (s *sightings) note(o *outcome) error {
	s.narrowed = s.narrowed || o.root != nil && o.root.Layout != nil
	s.excluded = s.excluded || o.excluded
	switch {
	case o.object != nil && o.found:
		s.ids[o.object.id], s.objects = true, append(s.objects, o.node)
	case o.unseen && (o.object != nil || o.Unchecked() != nil):
		s.unread = append(s.unread, o.node)
	case o.object != nil && o.object.id == "":
		s.nameless++
	}
	return nil
}

// scopeOf returns nil for a start that has none of the objects.
func (s *sightings) scopeOf(from *start) (scope *target.Scope) {
	for _, n := range s.objects {
		if n.start != from {
			continue
		}
		if scope == nil {
			scope = &target.Scope{Role: from.Scope.Role}
		}
		scope.Add(n.key).Role = n.wanted.Role
	}
	return scope
}

func (s *sightings) lacks(ids []string) string {
	for _, id := range ids {
		if !s.ids[id] {
			return id
		}
	}
	return ""
}

func (s *sightings) refuse(id string) error {
	if s.nameless > 0 {
		return fmt.Errorf("--id: no object has the id %q, unless it is among the %d whose inventories give none", id, s.nameless)
	}
	if s.excluded {
		return fmt.Errorf("--id: no object has the id %q, unless the config excludes it", id)
	}
	return fmt.Errorf("--id: no object has the id %q", id)
}
