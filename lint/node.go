package lint

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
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
	last func() *outcome
}

func (n node) child(name string) node {
	return node{
		start: n.start, key: target.Join(n.key, name), depth: n.depth + 1, root: n.root,
		wanted: n.wanted.Part(name), changed: n.changed.Part(name),
	}
}

func (n node) inScope() bool { return n.wanted != nil && n.changed != nil }

func (n node) shown() string { return n.start.shorten(target.Show(n.start.Shown, n.key)) }

// path returns the directory's path from the top of its volume.
func (n node) path() string { return target.Join(n.start.Path, n.key) }

// location returns the directory's path in its root, or "" outside one.
func (n node) location() string {
	if n.root == nil {
		return ""
	}
	location, _ := target.Beneath(n.root.key, n.key)
	return location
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

func (n node) sheet() *sheet {
	s := &sheet{}
	n.describe(s)
	return s
}

func (n node) describe(s *sheet) {
	s.shown, s.location = n.shown(), n.location()
	if n.root != nil {
		s.fallback = n.root.anchor
	}
}

// outcome is what the visit of a node gave.
type outcome struct {
	node
	verdict
	// found is true for something OCFL.
	found bool
	// unseen is true if objects may lie at or beneath the node that the walk did not see.
	unseen bool
	// leftover is true for what only the ledger knows, which comes after the walk.
	leftover bool
	object   *objectOutcome
	// delivered, if set, runs once all earlier outcomes are delivered, and may give one more.
	delivered func() *outcome
	// err ends the run.
	err error
}

// objectOutcome is what is kept of an object once its model is gone.
type objectOutcome struct {
	id string
	// placed is true if the object is where its root's layout puts it.
	placed bool
	// checked is false if the object was only seen.
	checked      bool
	files, bytes int64
	// forLedger is set in a run with a ledger, and known in one over git's changes.
	forLedger *ledger.Outcome
	known     *knownObject
}
