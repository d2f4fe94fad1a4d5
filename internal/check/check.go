package check

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check/checkfunc"
	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// On is a function over one subject. It may run beside other checks of that
// subject, and must not change it.
type On[Subject any] func(Subject, *Reporter)

// IsCheck makes On a [checkfunc.Func].
func (On[Subject]) IsCheck(checkfunc.Marker) {}

// The subjects.
type (
	// Tree runs on the files of every root, branch, object and lone file.
	Tree = On[*ocfl.Tree]
	// Root runs on a storage root's own files.
	Root = On[*ocfl.Root]
	// Branch runs on each directory of a hierarchy that is not an object.
	Branch = On[*ocfl.Branch]
	// ObjectIndex runs once on a root, after all its objects.
	ObjectIndex = On[*ocfl.ObjectIndex]
	// InRoot runs on each object of a root, early-draft ones included.
	InRoot = On[ObjectInRoot]
	// Object runs on each OCFL 1.x object.
	Object = On[*ocfl.Object]
	// Draft runs on each early-draft object.
	Draft = On[DraftObject]
	// Inventory runs on each inventory that was read. Where several inventories
	// of an object give the same message, it is reported once, at the first.
	Inventory = On[*ocfl.Inventory]
	// Extension runs on each extension directory.
	Extension = On[*ocfl.Extension]
	// Bag runs, with --bags, on each version that is a bag or should be one.
	Bag = On[*versionbag.Version]
	// LargeObjects runs, with --large-objects, on each object that lists some.
	LargeObjects = On[*dans.LargeObjectSearch]
	// Definition runs on an extension's definition in Markdown.
	Definition = On[*ocfl.Definition]
	// NoStore runs where something OCFL was expected and nothing was found.
	NoStore = On[DirWithoutStore]
	// Search runs on each directory that was searched for stores, after all that lies beneath it.
	Search = On[*SearchedDir]
	// History runs on each object that git's base or the ledger remembers.
	History = On[*history.Comparison]
	// Copies runs on each copy of an object or a root, where the copies differ.
	Copies = On[*copies.Comparison]
	// Git runs once on each store, in a run over git's changes.
	Git = On[*git.Facts]
)

// ObjectInRoot is an object whose Root is set.
type ObjectInRoot struct{ *ocfl.Object }

// DraftObject is an object whose Draft is set.
type DraftObject struct{ *ocfl.Object }

// DirWithoutStore is a directory with nothing OCFL in or beneath it.
type DirWithoutStore struct {
	Empty bool
	// Remembered is true if the ledger knows objects there.
	Remembered bool
	// IsCopy is true if the user named it as one of several copies of a store.
	IsCopy bool
}

// SearchedDir says what a search for stores met directly in one directory.
type SearchedDir struct {
	HoldsRoot                          bool
	EmptyDirectories, UnopenedArchives []string
	// InArchive is true if the directory lies in an archive that the search has opened.
	InArchive bool
}
