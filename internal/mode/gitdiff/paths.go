package gitdiff

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// openStarts locates the user's paths, and opens the parts of them that have changed.
func (g *gitRun) openStarts() ([]*engine.Start, error) {
	locator, changed := g.run.Locator(), g.changed()
	var targets []*target.Target
	for _, name := range slices.Concat(g.run.Paths, g.matchesNotOnDisk()) {
		site, err := g.locate(name, changed)
		if err != nil {
			return nil, err
		}
		found, err := locateIfThere(locator, site)
		if err != nil {
			return nil, err
		}
		g.wanted.Add(site.Path)
		if g.sites = append(g.sites, site); found != nil {
			targets = append(targets, found)
		}
	}
	return engine.OpenStarts(targets, changed), nil
}

// exists reports whether the files that are checked have anything at a path.
func (g *gitRun) exists(path string) bool {
	if path == "" {
		return true
	}
	_, err := g.volume.Top.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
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

func (g *gitRun) locate(name string, changed *target.Scope) (target.Site, error) {
	at, inside := g.repo.Locate(name)
	if !inside || !store.IsDiskPath(name) {
		return target.Site{}, fmt.Errorf("%s: it is not in the git work tree %s", name, g.repo.Top)
	}
	if _, err := os.Lstat(name); err != nil && !g.exists(at) && (g.everything || changed.At(at) == nil) {
		return target.Site{}, fmt.Errorf("%s: no such file or directory", name)
	}
	return target.Site{Volume: g.volume, Path: at, Shown: target.Tidy(name)}, nil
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

// matchesNotOnDisk returns the changed paths that the globs in the config's paths cannot find on disk,
// because they were deleted or are not checked out.
func (g *gitRun) matchesNotOnDisk() (names []string) {
	cfg := g.run.Config
	if configured, _ := cfg.Targets(); !slices.Equal(configured, g.run.Paths) {
		return nil
	}
	var seen target.Scope
	for _, change := range g.allChanges() {
		if seen.At(change.Path).Whole() {
			continue
		}
		match := ""
		for at := change.Path; at != "." && cfg.Includes(g.shown(at)); at = path.Dir(at) {
			match = at
		}
		if match == "" {
			continue
		}
		if seen.Add(match); !g.repo.InWorkTree(match) && !slices.Contains(g.run.Paths, g.shown(match)) {
			names = append(names, g.shown(match))
		}
	}
	return names
}

// shown spells a path from the top as the user would type it.
func (g *gitRun) shown(at string) string {
	name := filepath.Join(g.repo.Top, at)
	if g.workDir != "" {
		name, _ = filepath.Rel(g.workDir, name) // both are absolute
	}
	return filepath.ToSlash(name)
}
