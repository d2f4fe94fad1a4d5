package git

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// WorkTree opens the work tree as git sees it: the files that a sparse checkout leaves out are read from the index.
// The caller closes it.
func (r *Repo) WorkTree() (store.Dir, error) {
	all, err := r.index()
	if err != nil {
		return nil, err
	}
	var leftOut []tree.Item[string]
	for _, item := range all.Items() {
		if strings.HasPrefix(item.Value, leftOutTag) {
			leftOut = append(leftOut, item)
		}
	}
	top, err := disk.Open(r.Top)
	if err != nil || len(leftOut) == 0 {
		return top, err
	}
	built, _ := tree.Build(leftOut) // they come from a tree, so none conflict
	return sparseDir{top, r.topOf(&index{built})}, nil
}

// IsLeftOut reports whether a sparse checkout leaves a file out.
func (r *Repo) IsLeftOut(path string) bool {
	all, err := r.index()
	if err != nil {
		return false
	}
	item, _ := all.Lookup(path)
	return strings.HasPrefix(item.Value, leftOutTag)
}

// sparseDir is a directory on disk, of which some files are only in the index. What is on disk wins.
type sparseDir struct {
	store.Dir
	leftOut store.Dir
}

func (d sparseDir) List() ([]store.Entry, error) {
	onDisk, err := d.Dir.List()
	if err != nil {
		return nil, err
	}
	leftOut, err := d.leftOut.List()
	if err != nil {
		return nil, err
	}
	entries := slices.Concat(onDisk, leftOut)
	slices.SortStableFunc(entries, func(a, b store.Entry) int { return strings.Compare(a.Name, b.Name) })
	return slices.CompactFunc(entries, func(a, b store.Entry) bool { return a.Name == b.Name }), nil
}

func (d sparseDir) Sub(path string) (store.Dir, error) {
	onDisk, err := d.Dir.Sub(path)
	leftOut, leftOutErr := d.leftOut.Sub(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return leftOut, leftOutErr
	case err != nil || leftOutErr != nil:
		return onDisk, err
	}
	return sparseDir{onDisk, leftOut}, nil
}

func (d sparseDir) Open(path string) (store.File, error) {
	file, err := d.Dir.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return d.leftOut.Open(path)
	}
	return file, err
}

func (d sparseDir) Stat(path string) (store.Info, error) {
	info, err := d.Dir.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return d.leftOut.Stat(path)
	}
	return info, err
}
