// Package check is what a check sees of the engine: the subjects that it can
// run on, and the Reporter through which it speaks.
package check

import (
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Func is a check's function. Its type says what the subject is.
type Func interface{ isFunc() }

// On is a function over one subject. It may run beside other checks of that
// subject, and must not change it.
type On[Subject any] func(Subject, *Reporter)

func (On[Subject]) isFunc() {}

// The subjects.
type (
	// Tree runs on the files of every root, branch, object and lone file.
	Tree = On[*ocfl.Tree]
	// Root runs on a storage root's own files.
	Root = On[*ocfl.Root]
	// Branch runs on each directory of a hierarchy that is not an object.
	Branch = On[*ocfl.Branch]
	// Census runs once on a root, after all its objects.
	Census = On[*ocfl.Census]
	// Resident runs on each object of a root, early-draft ones included.
	Resident = On[Housed]
	// Object runs on each OCFL 1.x object.
	Object = On[*ocfl.Object]
	// Draft runs on each early-draft object.
	Draft = On[Drafted]
	// Inventory runs on each inventory that was read. Where several inventories
	// of an object give the same message, it is reported once, at the first.
	Inventory = On[*ocfl.Inventory]
	// Extension runs on each extension directory.
	Extension = On[*ocfl.Extension]
	// Definition runs on an extension's definition in Markdown.
	Definition = On[*ocfl.Definition]
	// Void runs where something OCFL was expected and nothing was found.
	Void = On[Nothing]
	// History runs on each object that git's base or the ledger remembers.
	History = On[*history.Memory]
	// Git runs once on each store, in a run over git's changes.
	Git = On[*git.Facts]
)

// Housed is an object whose Root is set.
type Housed struct{ *ocfl.Object }

// Drafted is an object whose Draft is set.
type Drafted struct{ *ocfl.Object }

// Nothing is a directory with nothing OCFL in or beneath it.
type Nothing struct {
	Empty bool
	// Remembered is true if the ledger knows objects there.
	Remembered bool
}
