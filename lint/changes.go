package lint

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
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
}

func (c *changes) partial() bool { return c != nil && !c.all }

func (e *engine) findChangedStarts(locator *target.Locator) ([]*start, error) {
	repo, err := git.Open(e.ctx, existingDirectory(e.options.Paths[0]))
	if err != nil {
		return nil, err
	}
	c := &changes{repo: repo, staged: e.options.Staged}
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
	for _, name := range e.options.Paths {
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
	return openStarts(targets, changed), nil
}

// existingDirectory returns the nearest directory at or above a path, which a change may have deleted.
func existingDirectory(name string) string {
	for {
		if info, err := os.Stat(name); err == nil && info.IsDir() || name == filepath.Dir(name) {
			return name
		}
		name = filepath.Dir(name)
	}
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

func (c *changes) locate(name string, volume *target.Volume, changed *target.Scope) (target.Site, error) {
	path, inside := c.repo.Locate(name)
	if !inside || target.IsRemote(name) {
		return target.Site{}, fmt.Errorf("%s: it is not in the git work tree %s", name, c.repo.Top)
	}
	if _, err := os.Lstat(name); err != nil && (c.all || changed.At(path) == nil) {
		return target.Site{}, fmt.Errorf("%s: no such file or directory", name)
	}
	return target.Site{Volume: volume, Path: path, Shown: target.Tidy(name)}, nil
}

// locateIfThere returns no target for a path that is neither there nor within a store.
func locateIfThere(locator *target.Locator, site target.Site) (*target.Target, error) {
	found, err := locator.Around(site)
	if _, refused := errors.AsType[target.UsageError](err); refused && locator.As == ocfl.PlainRole {
		return nil, nil // a hook may name any file
	}
	if err != nil || found.Err != nil || found.Path == "" {
		return found, err
	}
	if _, err := site.Volume.Top.Stat(found.Path); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return found, nil
}

func (e *engine) checkChanges(starts []*start) error {
	if err := e.readBase(); err != nil {
		return err
	}
	if err := e.walk(starts, e.checkObject, e.deliver); err != nil {
		return err
	}
	return e.reportGone()
}

// hintUnstaged tells where a file that the index lacks is in the work tree.
func (c *changes) hintUnstaged(n node, s *sheet) {
	if c == nil || !c.staged {
		return
	}
	for _, fault := range s.Faults {
		if fault.Place.Missing && c.repo.InWorkTree(target.Join(n.path(), fault.Place.Path)) {
			hint := fault.Remark
			fault.Remark = ""
			fault.Hint("it is in the work tree but not staged: git add it").Hint("%s", hint)
		}
	}
}

// note takes a delivered outcome. An object outside any root is a store by itself,
// and gets what git does to it in return.
func (c *changes) note(e *engine, o *outcome) verdict {
	if c == nil {
		return verdict{}
	}
	c.base.note(o)
	if o.object == nil {
		return verdict{}
	}
	if c.places = append(c.places, o.path()); o.root != nil {
		return verdict{}
	}
	return e.checkGit(o.node, target.Show(o.shown(), ocfl.InventoryName))
}

// checkGit looks at what git does to the files of the store at a node.
func (e *engine) checkGit(n node, anchor string) verdict {
	c, dir := e.changes, n.path()
	var files []string
	for _, change := range c.changesIn(dir) {
		if change.Action != git.Deleted {
			files = append(files, change.Path)
		}
	}
	places := c.places
	if c.places = nil; c.all {
		for _, place := range places {
			files = append(files, target.Join(place, ocfl.InventoryName))
		}
	}
	if !slices.Contains(places, dir) {
		places = append(places, target.Join(dir, ocfl.ExtensionsName))
	}
	s := &sheet{shown: n.shown(), fallback: anchor}
	if facts, err := c.repo.Facts(dir, files, places, c.staged); err != nil {
		e.checks.tree.run(ocfl.UnreadTree(err), &s.Reporter)
	} else {
		e.checks.git.run(facts, &s.Reporter)
	}
	return e.policy.judge(s)
}

// changesIn returns the changes beneath a directory.
func (c *changes) changesIn(dir string) []git.Change {
	if dir == "" {
		return c.list
	}
	find := func(path string) int {
		at, _ := slices.BinarySearchFunc(c.list, path, func(change git.Change, path string) int { return strings.Compare(change.Path, path) })
		return at
	}
	return c.list[find(dir+"/"):find(dir+"0")] // "0" follows "/"
}
