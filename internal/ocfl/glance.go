package ocfl

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// These read one thing of an object, for a pass that does not check it.

// ID returns what the root inventory gives as an object's id, or "".
func (l *Loader) ID(source Source) (string, *Tree) {
	var tree Tree
	r, top := l.newReader(source, &tree), &tree.Top
	r.inObject = true
	defer r.leave()
	file := documentIn(top, InventoryName)
	if isDraft(top) {
		file = documentIn(top, DraftInventoryName)
	}
	raw, _ := r.read(file.Node, MaxInventorySize)
	return strings.Clone(ParseInventory(file, raw, nil).ObjectID()), &tree
}

// Stamp returns the digest that the root inventory's sidecar states. It costs one
// small read, and changes whenever the object is updated.
func (l *Loader) Stamp(source Source) string {
	var o Object
	r := l.newReader(source, &o.Tree)
	if isDraft(&o.Top) {
		r.readDraftInventory(&o)
		return o.Stamp()
	}
	return r.readSidecar(&o.Top, InventoryName, digest.Unknown).Digest
}

// Measure returns the size of all the files in a directory, as far as they can be seen.
func (l *Loader) Measure(source Source) (total int64) {
	var tree Tree
	r := l.newReader(source, &tree)
	r.list(&tree.Top, 0)
	r.finish()
	for node := range tree.Top.Descendants() {
		total += node.size
	}
	return total
}
