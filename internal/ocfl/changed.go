package ocfl

import (
	"errors"
	"io/fs"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Changed looks at the storage again, and reports whether it is now provably
// different from what was loaded.
func (t *Tree) Changed(dir store.Dir) bool {
	dir.Refresh()
	if slices.ContainsFunc(t.Failures, func(f Failure) bool { return errors.Is(f.Err, store.ErrChanged) }) {
		return true
	}
	if t.differs(dir, &t.Top) {
		return true
	}
	for node := range t.Top.Descendants() {
		if t.differs(dir, node) {
			return true
		}
	}
	return false
}

func (t *Tree) differs(dir store.Dir, node *Node) bool {
	if node.described {
		info, err := dir.Stat(node.Path)
		return errors.Is(err, fs.ErrNotExist) || err == nil && (info.Size != node.size || info.Stamp != node.stamp)
	}
	if !node.entered {
		return false
	}
	entries, err := listAt(dir, node.Path)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	if node == &t.Top {
		entries = slices.DeleteFunc(slices.Clone(entries), func(e store.Entry) bool { return slices.Contains(t.GitDirectories, e.Name) })
	}
	return !slices.EqualFunc(entries, node.Children, func(e store.Entry, n Node) bool { return e.Name == n.Name() && e.Kind == n.Kind })
}
