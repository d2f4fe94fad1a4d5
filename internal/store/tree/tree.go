// Package tree turns a flat list of paths, as git, S3 and archives give it, into
// directories. It keeps one sorted slice and nothing for each directory.
package tree

import (
	"cmp"
	"errors"
	"slices"
	"sort"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Item is one path, joined by "/" and with no empty element. A directory needs
// an item only if it is empty.
type Item[T any] struct {
	Path  string
	Value T
	Kind  store.Kind

	place uint32 // among the items given to Build, which spares it a slow stable sort
}

// Tree is a set of paths. It never changes, so it is safe for concurrent use.
// The path of its top is "".
type Tree[T any] struct {
	items []Item[T] // in the order of Compare
}

// Conflict is an item that [Build] left out, and why.
type Conflict[T any] struct {
	Item Item[T]
	Err  error
}

// The reasons for a [Conflict].
var (
	ErrDuplicate = errors.New("the name occurs more than once")
	ErrClash     = errors.New("the name is both a file and a directory")
)

// Build makes a tree of items in any order, and takes over the slice. Where
// items share a path, a directory wins over a file, and a later file over an
// earlier one.
func Build[T any](items []Item[T]) (*Tree[T], []Conflict[T]) {
	for i := range items {
		items[i].place = uint32(i)
	}
	slices.SortFunc(items, func(a, b Item[T]) int {
		if order := Compare(a.Path, b.Path); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(rank(a.Kind), rank(b.Kind)), cmp.Compare(a.place, b.place))
	})
	var conflicts []Conflict[T]
	kept := items[:0]
	for i, item := range items {
		if i+1 == len(items) || !slash.Within(item.Path, items[i+1].Path) {
			kept = append(kept, item)
		} else if item.Kind != store.Directory {
			conflicts = append(conflicts, Conflict[T]{item, reason(item, items[i+1])})
		}
	}
	clear(items[len(kept):])
	return &Tree[T]{kept}, conflicts
}

// rank puts a directory after the files of the same path.
func rank(kind store.Kind) int {
	if kind == store.Directory {
		return 1
	}
	return 0
}

func reason[T any](loser, winner Item[T]) error {
	if winner.Path == loser.Path && winner.Kind != store.Directory {
		return ErrDuplicate
	}
	return ErrClash
}

// Items returns the files and the empty directories, depth first. The caller
// must not change their paths.
func (t *Tree[T]) Items() []Item[T] { return t.items }

// Lookup finds what is at path. A directory that holds something has the zero Value.
func (t *Tree[T]) Lookup(path string) (Item[T], bool) {
	items := t.from(path)
	switch {
	case len(items) > 0 && items[0].Path == path:
		return items[0], true
	case path == "" || len(items) > 0 && slash.Within(path, items[0].Path):
		return Item[T]{Path: path, Kind: store.Directory}, true
	}
	return Item[T]{}, false
}

// List returns the entries of a directory, sorted by the bytes of their names.
// Any other path has none.
func (t *Tree[T]) List(dir string) []store.Entry {
	start := 0
	if dir != "" {
		start = len(dir) + 1
	}
	var entries []store.Entry
	items := t.from(dir)
	for len(items) > 0 && items[0].Path != dir && slash.Within(dir, items[0].Path) {
		first := items[0]
		name, _, deeper := strings.Cut(first.Path[start:], "/")
		count := 1
		if deeper {
			first.Kind = store.Directory
			child := first.Path[:start+len(name)]
			count = countWithin(items, child)
		}
		entries = append(entries, store.Entry{Name: name, Kind: first.Kind})
		items = items[count:]
	}
	return entries
}

// from returns the items from the place of path on.
func (t *Tree[T]) from(path string) []Item[T] {
	return t.items[sort.Search(len(t.items), func(i int) bool { return Compare(t.items[i].Path, path) >= 0 }):]
}

// beneath returns the part of the tree that is in dir, which is quicker to search.
func (t *Tree[T]) beneath(dir string) *Tree[T] {
	items := t.from(dir)
	return &Tree[T]{items[:countWithin(items, dir)]}
}

// countWithin returns how many of the first items are in dir.
func countWithin[T any](items []Item[T], dir string) int {
	return sort.Search(len(items), func(i int) bool { return !slash.Within(dir, items[i].Path) })
}

// Compare orders paths element by element, so "a/b" comes before "a.txt".
func Compare[A, B string | []byte](a A, b B) int {
	const stride = 8 // paths in a store share long beginnings
	for len(a) >= stride && len(b) >= stride && string(a[:stride]) == string(b[:stride]) {
		a, b = a[stride:], b[stride:]
	}
	for i := range min(len(a), len(b)) {
		switch {
		case a[i] == b[i]:
		case a[i] == '/':
			return -1
		case b[i] == '/':
			return 1
		default:
			return cmp.Compare(a[i], b[i])
		}
	}
	return cmp.Compare(len(a), len(b))
}
