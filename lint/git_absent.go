package lint

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// What has changed but is not at hand must neither pass nor seem gone.

func (c *changes) notCheckedOut(at string) error {
	return fmt.Errorf("%s has changed, but is not checked out: check it out, or name only the paths that are", c.onDisk(at))
}

// refuseSparse finds the roots and objects that a sparse checkout leaves out.
func (c *changes) refuseSparse() error {
	for _, site := range c.paths {
		for _, change := range c.changesIn(site.Path) {
			name := path.Base(change.Path)
			ofStore := name == ocfl.InventoryName || strings.HasPrefix(name, "0="+ocfl.RootDeclarationPrefix)
			if ofStore && !c.staged && !isDeletion(change) && !c.repo.InWorkTree(change.Path) && !c.config.Excludes(c.onDisk(change.Path)) {
				return c.notCheckedOut(change.Path)
			}
		}
	}
	return nil
}

// noteSubmodules refuses a changed submodule that cannot be read if it was named.
// Any other may hold no store at all, so the run only says that it did not look.
func (c *changes) noteSubmodules() error {
	for _, change := range c.list {
		if !change.Submodule || c.config.Excludes(c.onDisk(change.Path)) {
			continue
		}
		switch {
		case slices.ContainsFunc(c.paths, func(site target.Site) bool { return slash.Within(change.Path, site.Path) }):
			return fmt.Errorf("the submodule %s was changed or removed, but its files are not at hand to check that", c.onDisk(change.Path))
		case slices.ContainsFunc(c.paths, func(site target.Site) bool { return slash.Within(site.Path, change.Path) }):
			c.tally.Remarks = append(c.tally.Remarks, fmt.Sprintf("The submodule %s was changed or removed, and its files were not checked.", c.onDisk(change.Path)))
		}
	}
	return nil
}
