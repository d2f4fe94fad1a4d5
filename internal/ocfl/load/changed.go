package load

import (
	"errors"
	"io/fs"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Changed looks at the storage again, and reports whether it now provably differs from the tree that was loaded.
func Changed(dir store.Dir, tree *ocfl.Tree) bool {
	dir.Refresh()
	if slices.ContainsFunc(tree.Failures, func(f ocfl.Failure) bool { return errors.Is(f.Err, store.ErrChanged) }) {
		return true
	}
	if differs(dir, &tree.Top, tree.GitDirectories) {
		return true
	}
	for node := range tree.Top.Descendants() {
		if differs(dir, node, nil) {
			return true
		}
	}
	return false
}

// differs ignores the entries of a directory that are named in leftOut.
func differs(dir store.Dir, node *ocfl.Node, leftOut []string) bool {
	if node.HasInfo() {
		info, err := dir.Stat(node.Path)
		return errors.Is(err, fs.ErrNotExist) || err == nil && !node.SameInfo(info)
	}
	if !node.HasListing() {
		return false
	}
	entries, err := ocfl.List(dir, node.Path)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	if leftOut != nil {
		isLeftOut := func(e store.Entry) bool { return slices.Contains(leftOut, e.Name) }
		entries = slices.DeleteFunc(slices.Clone(entries), isLeftOut)
	}
	same := func(e store.Entry, n ocfl.Node) bool { return e.Name == n.Name() && e.Kind == n.Kind }
	return !slices.EqualFunc(entries, node.Children(), same)
}
