package ocfl

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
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
	isTop := source.WorkTreeTop
	if git := tree.Top.Child(".git"); git != nil && !isTop {
		var err error
		if isTop, err = r.isRepository(git); err != nil && !errors.Is(err, fs.ErrNotExist) {
			isTop = true // to call it a stray would be a guess
			r.fail(new(*git), err)
		}
	}
	if isTop {
		tree.Top.Children = slices.DeleteFunc(tree.Top.Children, func(n Node) bool {
			own := n.Path == ".git" || n.Path == ".github" && n.IsDir()
			if own {
				tree.GitDirectories = append(tree.GitDirectories, n.Path)
			}
			return own
		})
	}
	return r
}

// isRepository tells git's own ".git" from anything else of that name.
func (r *reader) isRepository(git *Node) (bool, error) {
	if git.IsDir() {
		_, err := r.dir.Stat(".git/HEAD")
		return err == nil, err
	}
	if !git.IsFile() {
		return false, nil
	}
	file, err := r.dir.Open(git.Path)
	if err != nil {
		return false, err
	}
	defer file.Close()
	link := []byte("gitdir:")
	start, err := fill(file, make([]byte, 0, len(link)))
	return bytes.Equal(start, link), err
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

// Bytes returns the size of all the files.
func (t *Tree) Bytes() (total int64) {
	for node := range t.Top.Descendants() {
		total += node.size
	}
	return total
}

// Measure returns the size of all the files in a directory, as far as they can be seen.
func (l *Loader) Measure(source Source) int64 {
	var tree Tree
	r := l.newReader(source, &tree)
	r.list(&tree.Top, 0)
	r.finish()
	return tree.Bytes()
}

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
