package target

import (
	"context"
	"errors"
	"io/fs"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/store/handles"
)

// Up to 32 archives stay open after use. One counts again for each 32 MiB of memory or temporary file.
const (
	maxIdleArchives = 32
	archiveCostUnit = 32 << 20
)

// openArchive returns the top of an archive that the user named.
func (v *Volumes) openArchive(ctx context.Context, file Site) (Site, error) {
	key := file.Address()
	if v.open[key] == nil {
		opened, err := archive.Open(ctx, file.Volume.unwrapped, file.Path, file.Shown)
		if err != nil {
			return Site{}, err
		}
		identify := func(at string) string { return file.Identity() + "/" + at }
		name := archive.Stem(file.Shown)
		v.Add(key, &Volume{Top: opened, Name: name, problems: opened.Problems(), identify: identify})
	}
	return Site{Volume: v.open[key], Shown: file.Shown}, nil
}

// CanOpenArchives reports whether a path beneath the site can lead into an archive, as into a directory.
// That needs --archives, and does not go on into a second archive.
func (s Site) CanOpenArchives() bool { return s.Volume.archives != nil && !s.InArchive() }

// InArchive reports whether the site is, or lies in, an archive that was reached as a directory.
func (s Site) InArchive() bool {
	if s.Volume == nil || s.Volume.archives == nil {
		return false
	}
	file, _, _ := archiveOn(s.Volume.unwrapped, s.Path+"/")
	return file != ""
}

// Problems returns the entries that were left out, if the site is the top of an archive or of layers.
func (s Site) Problems() []archive.Problem {
	if s.Path == "" {
		return s.Volume.problems
	}
	if s.Volume.archives == nil || !archive.Is(s.Path) {
		return nil
	}
	if file, _, _ := archiveOn(s.Volume.unwrapped, s.Path+"/"); file != s.Path {
		return nil
	}
	opened, release, err := s.Volume.archives.acquire(s.Path)
	if err != nil {
		return []archive.Problem{{Err: err}}
	}
	defer release()
	return opened.Problems()
}

// archiveSet opens the archives on one volume when they are needed, and closes those that are not.
type archiveSet struct {
	ctx  context.Context
	top  store.Dir
	pool handles.Pool[string, *archive.Archive]
}

func (a *archiveSet) acquire(path string) (_ *archive.Archive, release func(), _ error) {
	return a.pool.Acquire(path, func() (*archive.Archive, int, error) {
		opened, err := archive.Open(a.ctx, a.top, path, path)
		if err != nil {
			return nil, 0, err
		}
		return opened, 1 + int(opened.Cost()/archiveCostUnit), nil
	})
}

// archiveOn finds the first element of a path, other than its last, that is an archive file.
func archiveOn(dir store.Dir, path string) (file, rest string, _ error) {
	for end := range len(path) {
		if path[end] != '/' || !archive.Is(path[:end]) {
			continue
		}
		if info, err := dir.Stat(path[:end]); err == nil && info.Kind == store.Regular {
			return path[:end], strings.TrimSuffix(path[end+1:], "/"), nil
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", "", err
		}
	}
	return "", "", nil
}

// dirWithArchives is a directory in which a path can lead into an archive. An archive is still listed
// as a file. So only a search enters one, and an archive inside an object remains content.
type dirWithArchives struct {
	store.Dir
	set  *archiveSet
	path string
}

// enter returns the directory to ask for a path, which the caller closes unless it is nil.
func (d dirWithArchives) enter(path string) (inside store.Dir, rest string, _ error) {
	file, rest, err := archiveOn(d.Dir, path)
	if file == "" {
		return nil, "", err
	}
	inside, err = d.set.hold(slash.Join(d.path, file), nil)
	return inside, rest, err
}

func (d dirWithArchives) Sub(path string) (store.Dir, error) {
	inside, rest, err := d.enter(path + "/")
	switch {
	case err != nil:
		return nil, err
	case inside == nil:
		sub, err := d.Dir.Sub(path)
		if err != nil {
			return nil, err
		}
		return dirWithArchives{sub, d.set, slash.Join(d.path, path)}, nil
	case rest == "":
		return inside, nil
	}
	defer inside.Close()
	return inside.Sub(rest)
}

func (d dirWithArchives) Open(path string) (store.File, error) {
	return callOn(d, path, store.Dir.Open)
}
func (d dirWithArchives) Stat(path string) (store.Info, error) {
	return callOn(d, path, store.Dir.Stat)
}

func callOn[T any](d dirWithArchives, path string, call func(store.Dir, string) (T, error)) (none T, _ error) {
	inside, rest, err := d.enter(path)
	switch {
	case err != nil:
		return none, err
	case inside == nil:
		return call(d.Dir, path)
	}
	defer inside.Close()
	return call(inside, rest)
}

// heldDir is a directory in an archive. It keeps the archive open until it is closed itself.
type heldDir struct {
	store.Dir
	set     *archiveSet
	archive string
	release func()
}

// hold returns a directory of an archive, or its top if dir is nil.
func (a *archiveSet) hold(path string, dir store.Dir) (store.Dir, error) {
	opened, release, err := a.acquire(path)
	if err != nil {
		return nil, err
	}
	if dir == nil {
		dir = opened
	}
	return heldDir{dir, a, path, sync.OnceFunc(release)}, nil
}

func (d heldDir) Sub(path string) (store.Dir, error) {
	sub, err := d.Dir.Sub(path)
	if err != nil {
		return nil, err
	}
	return d.set.hold(d.archive, sub)
}

func (d heldDir) Open(path string) (store.File, error) {
	file, err := d.Dir.Open(path)
	if err != nil {
		return nil, err
	}
	_, release, err := d.set.acquire(d.archive) // it is open, since this directory holds it
	return heldFile{file, sync.OnceFunc(release)}, err
}

func (d heldDir) Close() error {
	d.release()
	return nil
}

type heldFile struct {
	store.File
	release func()
}

func (f heldFile) Close() error {
	defer f.release()
	return f.File.Close()
}
