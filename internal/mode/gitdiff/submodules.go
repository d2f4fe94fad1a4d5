package gitdiff

import (
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// noteSubmodules reports each changed submodule that could not be compared. It may hold no store, so that is only a
// gap. But the run cannot start if the user named a submodule whose files are missing, and nothing has replaced them.
func (g *gitRun) noteSubmodules() error {
	replaced := slices.ContainsFunc(g.sites, func(site target.Site) bool {
		return slices.ContainsFunc(g.changes.In(site.Path), func(c git.Change) bool { return c.Action == git.Added })
	})
	for _, change := range g.allChanges() {
		if change.Lacks == git.LacksNothing {
			continue
		}
		shown := g.shown(change.Path)
		named := slices.ContainsFunc(g.sites, func(s target.Site) bool { return slash.Within(change.Path, s.Path) })
		switch {
		case g.wanted.At(change.Path) == nil || g.run.Config.Excludes(shown):
		case change.Lacks == git.LacksEarlierCommit:
			g.gaps.add("History was not compared in the submodule %s, because it lacks its earlier commit. "+
				"Run \"git fetch --unshallow\" in it.", shown)
		case named && (!isDeletion(change) || !replaced):
			return fmt.Errorf("the submodule %s was changed or removed, and this clone lacks its files", shown)
		default:
			g.gaps.add("The submodule %s was changed or removed, but was not checked, "+
				"because this clone lacks its files. If it holds no store, add it to the config's exclude.", shown)
		}
	}
	return nil
}
