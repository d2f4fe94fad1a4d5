// Package gitdiff is the mode of --staged and --changed-since.
package gitdiff

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Options say what the changes are.
type Options struct {
	// Staged compares git's index with HEAD. Otherwise the work tree is compared with the revision Since.
	Staged bool
	Since  string
}

// gitRun is a run with --staged or --changed-since.
type gitRun struct {
	run    *engine.Run
	since  string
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

// Mode starts a run at what git has changes in, and compares those objects with git's base.
func Mode(options Options) engine.Mode {
	return func(run *engine.Run) error {
		repo, err := git.Open(run.Context, existingDirectory(run.Paths[0]))
		if err != nil {
			return err
		}
		c := &gitRun{
			run: run, repo: repo, staged: options.Staged, since: options.Since,
			newIDs: map[string]bool{}, warned: map[string]bool{},
		}
		run.Attach(engine.Hooks{
			Selector:   engine.Selector{EnterRoot: c.enterRoot, Incremental: true},
			AfterCheck: c.afterCheck, Observe: c.observe, LeaveRoot: c.countTwins, AfterWalk: c.afterWalk,
			End: func(bool) error { repo.Close(); return nil },
		})
		c.working, c.inside = repo.Locate(".")
		if run.Starts, err = c.findChangedStarts(); err != nil {
			return err
		}
		return c.readBase(run.Starts)
	}
}

func (c *gitRun) afterWalk() error {
	if err := c.checkAttributes(); err != nil {
		return err
	}
	return c.reportGone()
}

func (c *gitRun) enterRoot(n *engine.Node, s *policy.Batch) {
	c.hintUnstaged(*n, s.Faults)
	if reachesAllObjects(n.Selected) {
		n.Selected = target.Everything
	}
}

// reachesAllObjects reports whether a root's changes are to files that its objects depend on.
func reachesAllObjects(changed *target.Scope) bool {
	return slices.ContainsFunc(changed.Names(), func(name string) bool {
		return ext.AffectsObjects(name, "") ||
			slices.ContainsFunc(changed.Part(name).Names(), func(extension string) bool { return ext.AffectsObjects(name, extension) })
	})
}

func (c *gitRun) afterCheck(i *engine.Inspection) {
	known := c.compareWithBase(i.Node, i.Object, &i.Reporter)
	c.hintUnstaged(i.Node, i.Reporter.Faults)
	i.OnDelivery(func(o *engine.Outcome) error { return c.objectDelivered(o, known) })
}

// objectDelivered takes an object outside any root for a store by itself.
func (c *gitRun) objectDelivered(o *engine.Outcome, known *knownObject) error {
	if known != nil {
		c.base.claim(known)
	}
	if c.places = append(c.places, o.Path()); o.Root == nil {
		return c.checkGit(o.Node, target.Show(o.Shown(), ocfl.InventoryName))
	}
	c.noteIfNew(o, known)
	return nil
}

// observe reports after each root what git does to it.
func (c *gitRun) observe(o *engine.Outcome) error {
	if o.Unseen && c.base != nil {
		c.base.unseen.Add(o.Path())
	}
	if o.Kind == engine.RootEnd {
		return c.checkGit(o.Node, o.Root.Objects.Anchor)
	}
	return nil
}

// read asks git for the changes, and returns the files to check.
func (c *gitRun) read(since string) (top store.Dir, err error) {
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

func (c *gitRun) scope(counts func(git.Change) bool) *target.Scope {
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
func (c *gitRun) changesIn(dir string) []git.Change {
	if dir == "" {
		return c.list
	}
	from, _ := c.find(dir + "/")
	to, _ := c.find(dir + "0") // "0" follows "/"
	return c.list[from:to]
}

func (c *gitRun) find(file string) (int, bool) {
	return slices.BinarySearchFunc(c.list, file, func(change git.Change, file string) int { return strings.Compare(change.Path, file) })
}

// inventoryWas reports whether the root inventory of the object at a node was changed in one of these ways.
func (c *gitRun) inventoryWas(n engine.Node, actions ...git.Action) bool {
	return slices.ContainsFunc([]string{ocfl.InventoryName, ocfl.DraftInventoryName}, func(name string) bool {
		at, found := c.find(slash.Join(n.Path(), name))
		return found && slices.Contains(actions, c.list[at].Action)
	})
}

func isDeletion(change git.Change) bool { return change.Action == git.Deleted }
