package gitdiff

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// What has changed but is not at hand must neither pass nor seem gone.

func (c *gitRun) notCheckedOut(at string) error {
	return fmt.Errorf("%s has changed, but is not checked out: check it out, or name only the paths that are", c.onDisk(at))
}

// isLeftOut reports whether an object is not on disk, although no change deletes its own files.
func (c *gitRun) isLeftOut(object string) bool {
	return !c.staged && object != "" && !c.repo.InWorkTree(object) && !slices.ContainsFunc(c.changesIn(object), func(change git.Change) bool {
		return isDeletion(change) && slash.Parent(change.Path) == object
	})
}

// refuseSparse finds the roots and objects that a sparse checkout leaves out.
func (c *gitRun) refuseSparse() error {
	for _, site := range c.paths {
		for _, change := range c.changesIn(site.Path) {
			name := path.Base(change.Path)
			ofStore := name == ocfl.InventoryName || name == ocfl.LayoutFileName || strings.HasPrefix(name, "0="+ocfl.RootDeclarationPrefix)
			if ofStore && !c.staged && !isDeletion(change) && !c.repo.InWorkTree(change.Path) && !c.run.Config.Excludes(c.onDisk(change.Path)) {
				return c.notCheckedOut(change.Path)
			}
		}
	}
	return nil
}

// noteSubmodules refuses a submodule that cannot be read if it was named, and the change
// leaves nothing in its stead. Any other may hold no store, so the run only says that it did not look.
func (c *gitRun) noteSubmodules() error {
	replaced := slices.ContainsFunc(c.paths, func(site target.Site) bool {
		return slices.ContainsFunc(c.changesIn(site.Path), func(change git.Change) bool { return change.Action == git.Added })
	})
	for _, change := range c.list {
		if !change.Submodule || c.run.Config.Excludes(c.onDisk(change.Path)) {
			continue
		}
		named := slices.ContainsFunc(c.paths, func(site target.Site) bool { return slash.Within(change.Path, site.Path) })
		switch {
		case named && (!isDeletion(change) || !replaced):
			return fmt.Errorf("the submodule %s was changed or removed, but its files are not at hand to check that", c.onDisk(change.Path))
		case named || slices.ContainsFunc(c.paths, func(site target.Site) bool { return slash.Within(site.Path, change.Path) }):
			c.run.Summary.Remarks = append(c.run.Summary.Remarks, fmt.Sprintf("The submodule %s was changed or removed, and what it held could not be looked at.", c.onDisk(change.Path)))
		}
	}
	return nil
}
