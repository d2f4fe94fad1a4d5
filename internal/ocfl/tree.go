package ocfl

import (
	"cmp"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Tree is the files of an object, a root or some other directory.
type Tree struct {
	Top Node
	// Failures lists what could not be listed or read, in the order of its paths.
	Failures []Failure
	// GitDirectories names git's own entries in Top, which were left out.
	GitDirectories []string
}

// Failure is a file or directory that could not be had.
type Failure struct {
	Node *Node
	Err  error
}

// UnreadTree returns the tree of a directory that could not be opened or listed.
func UnreadTree(err error) *Tree {
	t := &Tree{Top: Node{Kind: store.Directory, Unread: true}}
	t.Failures = []Failure{{Node: &t.Top, Err: err}}
	return t
}

// ListedTree returns the tree of one listing.
func ListedTree(entries []store.Entry) *Tree {
	t := &Tree{Top: Node{Kind: store.Directory}}
	t.Top.setChildren(entries)
	return t
}

// newReader starts a tree with the source's listing.
func (l *Loader) newReader(source Source, tree *Tree) *reader {
	r := &reader{Loader: l, dir: source.Dir, tree: tree}
	tree.Top.Kind = store.Directory
	tree.Top.setChildren(source.Entries)
	r.leaveOutGit(source.WorkTreeTop)
	return r
}

// list enters a directory and all beneath it.
func (r *reader) list(node *Node, depth int) {
	if !node.IsDir() || r.shallow && depth > 1 {
		return
	}
	if !node.entered {
		if err := r.ctx.Err(); err != nil {
			r.fail(node, err)
			return
		}
		if depth > MaxDirectoryDepth {
			r.fail(node, ErrTooDeep)
			return
		}
		entries, err := listAt(r.dir, node.Path)
		if err != nil {
			r.fail(node, err)
			return
		}
		node.setChildren(entries)
	}
	for i := range node.Children {
		r.list(&node.Children[i], depth+1)
	}
}

// finish describes the files that were never opened, since a hard link shows in
// no listing, and puts the failures in order.
func (r *reader) finish() {
	for node := range r.tree.Top.Descendants() {
		if !node.IsFile() || node.described || node.Unread || r.ctx.Err() != nil {
			continue
		}
		if info, err := r.dir.Stat(node.Path); err != nil {
			r.fail(node, err)
		} else {
			node.describe(info)
		}
	}
	slices.SortStableFunc(r.tree.Failures, func(a, b Failure) int { return cmp.Compare(a.Node.Path, b.Node.Path) })
}
