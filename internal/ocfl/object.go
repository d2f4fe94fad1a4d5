package ocfl

import (
	"iter"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// Object is an OCFL object, or a directory that should be one.
type Object struct {
	Tree
	// Root is the storage root that holds the object, or nil.
	Root *Root
	// Location is the object's path in that root.
	Location string
	// Name is that of the object's directory. It is empty at the top of an archive or a bucket.
	Name string

	Declarations []Declaration
	// Spec is the version whose codes apply. It is never empty.
	Spec Spec
	// ID, Algorithm and ContentName come from Current. If that lacks them, they come from the newest inventory that has
	// them.
	ID          string
	Algorithm   digest.Algorithm
	ContentName string

	// Inventory is the root inventory. It is never nil, but may not be Usable.
	Inventory    *Inventory
	SidecarCheck SidecarCheck
	// LoneSidecar is the root sidecar of an object whose root inventory is missing.
	LoneSidecar Sidecar
	// Current is the inventory that the object is checked against. That is the root inventory, unless it is
	// missing or damaged while the head's copy matches its own sidecar.
	Current *Inventory
	// Versions are the version directories, in the order of their numbers.
	Versions []*VersionDir
	// Head is the version directory whose inventory must equal the root's, or nil.
	Head       *VersionDir
	Content    ContentIndex
	Extensions []*Extension
	// MutableHead is set if the object has that extension.
	MutableHead *MutableHead
	// Draft is set, and the fields of OCFL 1.x are empty, for an early-draft object.
	Draft *Draft
}

// MutableHead is the directory of extension 0005. Its inventory and content are loaded like those of a version.
type MutableHead struct {
	*Node
	// Dir is the directory "head", or nil.
	Dir *VersionDir
	// Inventory is the inventory in Dir, or nil. It is read last, so it stays in memory.
	Inventory *Inventory
}

// VersionDir is a version directory, or the directory "head" of a mutable head.
type VersionDir struct {
	*Node
	// Version is the directory's name. For the mutable head it is the version
	// that its inventory names as head, or "".
	Version VersionName
	Mutable bool
	// Inventory says whether there is one; its text is not kept.
	Inventory    Document
	SidecarCheck SidecarCheck
	// SameAsRoot is true if this is the head, and its inventory has the root inventory's bytes.
	SameAsRoot bool
	// DiffersAt is otherwise the offset in the root inventory from which the head's differs.
	DiffersAt int
	// NamesContent is true if the inventory sets contentDirectory to its default value.
	NamesContent bool
	// Spec is what the inventory's type names, and TypePlace is where.
	Spec      Spec
	TypePlace Place
}

// Declared returns the version that the object declares, or "".
func (o *Object) Declared() Spec { return DeclaredSpec(o.Declarations, o.Spec) }

// RootSidecar returns the root inventory's sidecar, even if that inventory is missing.
func (o *Object) RootSidecar() *Sidecar {
	if o.Inventory.Missing() {
		return &o.LoneSidecar
	}
	return &o.SidecarCheck.Sidecar
}

// SidecarDigest returns the digest in the root sidecar. It changes whenever the object is updated.
func (o *Object) SidecarDigest() string {
	if o.Draft != nil {
		return o.Draft.InventoryDigest
	}
	return o.RootSidecar().Digest
}

// Extension returns the extension of that name, or nil.
func (o *Object) Extension(name string) *Extension { return extensionNamed(o.Extensions, name) }

// VersionDir returns the directory of exactly that name, or nil.
func (o *Object) VersionDir(name VersionName) *VersionDir {
	at, found := slices.BinarySearchFunc(o.Versions, name,
		func(d *VersionDir, name VersionName) int { return CompareVersionNames(d.Version, name) })
	if !found {
		return nil
	}
	return o.Versions[at]
}

// AllVersionDirs yields the version directories and then the mutable head's.
func (o *Object) AllVersionDirs() iter.Seq[*VersionDir] {
	return func(yield func(*VersionDir) bool) {
		for _, dir := range o.Versions {
			if !yield(dir) {
				return
			}
		}
		if o.MutableHead != nil && o.MutableHead.Dir != nil {
			yield(o.MutableHead.Dir)
		}
	}
}

// ContentDir returns a version's content directory, or nil.
func (o *Object) ContentDir(version *VersionDir) *Node {
	if content := version.Child(o.ContentName); content.IsDir() {
		return content
	}
	return nil
}
