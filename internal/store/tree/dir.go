package tree

import (
	"fmt"
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Files reads the items of a tree that are not directories.
type Files[T any] interface {
	// Stat describes an item.
	Stat(item Item[T]) (store.Info, error)
	// Open opens an item whose kind is [store.Regular].
	Open(item Item[T]) (store.File, error)
}

// Dir presents the tree as storage that cannot change. Its Close does nothing.
func (t *Tree[T]) Dir(files Files[T]) store.Dir { return &dir[T]{t, files, ""} }

type dir[T any] struct {
	tree  *Tree[T]
	files Files[T]
	path  string
}

func (d *dir[T]) List() ([]store.Entry, error) { return d.tree.List(d.path), nil }

func (d *dir[T]) Sub(path string) (store.Dir, error) {
	item, err := d.find(path)
	if err != nil {
		return nil, err
	}
	if item.Kind != store.Directory {
		return nil, store.ErrNotDirectory
	}
	return &dir[T]{d.tree.beneath(item.Path), d.files, item.Path}, nil
}

func (d *dir[T]) Open(path string) (store.File, error) {
	item, err := d.find(path)
	if err != nil {
		return nil, err
	}
	if item.Kind != store.Regular {
		return nil, store.ErrNotRegular
	}
	return d.files.Open(item)
}

func (d *dir[T]) Stat(path string) (store.Info, error) {
	item, err := d.find(path)
	if err != nil {
		return store.Info{}, err
	}
	if item.Kind == store.Directory {
		return store.Info{Kind: store.Directory}, nil
	}
	return d.files.Stat(item)
}

func (*dir[T]) Refresh() {}

func (*dir[T]) Close() error { return nil }

func (d *dir[T]) find(path string) (Item[T], error) {
	if path == "" {
		return Item[T]{}, fmt.Errorf("the path is empty: %w", fs.ErrInvalid)
	}
	item, ok := d.tree.Lookup(slash.Join(d.path, path))
	if !ok {
		return item, fs.ErrNotExist
	}
	return item, nil
}
