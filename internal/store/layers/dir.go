package layers

import (
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// dir is a directory of a stack.
type dir struct {
	stack *Stack
	path  string
	// first is the view from when the stack was opened.
	first view
}

// viewOf returns the newest view that includes a path from the top.
func (d *dir) viewOf(path string) view {
	if newer, found := d.stack.refreshed.find(path); found {
		return newer
	}
	return d.first
}

func (d *dir) List() ([]store.Entry, error) {
	v := d.viewOf(d.path)
	return v.list(d.path), v.err
}

func (d *dir) Sub(path string) (store.Dir, error) {
	_, found, err := d.find(path)
	if err != nil {
		return nil, err
	}
	if found.kind != store.Directory {
		return nil, store.ErrNotDirectory
	}
	sub := &dir{stack: d.stack, path: slash.Join(d.path, path), first: d.first}
	sub.first.table = d.first.around(sub.path)
	return sub, nil
}

func (d *dir) Stat(path string) (store.Info, error) {
	l, found, err := d.find(path)
	switch {
	case err != nil:
		return store.Info{}, err
	case found.kind == store.Directory:
		return store.Info{Kind: store.Directory}, nil
	case l.IsArchive():
		return l.entries[found.entry].Info(found.kind), nil
	}
	info, err := l.in.Dir.Stat(l.Path() + "/" + string(found.path))
	return info, movedIfAbsent(err)
}

func (d *dir) Open(path string) (store.File, error) {
	l, found, err := d.find(path)
	switch {
	case err != nil:
		return nil, err
	case found.kind != store.Regular:
		return nil, store.ErrNotRegular
	case !l.IsArchive():
		file, err := l.in.Dir.Open(l.Path() + "/" + string(found.path))
		return file, movedIfAbsent(err)
	}
	reader, release, err := d.stack.reader(l)
	if err != nil {
		return nil, l.note(err)
	}
	file, err := reader.Open(l.entries[found.entry])
	if err != nil {
		release()
		return nil, l.note(err)
	}
	return &archivedFile{file, l, release}, nil
}

func (d *dir) find(path string) (*layer, record, error) {
	if !slash.LeadsDown(path) {
		return nil, record{}, fs.ErrInvalid
	}
	path = slash.Join(d.path, path)
	v := d.viewOf(path)
	found, exists := v.lookup(path)
	switch {
	case v.err != nil:
		return nil, found, v.err
	case !exists:
		return nil, found, fs.ErrNotExist
	default:
		return v.layers[found.layer], found, nil
	}
}

func (*dir) Close() error { return nil }

// archivedFile keeps its layer's archive open.
type archivedFile struct {
	store.File
	layer   *layer
	release func()
}

func (f *archivedFile) Read(p []byte) (int, error) {
	n, err := f.File.Read(p)
	return n, f.layer.note(err)
}

func (f *archivedFile) Close() error {
	if f.release == nil {
		return fs.ErrClosed
	}
	err := f.File.Close()
	f.release()
	f.release = nil
	return err
}
