package gitdiff

import (
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// noteIfNew keeps the id of an object that a change adds to a root without a
// layout. With a layout, the twin of another object is in the wrong place.
func (c *gitRun) noteIfNew(o *engine.Outcome, known *knownObject) {
	id := o.Object.ID
	wasHere := known != nil && known.id == id && slash.Within(o.Root.Node.Path(), known.Path())
	if id != "" && !wasHere && o.Root.Layout == nil && len(c.changesIn(o.Path())) > 0 {
		c.newIDs[id] = true
	}
}

// countTwins adds to a root's census the unchanged objects that have a new one's id.
func (c *gitRun) countTwins(root *engine.Root) error {
	if len(c.newIDs) == 0 {
		return nil
	}
	defer clear(c.newIDs)
	counted := make(map[string]bool, len(root.Objects.Others))
	for _, object := range root.Objects.Others {
		counted[object.Location] = true
	}
	whole := root.Node
	whole.Selected = target.Everything
	return c.run.Scan([]engine.Node{whole}, engine.Scan{Object: func(n engine.Node, source ocfl.Source) func() error {
		if counted[n.Location()] {
			return nil
		}
		id, _ := c.run.Loader.ID(source) // the faults of an unchanged object are not this run's
		return func() error {
			if c.newIDs[id] {
				root.Objects.Count(ocfl.ObjectRef{ID: id, Location: n.Location()}, false, false)
			}
			return nil
		}
	}})
}
