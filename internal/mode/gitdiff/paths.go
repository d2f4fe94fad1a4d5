package gitdiff

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

func (c *gitRun) findChangedStarts() ([]*engine.Start, error) {
	locator := c.run.Locator()
	top, err := c.read(c.since)
	if err != nil {
		return nil, err
	}
	if c.run.Summary.Partial = !c.all; c.all {
		c.run.Summary.Remarks = append(c.run.Summary.Remarks, fmt.Sprintf("The base %s is not a commit in this clone, so everything was checked, and history was not.", c.since))
	}
	c.volume = c.run.Volumes.Add("git", &target.Volume{Top: top, Name: filepath.Base(c.repo.Top), Live: !c.staged, WorkTree: true})
	changed := c.scope(func(git.Change) bool { return true })
	var targets []*target.Target
	for _, name := range slices.Concat(c.run.Paths, c.deletedMatches()) {
		site, err := c.locate(name, changed)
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
	return engine.OpenStarts(targets, changed), cmp.Or(c.refuseSparse(), c.noteSubmodules())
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

func (c *gitRun) locate(name string, changed *target.Scope) (target.Site, error) {
	at, inside := c.repo.Locate(name)
	if !inside || store.IsRemote(name) {
		return target.Site{}, fmt.Errorf("%s: it is not in the git work tree %s", name, c.repo.Top)
	}
	if _, err := os.Lstat(name); err != nil && (c.all || changed.At(at) == nil) {
		return target.Site{}, fmt.Errorf("%s: no such file or directory", name)
	}
	return target.Site{Volume: c.volume, Path: at, Shown: target.Tidy(name)}, nil
}

// locateIfThere returns no target for a path that is neither there nor within a store.
func locateIfThere(locator *target.Locator, site target.Site) (*target.Target, error) {
	found, err := locator.Around(site)
	if _, refused := errors.AsType[target.UsageError](err); refused && locator.As == detect.Plain {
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

// deletedMatches returns what the globs of the config's paths would match, had the change not deleted it.
func (c *gitRun) deletedMatches() (names []string) {
	cfg := c.run.Config
	if configured, _ := cfg.Targets(); !slices.Equal(configured, c.run.Paths) {
		return nil
	}
	var seen target.Scope
	for _, change := range c.list {
		if change.Action != git.Deleted || seen.At(change.Path).Whole() {
			continue
		}
		match := ""
		for at := change.Path; at != "." && cfg.Includes(c.onDisk(at)); at = path.Dir(at) {
			match = at
		}
		if match == "" {
			continue
		}
		if seen.Add(match); !c.repo.InWorkTree(match) && !slices.Contains(c.run.Paths, c.onDisk(match)) {
			names = append(names, c.onDisk(match))
		}
	}
	return names
}

// onDisk spells a path from the top as the user would type it.
func (c *gitRun) onDisk(at string) string {
	name := filepath.Join(c.repo.Top, at)
	if c.inside {
		name, _ = filepath.Rel(filepath.Join(c.repo.Top, c.working), name) // both are absolute
	}
	return filepath.ToSlash(name)
}
