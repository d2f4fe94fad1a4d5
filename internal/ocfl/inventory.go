package ocfl

import (
	"slices"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Inventory is one inventory.json. A token of kind Absent is a key that is not there.
//
// The text of an inventory in a version directory lives only while it is
// visited: a string that is kept longer must be cloned.
type Inventory struct {
	Document
	// Object is nil for a lone inventory.
	Object *Object
	// Dir is the version directory that holds it, or nil for the root inventory.
	Dir *VersionDir
	// Base is the object's Current inventory, if this is another one and that is usable.
	Base *Inventory
	// Spec is the version whose codes apply: the object's, where there is one.
	Spec Spec

	// Top is the outermost value. It is absent if the text is not JSON.
	Top                                               jsondoc.Token
	ID, Type, DigestAlgorithm, Head, ContentDirectory jsondoc.Token
	// Algorithm is what DigestAlgorithm names.
	Algorithm digest.Algorithm
	Manifest  PathMap

	VersionsBlock jsondoc.Token
	// Versions are in the order of their numbers, after any with invalid names.
	Versions []Version

	FixityBlock jsondoc.Token
	Fixity      []*Fixity

	// KeyProblems are those outside the version blocks.
	KeyProblems

	digests  digestIndex
	fromBase []int32 // the manifest entry for each of Base's

	firstVersions     []VersionName // for each manifest entry
	firstVersionsOnce sync.Once
}

// KeyProblems are the keys of a JSON object, or of those within it, that are unknown or repeated.
type KeyProblems struct {
	Unknown  []UnknownKey
	Repeated []jsondoc.Token
}

// UnknownKey is a key that the specification does not describe.
type UnknownKey struct {
	jsondoc.Token
	// Allowed lists the keys that are allowed there.
	Allowed []string
}

// Version is one member of the versions block.
type Version struct {
	Name VersionName
	// Offset is that of the key.
	Offset int
	*VersionBlock
	// Shared is true if the block is, byte for byte, the one that Base has under
	// this name. It is then shared with Base, and was not parsed again.
	Shared bool
	// Shift turns an offset in the block into one in this inventory.
	Shift int
}

// VersionBlock describes one version.
type VersionBlock struct {
	Block, Created, Message     jsondoc.Token
	User, UserName, UserAddress jsondoc.Token
	State                       PathMap
	KeyProblems

	text []byte
}

// Fixity is the block for one algorithm.
type Fixity struct {
	Name      jsondoc.Token
	Algorithm digest.Algorithm
	PathMap
}

// Usable reports whether the inventory was read and is a JSON object.
func (inv *Inventory) Usable() bool { return inv != nil && inv.Top.Kind == jsondoc.Object }

// TypeSpec returns the version that the inventory's type names, or "".
func (inv *Inventory) TypeSpec() Spec {
	return specBetween(inv.Type.Text, inventoryTypePrefix, inventoryTypeSuffix)
}

// ObjectID returns the id, or "" if there is none that is a string.
func (inv *Inventory) ObjectID() string {
	if inv.Usable() && inv.ID.Kind == jsondoc.String {
		return inv.ID.Text
	}
	return ""
}

// ContentName returns the name of the content directory, or "" if
// contentDirectory cannot be one.
func (inv *Inventory) ContentName() string {
	name := inv.ContentDirectory
	switch {
	case name.Kind == jsondoc.Absent:
		return DefaultContentDirectory
	case name.Kind != jsondoc.String, name.Text == ".", name.Text == "..", strings.Contains(name.Text, "/"):
		return ""
	default:
		return name.Text
	}
}

// Version returns the version of exactly that name, or nil.
func (inv *Inventory) Version(name VersionName) *Version {
	at, found := slices.BinarySearchFunc(inv.Versions, name,
		func(v Version, name VersionName) int { return CompareVersionNames(v.Name, name) })
	if !found {
		return nil
	}
	return &inv.Versions[at]
}

// VersionNumbered returns a version with the number of name, however it is padded, or nil.
func (inv *Inventory) VersionNumbered(name VersionName) *Version {
	if !name.Valid() {
		return nil
	}
	at, found := slices.BinarySearchFunc(inv.Versions, name, func(v Version, name VersionName) int {
		if !v.Name.Valid() {
			return -1
		}
		return v.Name.Compare(name)
	})
	if !found {
		return nil
	}
	return &inv.Versions[at]
}

// Latest returns the valid version name with the highest number, or "".
func (inv *Inventory) Latest() VersionName {
	if last := len(inv.Versions) - 1; last >= 0 && inv.Versions[last].Name.Valid() {
		return inv.Versions[last].Name
	}
	return ""
}
