// Package mutablehead reads the directory of extension 0005, which holds a version that may still change.
package mutablehead

import (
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
	node := o.Top.Child(ocfl.ExtensionsName).Child(Name)
	if !node.HasListing() {
		return nil
	}
	head := &ocfl.MutableHead{Node: node}
	if dir := node.Child(HeadName); dir.IsDir() {
		head.Dir = &ocfl.VersionDir{Node: dir, Mutable: true, Inventory: dir.Document(ocfl.InventoryName)}
	}
	return head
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
	head := &Head{MutableHead: o.MutableHead, RootSidecar: r.ReadSidecar(e.Dir, RootInventoryName, o.Inventory.Algorithm)}
	for marker := range e.Dir.Child(RevisionsName).Entries() {
		head.Markers = append(head.Markers, r.ReadShort(marker))
	}
	e.Data = head
}

// Of returns an object's mutable head, or nil.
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
