package load

import (
	"path"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

func isDraft(top *ocfl.Node) bool {
	inventory := top.Child(ocfl.DraftInventoryName)
	return inventory != nil && !inventory.IsDir() && top.Child(ocfl.InventoryName) == nil
}

// readDraftInventory parses the file into a tree of values, so the smaller limit MaxDocumentSize applies.
func (r *Reader) readDraftInventory(o *ocfl.Object) {
	inventory, raw := r.ReadJSON(&o.Top, ocfl.DraftInventoryName)
	o.Draft = &ocfl.Draft{Inventory: inventory}
	if inventory.Doc != nil {
		o.Draft.InventoryDigest = digest.SHA256.Hex(raw)
	}
	id, _ := inventory.Value().Get("id").AsString()
	o.ID, o.Algorithm = strings.Clone(id), digest.SHA512
}

func (r *Reader) loadDraft(o *ocfl.Object) {
	r.list(&o.Top, 0)
	findVersions(o)
	r.readDraftInventory(o)
	inventory := &o.Draft.Inventory
	if inventory.Value() == nil {
		return
	}
	for _, entry := range o.Draft.Manifest() {
		addDraftEntry(o, entry)
	}
	// The files under a repeated digest also count as listed.
	for _, entry := range inventory.Doc.Duplicates {
		if digest.SHA512.WellFormed(entry.Key) {
			addDraftEntry(o, entry)
		}
	}
}

// addDraftEntry reads "./v1/a" as "v1/a", because the draft has no rule against that form.
func addDraftEntry(o *ocfl.Object, entry jsondoc.Member) {
	for _, item := range entry.Value.Items {
		expected := o.Draft.Inventory.Expects(digest.SHA512, entry.Key, item.Offset)
		if item.Is(jsondoc.String) && !o.Content.Expect(&o.Top, path.Clean(item.Text), expected) {
			o.Draft.Outside = append(o.Draft.Outside, item.Token)
		}
	}
}
