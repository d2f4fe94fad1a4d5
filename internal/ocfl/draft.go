package ocfl

import (
	"path"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Draft is what an object in the form of OCFL's early draft has in place of an
// Inventory. Its Object has Declarations, Versions, ID and Content.
type Draft struct {
	Inventory Document
	// Outside holds the manifest's paths that lead to nothing within the object.
	Outside []jsondoc.Token

	// stamp stands in for the sidecar that the draft lacks.
	stamp string
}

// Manifest returns the manifest's entries, or none if it is not a JSON object.
func (d *Draft) Manifest() []jsondoc.Member {
	if manifest := d.Inventory.Value().Get("manifest"); manifest != nil {
		return manifest.Members
	}
	return nil
}

// Versions returns the inventory's versions, or none if they are not an array.
func (d *Draft) Versions() []*jsondoc.Value {
	if versions := d.Inventory.Value().Get("versions"); versions != nil {
		return versions.Items
	}
	return nil
}

func isDraft(top *Node) bool {
	inventory := top.Child(DraftInventoryName)
	return inventory != nil && !inventory.IsDir() && top.Child(InventoryName) == nil
}

func (r *reader) readDraftInventory(o *Object) {
	o.Draft = &Draft{}
	// It is held as a tree, and so to the limit of the other such files.
	var raw []byte
	if o.Draft.Inventory, raw = r.readJSON(&o.Top, DraftInventoryName); o.Draft.Inventory.Doc != nil {
		o.Draft.stamp = digest.SHA256.Hex(raw)
	}
	id, _ := o.Draft.Inventory.Value().Get("id").AsString()
	o.ID, o.Algorithm = strings.Clone(id), digest.SHA512
}

func (r *reader) loadDraft(o *Object) {
	r.list(&o.Top, 0)
	o.findVersions()
	r.readDraftInventory(o)
	inventory := &o.Draft.Inventory
	if inventory.Value() == nil {
		return
	}
	for _, entry := range o.Draft.Manifest() {
		o.claimDraftEntry(entry)
	}
	// The files under a repeated digest are listed all the same.
	for _, entry := range inventory.Doc.Duplicates {
		if digest.SHA512.WellFormed(entry.Key) {
			o.claimDraftEntry(entry)
		}
	}
	r.verify(&o.Content, o.renameCandidates)
}

// claimDraftEntry takes "./v1/a" for "v1/a", since the draft has no rule against it.
func (o *Object) claimDraftEntry(entry jsondoc.Member) {
	for _, item := range entry.Value.Items {
		claim := Claim{Value: entry.Key, Algorithm: digest.SHA512, from: &o.Draft.Inventory, offset: item.Offset}
		if item.Is(jsondoc.String) && o.Content.claim(&o.Top, path.Clean(item.Text), claim, false) == nil {
			o.Draft.Outside = append(o.Draft.Outside, item.Token)
		}
	}
}
