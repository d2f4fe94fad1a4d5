// Package mutablehead reads the directory of extension 0005, which holds a version that may still change.
package mutablehead

import (
	"cmp"
	"errors"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// The name of the extension, and the names in its directory.
const (
	Name          = "0005-mutable-head"
	HeadName      = "head"
	RevisionsName = "revisions"
	// RootInventoryName is the name, without the algorithm, of the copy of the root inventory's sidecar.
	RootInventoryName = "root-inventory.json"
	// HeadPath is the path of the changing version in its object.
	HeadPath = ocfl.ExtensionsName + "/" + Name + "/" + HeadName
)

// The names that early versions of Fedora used, before the extension was registered.
// Under these names only the changing version is checked, because no specification describes the other files.
const (
	OldName     = "mutable-head"
	oldHeadName = "HEAD"
)

// Head is all that was read of the extension's directory.
type Head struct {
	*ocfl.MutableHead
	// RootSidecar is the copy of the root inventory's sidecar.
	RootSidecar ocfl.Sidecar
	// Markers are all the entries of "revisions".
	Markers []ocfl.ShortFile
}

// Find returns the part of the extension that is loaded with the object's versions, or nil. It reads no file.
func Find(o *ocfl.Object) *ocfl.MutableHead {
	extensions := o.Top.Child(ocfl.ExtensionsName)
	node := extensions.Child(Name)
	dir := node.Child(HeadName)
	if old := oldHead(extensions); !node.HasListing() && old != nil {
		node, dir = extensions.Child(OldName), old
	}
	if !node.HasListing() {
		return nil
	}
	head := &ocfl.MutableHead{Node: node}
	if dir.IsDir() {
		head.Dir = &ocfl.VersionDir{Node: dir, Mutable: true, Inventory: dir.Document(ocfl.InventoryName)}
	}
	return head
}

func oldHead(extensions *ocfl.Node) *ocfl.Node {
	old := extensions.Child(OldName)
	return cmp.Or(old.Child(oldHeadName), old.Child(HeadName))
}

// Load reads the files around the changing version.
func Load(r ocfl.ExtensionReader, e *ocfl.Extension) {
	o := e.Object
	if o == nil {
		if dir := e.Dir.Child(HeadName); dir != nil {
			r.Fail(dir, errors.New("a mutable head can be checked only within its object"))
		}
		return
	}
	if old := oldHead(e.Parent); old != nil {
		r.Fail(old, errors.New("the object has two mutable heads, and only the one in "+Name+" was checked"))
	}
	head := &Head{MutableHead: o.MutableHead}
	head.RootSidecar = r.ReadSidecar(e.Dir, RootInventoryName, o.Inventory.Algorithm)
	for marker := range e.Dir.Child(RevisionsName).Entries() {
		head.Markers = append(head.Markers, r.ReadShort(marker))
	}
	e.Data = head
}

// Of returns an object's mutable head. It returns nil if there is none under the registered name.
func Of(o *ocfl.Object) *Head {
	if e := o.Extension(Name); e != nil {
		return e.Data.(*Head)
	}
	return nil
}

// Active reports whether the head has an inventory. It is also true if a link or a read error may hide one.
func (h *Head) Active() bool {
	inventory, hidden := h.Find(HeadName + "/" + ocfl.InventoryName)
	return hidden || inventory != nil && !inventory.IsDir()
}
