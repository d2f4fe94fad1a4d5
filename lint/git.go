package lint

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// changes is what a run with --staged or --changed-since knows from git. Its
// methods take nil for a run without.
type changes struct {
	repo   *git.Repo
	staged bool
	// working is the working directory from the top, if it is inside the work tree.
	working string
	inside  bool
	// commit is the base, or "" if there is none.
	commit string
	// all is true if everything counts as changed.
	all  bool
	list []git.Change
	// paths are the user's, from the top of the work tree.
	paths []target.Site

	base *base
	// places are the objects of the store in hand that were checked, from the top.
	places []string
	// warned holds the stores in which a conversion has been found.
	warned map[string]bool
}

func (c *changes) partial() bool { return c != nil && !c.all }

func (e *engine) findChangedStarts(locator *target.Locator) ([]*start, error) {
	repo, err := git.Open(e.ctx, existingDirectory(e.options.Paths[0]))
	if err != nil {
		return nil, err
	}
	c := &changes{repo: repo, staged: e.options.Staged, warned: map[string]bool{}}
	c.working, c.inside = repo.Locate(".")
	e.changes = c
	top, err := c.read(e.options.ChangedSince)
	if err != nil {
		return nil, err
	}
	if c.all {
		e.tally.Remarks = append(e.tally.Remarks, fmt.Sprintf("The base %s is not a commit in this clone, so everything was checked, and history was not.", e.options.ChangedSince))
	}
	volume := e.volumes.Add("git", &target.Volume{Top: top, Name: filepath.Base(repo.Top), Live: !c.staged, WorkTree: true})
	changed := c.scope(func(git.Change) bool { return true })
	var targets []*target.Target
	for _, name := range slices.Concat(e.options.Paths, e.deletedMatches()) {
		site, err := c.locate(name, volume, changed)
		if err != nil {
			return nil, err
		}
		found, err := locateIfThere(locator, site)
		if err != nil {
			return nil, err
		}
		if c.paths = append(c.paths, site); found != nil {
			targets = append(targets, found)
		}
	}
	return openStarts(targets, changed), e.refuseSparse()
}

// read asks git for the changes, and returns the files to check.
func (c *changes) read(since string) (top store.Dir, err error) {
	if c.staged {
		var asking errgroup.Group
		asking.Go(func() (err error) { top, err = c.repo.Index(); return err })
		asking.Go(func() (err error) { c.list, err = c.repo.StagedChanges(); return err })
		asking.Go(func() (err error) { c.commit, _, err = c.repo.Resolve("HEAD"); return err })
		err = asking.Wait()
		return top, err
	}
	var found bool
	if c.commit, found, err = c.repo.Resolve(since); err != nil {
		return nil, fmt.Errorf("--changed-since: %w", err)
	}
	if c.all = !found; found {
		if c.list, err = c.repo.ChangesSince(c.commit); err != nil {
			return nil, err
		}
	}
	return disk.Open(c.repo.Top)
}

func (c *changes) scope(counts func(git.Change) bool) *target.Scope {
	if c.all {
		return target.Everything
	}
	var scope *target.Scope
	for _, change := range c.list {
		if counts(change) {
			if scope == nil {
				scope = &target.Scope{}
			}
			scope.Add(change.Path)
		}
	}
	return scope
}

func (e *engine) checkChanges(starts []*start) error {
	if err := e.readBase(starts); err != nil {
		return err
	}
	if err := e.walk(starts, e.checkObject, e.deliver); err != nil {
		return err
	}
	if err := e.checkAttributes(); err != nil {
		return err
	}
	return e.reportGone()
}

// changesIn returns the changes beneath a directory.
func (c *changes) changesIn(dir string) []git.Change {
	if dir == "" {
		return c.list
	}
	from, _ := c.find(dir + "/")
	to, _ := c.find(dir + "0") // "0" follows "/"
	return c.list[from:to]
}

func (c *changes) find(file string) (int, bool) {
	return slices.BinarySearchFunc(c.list, file, func(change git.Change, file string) int { return strings.Compare(change.Path, file) })
}

// inventoryWas reports whether the root inventory of the object at a node was added or deleted.
func (c *changes) inventoryWas(n node, action git.Action) bool {
	return slices.ContainsFunc([]string{ocfl.InventoryName, ocfl.DraftInventoryName}, func(name string) bool {
		at, found := c.find(target.Join(n.path(), name))
		return found && c.list[at].Action == action
	})
}
