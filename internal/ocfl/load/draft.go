package load

import (
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

func hasDraftInventory(top *ocfl.Node) bool {
	inventory := top.Child(ocfl.DraftInventoryName)
	return inventory != nil && !inventory.IsDir() && top.Child(ocfl.InventoryName) == nil
}

// isDraft reports whether an object has the form of the early draft. If it has no root inventory of either form, it
// must have no trace of an OCFL 1.x inventory, and either a copy of inventory.jsonld or the draft's empty declaration.
func (r *Reader) isDraft(o *ocfl.Object) bool {
	if found := hasDraftInventory(&o.Top); found || hasInventoryOrSidecar(&o.Top) {
		return found
	}
	r.list(&o.Top, 0)
	var hasVersion, hasCopy, hasContentDir bool
	for dir := range o.Top.Entries() {
		if !dir.IsDir() || !ocfl.VersionName(dir.Name()).Valid() {
			continue
		}
		if dir.Unread || hasInventoryOrSidecar(dir) {
			return false
		}
		hasVersion = true
		hasCopy = hasCopy || dir.Child(ocfl.DraftInventoryName).IsFile()
		hasContentDir = hasContentDir || dir.Child(ocfl.DefaultContentDirectory).IsDir()
	}
	isEmpty := func(d ocfl.Declaration) bool { return d.Spec == ocfl.Spec10 && d.Read && len(d.Text) == 0 }
	return hasCopy || hasVersion && !hasContentDir && slices.ContainsFunc(o.Declarations, isEmpty)
}

func hasInventoryOrSidecar(dir *ocfl.Node) bool {
	for node := range dir.Entries() {
		if node.Name() == ocfl.InventoryName || ocfl.SidecarAlgorithm(node.Name(), ocfl.InventoryName).IsHash() {
			return true
		}
	}
	return false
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
	// An inventory.jsonld in the last folder is ordinary content.
	for _, dir := range o.Versions[:max(len(o.Versions)-1, 0)] {
		if file, _ := r.ReadJSON(dir.Node, ocfl.DraftInventoryName); file.Doc != nil && file.Doc.Excess == "" {
			o.Draft.Copies = append(o.Draft.Copies, ocfl.NewDraftCopy(dir.Version, &file))
		}
	}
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
