package lint

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// changes is a run with --staged or --changed-since.
type changes struct {
	*engine
	repo   *git.Repo
	staged bool
	// volume holds the files to check: the index, or the work tree.
	volume *target.Volume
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
	// newIDs are the ids of those among them that the base does not have.
	newIDs map[string]bool
	// warned holds the stores in which a conversion has been found.
	warned map[string]bool
}

func (e *engine) checkChanges() error {
	repo, err := git.Open(e.ctx, existingDirectory(e.options.Paths[0]))
	if err != nil {
		return err
	}
	defer repo.Close()
	c := &changes{engine: e, repo: repo, staged: e.options.Staged, newIDs: map[string]bool{}, warned: map[string]bool{}}
	c.working, c.inside = repo.Locate(".")
	starts, err := c.findChangedStarts()
	defer closeStarts(starts)
	if err != nil {
		return err
	}
	if err := c.readBase(starts); err != nil {
		return err
	}
	if err := e.walk(topsOf(starts), pass{object: e.checking(c.recall), deliver: c.deliverChange, enterRoot: c.enterRoot}); err != nil {
		return err
	}
	if err := c.checkAttributes(); err != nil {
		return err
	}
	return c.reportGone()
}

func (c *changes) enterRoot(n *node, s *policy.Sheet) {
	c.hintUnstaged(*n, s)
	if reachesAllObjects(n.changed) {
		n.changed = target.Everything
	}
}

// reachesAllObjects reports whether a root's changes are to files that its objects depend on.
func reachesAllObjects(changed *target.Scope) bool {
	return slices.ContainsFunc(changed.Names(), func(name string) bool {
		return ocfl.BindsObjects(name, "") ||
			slices.ContainsFunc(changed.Part(name).Names(), func(extension string) bool { return ocfl.BindsObjects(name, extension) })
	})
}

func (c *changes) recall(o *outcome, object *ocfl.Object, s *policy.Sheet) {
	o.object.known = c.compareWithBase(o.node, object, s)
	c.hintUnstaged(o.node, s)
}

// deliverChange adds to the outcome of each store what git does to it. An object
// outside any root is a store by itself.
func (c *changes) deliverChange(o *outcome) error {
	if o.leavesRoot() {
		if err := c.countTwins(o.root); err != nil {
			return err
		}
	}
	if err := c.deliver(o); err != nil {
		return err
	}
	c.base.note(o)
	switch {
	case o.leavesRoot():
		return c.checkGit(o.node, o.root.roll.Anchor)
	case o.object == nil:
		return nil
	}
	if c.places = append(c.places, o.path()); o.root == nil {
		return c.checkGit(o.node, target.Show(o.shown(), ocfl.InventoryName))
	}
	c.noteIfNew(o)
	return nil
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

// inventoryWas reports whether the root inventory of the object at a node was changed in one of these ways.
func (c *changes) inventoryWas(n node, actions ...git.Action) bool {
	return slices.ContainsFunc([]string{ocfl.InventoryName, ocfl.DraftInventoryName}, func(name string) bool {
		at, found := c.find(slash.Join(n.path(), name))
		return found && slices.Contains(actions, c.list[at].Action)
	})
}

func isDeletion(change git.Change) bool { return change.Action == git.Deleted }
