package copies

import (
	"crypto/sha256"
	"maps"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// State is what a run has learnt of an object, or of a root's own files, in one copy.
type State struct {
	// Copy is the address of the copy, and Site is where the object or root is in it.
	Copy string
	target.Site
	// Missing is true if the copy is known to lack the object.
	Missing bool
	// Unknown is true if the copy could not be looked at.
	Unknown bool
	// BeingRepaired is true for PATH in a run of fix, which needs no hint to run fix.
	BeingRepaired bool
	// NamedIDs are the objects that such a run names with --id.
	NamedIDs []string
	// CannotBeRestored is true for a missing object if fix would not know where to put it.
	CannotBeRestored bool
	// IsDraft is true for an early-draft object, which fix does not repair.
	IsDraft bool
	// History is nil for a root, and for an object whose inventory is damaged.
	History *history.Record
	// Extensions has the files beneath the extensions directory, by their paths.
	Extensions map[string]File
	// Uncomparable has the extension directories that are damaged or unread. They have findings of their own.
	Uncomparable []string

	// The next two fields are filled only if the copies differ.

	// Object is the object with only its inventories loaded, or nil.
	Object *ocfl.Object
	// Written has, by the index of a version, when this copy got it.
	Written map[int]time.Time

	files fileSummary
}

// File is a file of an extension.
type File struct {
	Digest [sha256.Size]byte
	// Modified is zero if the storage does not say.
	Modified time.Time
}

// Versions returns the number of versions that the copy is known to have.
func (s *State) Versions() int {
	if s.History == nil {
		return 0
	}
	return len(s.History.Versions)
}

// HasUnlisted reports whether the copy has a directory for a version that its root inventory lacks.
// That is an error of its own.
func (s *State) HasUnlisted(version string) bool { return s.files.lostVersions[version] }

// Comparison is the subject of the REP rules: one copy of an object or a root, beside all its copies.
type Comparison struct {
	// This is the copy that faults are reported for. It is one of All.
	This *State
	// All has one state for each copy, in the order in which the user named them.
	All []*State
	// ID is empty for a root.
	ID string
}

// Index returns the number of this copy. It tells copies apart in a fingerprint, however their addresses are spelt.
func (c *Comparison) Index() int { return slices.Index(c.All, c.This) }

// Difference returns how the versions that two copies share differ in b. Both must have a History.
func Difference(a, b *State) history.Difference {
	if a.History.IsDraft() { // history.Compare accepts a migration, but only one copy has been migrated
		return history.Compare(b.History, a.History)
	}
	return history.Compare(a.History, b.History)
}

// Disagree reports whether two copies differ in a version that both have.
func Disagree(a, b *State) bool {
	return a != b && a.History != nil && b.History != nil && len(Difference(a, b).Changed) > 0
}

// Equal reports whether no REP rule can have anything to say about the copies.
func Equal(all []*State) bool {
	first := all[0]
	return !slices.ContainsFunc(all, func(s *State) bool {
		return s.Missing || s.Versions() != first.Versions() || Disagree(first, s) ||
			!maps.EqualFunc(first.Extensions, s.Extensions, func(a, b File) bool { return a.Digest == b.Digest })
	})
}
