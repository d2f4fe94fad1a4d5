package ocfl

import "github.com/ocfl-lint/ocfl-lint/internal/store"

// Tree is the files of an object, a root or some other directory.
type Tree struct {
	Top Node
	// Failures lists what could not be listed or read, sorted by path.
	Failures []Failure
	// GitDirectories names git's own entries in Top, which were left out.
	GitDirectories []string
}

// Failure is a file or directory that could not be read.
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

// TreeOf returns the tree of one listing.
func TreeOf(entries []store.Entry) *Tree {
	t := &Tree{Top: Node{Kind: store.Directory}}
	t.Top.SetListing(entries)
	return t
}
