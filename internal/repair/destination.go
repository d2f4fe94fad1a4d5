package repair

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// destination is a directory outside the store, for the backup or the output. It is created when it is first needed.
type destination struct {
	writer.Place
	shown string
	// path is the address of PATH, from which the paths beneath --output are counted.
	path string
}

func (d destination) down(path string) destination {
	d.Path, d.shown = slash.Join(d.Path, path), target.Show(d.shown, path)
	return d
}

// onDisk returns the directory of a start, if it has one that can be written to.
func (f *fixer) onDisk(start *engine.Start) (writer.Place, bool) {
	if dir, found := start.DiskPath(); found || !f.InGit || f.replicas.IsReplica(engine.Node{Start: start}) {
		return writer.Place{Base: dir}, found
	}
	place, err := existingPart(start.Shown)
	return place, err == nil
}

// addressOf returns where a directory is, in the form of [destination.path].
func (f *fixer) addressOf(n engine.Node) string {
	if place, found := f.onDisk(n.Start); found && f.InGit {
		return filepath.ToSlash(filepath.Join(place.Base, place.Path, n.Key))
	}
	return n.Site().Address()
}

func (f *fixer) chooseDestination() (d destination, err error) {
	switch {
	case f.Backup != "":
		if err := f.requireDisk(); err != nil {
			return d, fmt.Errorf("--apply: %w", err)
		}
		if d, err = f.outsideAllCopies(f.Backup); err != nil {
			return d, fmt.Errorf("--backup: %w", err)
		}
		// Each run has a directory of its own, so no run overwrites the backup of another.
		return d.down(time.Now().UTC().Format("2006-01-02T150405Z-") + strings.ToLower(rand.Text()[:6])), nil
	case f.Output != "":
		if d, err = f.outsideAllCopies(f.Output); err == nil {
			d.path, err = f.addressOfPath()
		}
		if err != nil {
			return d, fmt.Errorf("--output: %w", err)
		}
	}
	return d, nil
}

func (f *fixer) requireDisk() error {
	for _, start := range f.run.Starts {
		if _, found := f.onDisk(start); !found && start.Err == nil && !f.replicas.IsReplica(engine.Node{Start: start}) {
			return fmt.Errorf("%s cannot be repaired in place, because %w", start.Shown, errNotOnDisk)
		}
	}
	return nil
}

// addressOfPath returns the directory that PATH names, or the one that holds it if it is a file.
func (f *fixer) addressOfPath() (string, error) {
	if len(f.run.Paths) != 1 {
		return "", errors.New("it takes one PATH, because the files are written at their paths from there")
	}
	found, err := f.run.Locator().Locate(f.run.Context, f.run.Paths[0])
	if err != nil || found.Err != nil {
		return "", err // the walk reports a PATH that cannot be read
	}
	site := found.Site
	for scope := found.Scope; !scope.Whole() && len(scope.Names()) == 1; {
		name := scope.Names()[0]
		if info, _ := site.Volume.Top.Stat(slash.Join(site.Path, name)); info.Kind != store.Directory {
			break
		}
		site, scope = site.Down(name), scope.Part(name)
	}
	return site.Address(), nil
}

// outsideAllCopies refuses a directory inside PATH, a replica or any other OCFL store, under any spelling.
func (f *fixer) outsideAllCopies(name string) (destination, error) {
	if !store.IsDiskPath(name) {
		return destination{}, fmt.Errorf("%s is not a directory on disk", name)
	}
	place, err := existingPart(name)
	if err != nil {
		return destination{}, fmt.Errorf("%s: %w", name, store.WithoutPath(err))
	}
	for _, dir := range f.directoriesOfCopies() {
		if isWithin(place.Base, dir) {
			return destination{}, fmt.Errorf("%s lies inside %s: choose a directory outside every copy", name, dir)
		}
		// The output's paths come from the store, so they could lead into a copy beneath it.
		if f.Output != "" && place.Path == "" && isWithin(dir, place.Base) {
			return destination{}, fmt.Errorf("%s holds the copy %s: choose a directory beside it", name, dir)
		}
	}
	for dir := range upwards(place.Base) {
		// An earlier run may have written a declaration into the output.
		isOutput := f.Output != "" && place == writer.Place{Base: dir}
		if !isOutput && hasDeclaration(dir) {
			return destination{}, fmt.Errorf("%s lies inside the store %s: choose a directory outside it", name, dir)
		}
	}
	return destination{Place: place, shown: target.Tidy(name)}, nil
}

func hasDeclaration(dir string) bool {
	for _, spec := range ocfl.Specs {
		for _, prefix := range []string{ocfl.RootDeclarationPrefix, ocfl.ObjectDeclarationPrefix} {
			if _, err := os.Lstat(filepath.Join(dir, "0="+prefix+string(spec))); err == nil {
				return true
			}
		}
	}
	return false
}

// directoriesOfCopies returns where on disk the run's copies are. A layered store has several such directories.
func (f *fixer) directoriesOfCopies() (dirs []string) {
	add := func(dir string) string {
		if resolved, err := existingPart(dir); err == nil && resolved.Path == "" {
			dirs = append(dirs, resolved.Base)
		}
		return dir
	}
	for _, start := range f.run.Starts {
		if place, found := f.onDisk(start); found {
			add(filepath.Join(place.Base, place.Path))
		} else {
			store.MapDiskPaths(start.Shown, add)
		}
	}
	return dirs
}

// existingPart splits a path into the directory that exists, with its links resolved, and the rest.
func existingPart(name string) (place writer.Place, err error) {
	for {
		place.Base, err = filepath.EvalSymlinks(cmp.Or(name, "."))
		dir, last := filepath.Split(strings.TrimRight(filepath.ToSlash(name), "/"))
		if !errors.Is(err, fs.ErrNotExist) || !slash.IsName(last) {
			break
		}
		name, place.Path = dir, slash.Join(last, place.Path)
	}
	if err != nil {
		return place, err
	}
	// Links go first: in the working directory too, ".." after a link leads to the parent of its target.
	if here, err := os.Getwd(); err == nil && !filepath.IsAbs(place.Base) {
		if here, err = filepath.EvalSymlinks(here); err == nil {
			place.Base = filepath.Join(here, place.Base)
		}
	}
	if info, err := os.Stat(place.Base); err != nil || !info.IsDir() {
		return place, cmp.Or(err, store.ErrNotDirectory)
	}
	return place, nil
}

// isWithin compares directories and not their names, so a bind mount or another letter case does not mislead it.
func isWithin(inner, outer string) bool {
	outerInfo, err := os.Stat(outer)
	for dir := range upwards(inner) {
		if info, innerErr := os.Stat(dir); err == nil && innerErr == nil && os.SameFile(info, outerInfo) {
			return true
		}
	}
	return false
}

// upwards yields a directory and each one above it.
func upwards(dir string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for yield(dir) && filepath.Dir(dir) != dir {
			dir = filepath.Dir(dir)
		}
	}
}
