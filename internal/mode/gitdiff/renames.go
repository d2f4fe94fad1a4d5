package gitdiff

import (
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// A commit that renames a store also changes the config's paths, so the base has nothing at the paths that are
// checked. The store's history is then found among the objects that were deleted elsewhere.

func (g *gitRun) isWanted(path string) bool { return g.wanted.At(path).Whole() }

// movedFromOutside returns the inventories outside the user's paths that may have moved into them, or nil.
func (g *gitRun) movedFromOutside(b *base) *target.Scope {
	arrived := func(c git.Change) bool {
		return !isDeletion(c) && (isInventory(c.Path) || isRootDeclaration(c.Path)) && g.isWanted(c.Path)
	}
	if !slices.ContainsFunc(b.relevant, arrived) {
		return nil
	}
	return scopeOf(filter(b.relevant, func(c git.Change) bool {
		return isDeletion(c) && isInventory(c.Path) && !g.isWanted(c.Path)
	}))
}

// lostInRename returns a test for an object from outside the user's paths that was not found in them. It is lost
// if its store has moved into those paths, and the object has not moved anywhere else.
func (g *gitRun) lostInRename(b *base) func(*knownObject) bool {
	renamed := map[string]bool{}
	for _, known := range b.objects {
		if known.outside && known.found {
			dir, removed := g.removedStore(b, known)
			renamed[dir] = renamed[dir] || removed
		}
	}
	// A root may also have been renamed with none of its objects left.
	newRoot := slices.ContainsFunc(b.relevant, func(c git.Change) bool {
		return c.Action == git.Added && isRootDeclaration(c.Path) && g.isWanted(c.Path)
	})
	elsewhere := sync.OnceValue(func() map[string]bool {
		ids := map[string]bool{}
		for _, c := range b.changes {
			if c.Action == git.Added && isInventory(c.Path) && !g.isWanted(c.Path) {
				ids[g.idAt(slash.Parent(c.Path))] = true
			}
		}
		return ids
	})
	return func(known *knownObject) bool {
		dir, removed := g.removedStore(b, known)
		return removed && known.id != "" && (renamed[dir] || newRoot && known.Root != nil) && !elsewhere()[known.id]
	}
}

// removedStore returns the store that an object of the base was in, and whether the change has removed it.
// For an object outside any root, that is the highest directory above it that no longer exists.
func (g *gitRun) removedStore(b *base, known *knownObject) (dir string, removed bool) {
	if known.Root == nil {
		for _, dir := range slash.Ancestors(known.Path()) {
			if !g.exists(dir) {
				return dir, true
			}
		}
		return "", false
	}
	dir = known.Root.Node.Path()
	declarations := b.changes.WithPrefix(slash.Join(dir, "0="))
	return dir, len(declarations) > 0 && len(filter(declarations, isDeletion)) == len(declarations)
}
