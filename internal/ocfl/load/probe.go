package load

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// These methods read one fact about an object, without loading it for a check.

// ID returns the id in an object's root inventory, or "".
func (l *Loader) ID(source ocfl.Source) (string, *ocfl.Tree) {
	var tree ocfl.Tree
	r := l.newReader(source, &tree)
	r.inObject = true
	defer r.releaseSlot()
	file := tree.Top.Document(ocfl.InventoryName)
	if hasDraftInventory(&tree.Top) {
		file = tree.Top.Document(ocfl.DraftInventoryName)
	}
	raw, _ := r.ReadFile(file.Node, ocfl.MaxInventorySize)
	return strings.Clone(ocfl.ParseInventory(file, raw, nil).ObjectID()), &tree
}

// SidecarDigest returns the digest in the root inventory's sidecar.
// It costs one small read, and it changes whenever the object is updated.
func (l *Loader) SidecarDigest(source ocfl.Source) string {
	var o ocfl.Object
	r := l.newReader(source, &o.Tree)
	if hasDraftInventory(&o.Top) {
		r.readDraftInventory(&o)
		return o.SidecarDigest()
	}
	return r.ReadSidecar(&o.Top, ocfl.InventoryName, digest.Unknown).Digest
}

// Size returns the total size of the files in and beneath a directory. It leaves out what it cannot read.
func (l *Loader) Size(source ocfl.Source) (total int64) {
	var tree ocfl.Tree
	r := l.newReader(source, &tree)
	r.list(&tree.Top, 0)
	r.Finish()
	for node := range tree.Top.Descendants() {
		total += node.Size()
	}
	return total
}
