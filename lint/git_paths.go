package lint

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// existingDirectory returns the nearest directory at or above a path, which a change may have deleted.
func existingDirectory(name string) string {
	for {
		if info, err := os.Stat(name); err == nil && info.IsDir() || name == filepath.Dir(name) {
			return name
		}
		name = filepath.Dir(name)
	}
}

func (c *changes) locate(name string, volume *target.Volume, changed *target.Scope) (target.Site, error) {
	at, inside := c.repo.Locate(name)
	if !inside || target.IsRemote(name) {
		return target.Site{}, fmt.Errorf("%s: it is not in the git work tree %s", name, c.repo.Top)
	}
	if _, err := os.Lstat(name); err != nil && (c.all || changed.At(at) == nil) {
		return target.Site{}, fmt.Errorf("%s: no such file or directory", name)
	}
	return target.Site{Volume: volume, Path: at, Shown: target.Tidy(name)}, nil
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

// deletedMatches returns what the globs of the config's paths would match, had the change not deleted it.
func (e *engine) deletedMatches() (names []string) {
	c, cfg := e.changes, e.policy.config
	if configured, _ := cfg.Targets(); !slices.Equal(configured, e.options.Paths) {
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
		if seen.Add(match); !c.repo.InWorkTree(match) && !slices.Contains(e.options.Paths, c.onDisk(match)) {
			names = append(names, c.onDisk(match))
		}
	}
	return names
}

// onDisk spells a path from the top as the user would type it.
func (c *changes) onDisk(at string) string {
	name := filepath.Join(c.repo.Top, at)
	if c.inside {
		name, _ = filepath.Rel(filepath.Join(c.repo.Top, c.working), name) // both are absolute
	}
	return filepath.ToSlash(name)
}

// refuseSparse keeps a changed object that is not checked out from passing, or from seeming gone.
func (e *engine) refuseSparse() error {
	c := e.changes
	for _, site := range c.paths {
		for _, change := range c.changesIn(site.Path) {
			if !c.staged && change.Action != git.Deleted && path.Base(change.Path) == ocfl.InventoryName &&
				!c.repo.InWorkTree(change.Path) && !e.policy.config.Excludes(c.onDisk(change.Path)) {
				return fmt.Errorf("%s has changed, but is not checked out: widen the sparse checkout, or name only the paths in it", c.onDisk(change.Path))
			}
		}
	}
	return nil
}
