//go:build !linux || purego

package disk

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// handle is the part of [os.Root] in use. It follows links that stay inside it,
// so it is only ever given one name, which was seen not to be a link.
type handle interface {
	Name() string
	Lstat(name string) (fs.FileInfo, error)
	OpenRoot(name string) (*os.Root, error)
	OpenFile(name string, flag int, perm fs.FileMode) (*os.File, error)
	Close() error
}

// unreadable replaces the handle of a directory that can only be entered.
type unreadable string

func (u unreadable) Name() string                           { return string(u) }
func (u unreadable) Lstat(name string) (fs.FileInfo, error) { return os.Lstat(u.join(name)) }
func (u unreadable) OpenRoot(name string) (*os.Root, error) { return os.OpenRoot(u.join(name)) }
func (u unreadable) Close() error                           { return nil }
func (u unreadable) join(name string) string                { return filepath.Join(string(u), name) }
func (u unreadable) OpenFile(name string, flag int, perm fs.FileMode) (*os.File, error) {
	return os.OpenFile(u.join(name), flag, perm)
}

type dir struct{ handle }

func openTop(path string) (store.Dir, error) {
	// Opening a pipe would hang.
	if info, err := os.Stat(path); err != nil {
		return nil, store.WithoutPath(err)
	} else if !info.IsDir() {
		return nil, store.ErrNotDirectory
	}
	root, err := os.OpenRoot(path)
	if errors.Is(err, fs.ErrPermission) {
		return dir{unreadable(path)}, nil
	} else if err != nil {
		return nil, store.WithoutPath(err)
	}
	return dir{root}, nil
}

func (d dir) List() ([]store.Entry, error) {
	self, err := d.OpenFile(".", os.O_RDONLY, 0)
	if err != nil {
		return nil, store.WithoutPath(err)
	}
	defer self.Close()
	found, err := self.ReadDir(-1)
	if err != nil {
		return nil, store.WithoutPath(err)
	}
	entries := make([]store.Entry, len(found))
	for i, entry := range found {
		entries[i] = store.Entry{Name: entry.Name(), Kind: kindOf(entry)}
	}
	return sorted(entries), nil
}

func (d dir) Sub(path string) (store.Dir, error)   { return beneath(d, path, dir.sub) }
func (d dir) Open(path string) (store.File, error) { return beneath(d, path, dir.open) }
func (d dir) Stat(path string) (store.Info, error) { return beneath(d, path, dir.stat) }

// OpenAt implements [store.RandomAccess].
func (d dir) OpenAt(path string) (store.FileAt, error) {
	opened, err := d.Open(path)
	if err != nil {
		return nil, err
	}
	source := opened.(*file).source
	return &fileAt{source, source, opened.Info()}, nil
}

// Refresh has nothing to forget.
func (d dir) Refresh() {}

// beneath goes down to the last element of path, and calls do on it.
func beneath[T any](d dir, path string, do func(dir, string, fs.FileInfo) (T, error)) (none T, _ error) {
	name, rest, more := strings.Cut(path, "/")
	if !plain(path) || !literal(name) {
		return none, errBadPath
	}
	seen, err := d.Lstat(name)
	if err != nil {
		return none, store.WithoutPath(err)
	}
	if !more {
		result, err := do(d, name, seen)
		return result, store.WithoutPath(err)
	}
	sub, err := d.sub(name, seen)
	if err != nil {
		return none, store.WithoutPath(err)
	}
	defer sub.Close()
	return beneath(sub.(dir), rest, do)
}

func (d dir) sub(name string, seen fs.FileInfo) (store.Dir, error) {
	if err := expect(seen, store.Directory, store.ErrNotDirectory); err != nil {
		return nil, err
	}
	root, err := d.OpenRoot(name + "/.") // only a directory will do
	if errors.Is(err, fs.ErrPermission) {
		return dir{unreadable(filepath.Join(d.Name(), name))}, nil
	} else if err != nil {
		return nil, err
	}
	opened, err := root.Stat(".")
	if err == nil && !os.SameFile(seen, opened) {
		err = store.ErrChanged
	}
	if err != nil {
		root.Close()
		return nil, err
	}
	return dir{root}, nil
}

func (d dir) open(name string, seen fs.FileInfo) (store.File, error) {
	if err := expect(seen, store.Regular, store.ErrNotRegular); err != nil {
		return nil, err
	}
	f, err := d.OpenFile(name, toRead, 0)
	if err != nil {
		return nil, err
	}
	opened, err := f.Stat()
	if err == nil && (!os.SameFile(seen, opened) || kindOfInfo(opened) != store.Regular) {
		err = store.ErrChanged
	}
	var info store.Info
	if err == nil {
		info, err = d.stat(name, opened)
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	return &file{progress{info: info}, f}, nil
}

func (d dir) stat(name string, seen fs.FileInfo) (info store.Info, err error) {
	written := seen.ModTime()
	info = store.Info{Size: seen.Size(), Stamp: written.UnixNano(), Modified: written.Unix(), Kind: kindOfInfo(seen)}
	if info.Kind == store.Regular {
		info.HardLinked, err = d.hardLinked(name, seen)
	}
	return info, err
}

func expect(seen fs.FileInfo, want store.Kind, otherwise error) error {
	switch kindOfInfo(seen) {
	case want:
		return nil
	case store.Symlink:
		return errLink
	default:
		return otherwise
	}
}

func kindOfInfo(info fs.FileInfo) store.Kind { return kindOf(fs.FileInfoToDirEntry(info)) }

func kindOf(entry fs.DirEntry) store.Kind {
	switch mode := entry.Type(); {
	case mode.IsRegular():
		return store.Regular
	case mode.IsDir():
		return store.Directory
	case mode&fs.ModeSymlink != 0:
		return store.Symlink
	default:
		return kindOfIrregular(entry)
	}
}

type file struct {
	progress
	source *os.File
}

func (f *file) Read(p []byte) (int, error) {
	if f.end != nil || len(p) == 0 {
		return 0, f.end
	}
	n, err := f.source.Read(p)
	if err != nil && err != io.EOF {
		return 0, store.WithoutPath(err)
	}
	return f.advance(n, len(p))
}

func (f *file) Close() error { return store.WithoutPath(f.source.Close()) }
