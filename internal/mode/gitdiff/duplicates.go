package gitdiff

import (
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// noteNewID remembers an object's id if the change brings it into the root. Earlier is nil for a new object.
func (g *gitRun) noteNewID(o *engine.Outcome, earlier *knownObject) {
	id := o.Object.ID
	wasHere := earlier != nil && earlier.id == id && earlier.Path() == o.Path()
	if id != "" && !wasHere && len(g.bases) > 0 && g.bases[0].inventoryWas(o.Path(), git.Added, git.Modified) {
		g.newIDs[id] = true
	}
}

// countDuplicates reads the ids of a root's unchanged objects, and counts those that have a new object's id.
// It reads them all, also under a layout, since the older of the two may be the one that is in the wrong place.
func (g *gitRun) countDuplicates(root *engine.Root) error {
	if len(g.newIDs) == 0 {
		return nil
	}
	defer clear(g.newIDs)
	g.run.Log.Debug("reading the ids of unchanged objects, because a root has new ones", "path", root.Node.Shown())
	checked := make(map[string]bool, len(g.checked))
	for _, path := range g.checked {
		checked[path] = true
	}
	skip := func(engine.Node) bool { return false }
	if root.Layout != nil {
		// Git may have to fetch each inventory that is not checked out. Of those, read only the likely ones.
		likely := g.layoutPlaces(root)
		skip = func(n engine.Node) bool {
			return !likely[n.Location()] && g.repo.IsLeftOut(slash.Join(n.Path(), ocfl.InventoryName))
		}
	}
	whole := root.Node
	whole.Wanted, whole.Selected = &target.Scope{Role: detect.Root}, target.Everything
	whole.Wanted.Add("")
	return g.run.Scan([]engine.Node{whole}, engine.Scan{Object: func(n engine.Node, source ocfl.Source) func() error {
		if checked[n.Path()] || skip(n) {
			return nil
		}
		id, tree := g.run.Loader.ID(source)
		switch {
		case len(tree.Failures) > 0:
			return func() error { return g.reportUnreadID(n, tree.Failures[0].Err) }
		case g.newIDs[id]:
			return func() error {
				object := ocfl.ObjectRef{ID: id, Location: n.Location()}
				root.Objects.Count(object, root.IsLayoutPath(id, object.Location), false)
				return nil
			}
		}
		return nil
	}})
}

// layoutPlaces returns where the root's layout puts the new ids.
func (g *gitRun) layoutPlaces(root *engine.Root) map[string]bool {
	places := map[string]bool{}
	for id := range g.newIDs {
		if location, err := root.Layout.Path(id); err == nil {
			places[location] = true
		}
	}
	return places
}

func (g *gitRun) reportUnreadID(n engine.Node, cause error) error {
	batch := n.NewBatch()
	err := fmt.Errorf("its id is needed to tell whether a new object has the same: %w", cause)
	g.run.Checks.Tree.Run(ocfl.UnreadTree(err), &batch.Reporter)
	return g.run.Report(n, batch)
}
