package lint

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// node is a directory to visit.
type node struct {
	start *start
	// key is the directory's path from its start.
	key   string
	depth int
	// wanted is what the user asked for in it, and changed what git has changes in.
	wanted, changed *target.Scope
	// root is the storage root that it lies in, or nil.
	root *openRoot
	// siblings is the listing of its parent, outside a root.
	siblings []store.Entry
	// due is true for an object that a budget chose.
	due bool
	// last, if set, makes this no directory but the step after all of its parent's.
	last func(*outcome)
}

func (n node) child(name string) node {
	return node{
		start: n.start, key: slash.Join(n.key, name), depth: n.depth + 1, root: n.root,
		wanted: n.wanted.Part(name), changed: n.changed.Part(name),
	}
}

func (n node) inScope() bool { return n.wanted != nil && n.changed != nil }

func (n node) shown() string { return n.start.shorten(target.Show(n.start.Shown, n.key)) }

// path returns the directory's path from the top of its volume.
func (n node) path() string { return slash.Join(n.start.Path, n.key) }

// location returns the directory's path in its root, or "" outside one.
func (n node) location() string {
	if n.root == nil {
		return ""
	}
	return slash.Rel(n.root.at.key, n.key)
}

var errVanished = fmt.Errorf("the store %w, and this was removed or renamed", store.ErrChanged)

func (n node) open() (ocfl.Source, error) {
	if n.start.Err != nil {
		return ocfl.Source{}, n.start.Err
	}
	if n.depth > ocfl.MaxDirectoryDepth {
		return ocfl.Source{}, ocfl.ErrTooDeep
	}
	source, err := ocfl.OpenSource(n.start.dir, n.key)
	if n.key == "" {
		source.Name, source.WorkTreeTop = n.start.Name(), n.start.Volume.WorkTree && n.start.Path == ""
	} else if errors.Is(err, fs.ErrNotExist) {
		err = errVanished
	}
	return source, err
}

func (n node) sheet() *policy.Sheet {
	s := &policy.Sheet{}
	n.describe(s)
	return s
}

func (n node) describe(s *policy.Sheet) {
	s.Shown, s.Location = n.shown(), n.location()
	if n.root != nil {
		s.Fallback = n.root.roll.Anchor
	}
}

// anchorIn returns the file of a tree that best stands for all of it.
func anchorIn(tree *ocfl.Tree) (anchor string) {
	for node := range tree.Top.Entries() {
		if node.IsFile() && (anchor == "" || node.Name() == ocfl.InventoryName && node.Size() <= 16*ocfl.LargeInventory) {
			anchor = node.Path
		}
	}
	return anchor
}
