package lint

import (
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/walk"
)

// noteIfNew keeps the id of an object that a change adds to a root without a
// layout. With a layout, the twin of another object is in the wrong place.
func (c *changes) noteIfNew(o *outcome) {
	id, known := o.object.id, o.object.known
	wasHere := known != nil && known.id == id && slash.Within(o.root.at.path(), known.path())
	if id != "" && !wasHere && o.root.Layout == nil && len(c.changesIn(o.path())) > 0 {
		c.newIDs[id] = true
	}
}

// countTwins adds to a root's census the unchanged objects that have a new one's id.
func (c *changes) countTwins(root *openRoot) error {
	if len(c.newIDs) == 0 {
		return nil
	}
	defer clear(c.newIDs)
	counted := make(map[string]bool, len(root.roll.Others))
	for _, object := range root.roll.Others {
		counted[object.Location] = true
	}
	whole := root.at
	whole.changed = target.Everything
	return c.walk(walk.Of(whole), pass{
		object: func(n node, source ocfl.Source) *outcome {
			if counted[n.location()] {
				return nil
			}
			id, _ := c.loader.ID(source) // the faults of an unchanged object are not this run's
			return &outcome{node: n, object: &objectOutcome{id: id}}
		},
		deliver: func(o *outcome) error {
			if o.object != nil && c.newIDs[o.object.id] {
				root.roll.Count(ocfl.Resident{ID: o.object.id, Location: o.location()}, false, false)
			}
			return nil
		},
	})
}
