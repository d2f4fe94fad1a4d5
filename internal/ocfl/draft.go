package ocfl

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Draft is what an object in the form of OCFL's early draft has in place of an
// Inventory. Its Object has Declarations, Versions, ID and Content.
type Draft struct {
	Inventory Document
}

func isDraft(top *Node) bool {
	inventory := top.Child(DraftInventoryName)
	return inventory != nil && !inventory.IsDir() && top.Child(InventoryName) == nil
}

func (r *reader) loadDraft(o *Object) {
	r.list(&o.Top, 0)
	o.findVersions()
	o.Draft = &Draft{}
	inventory := &o.Draft.Inventory
	*inventory, _ = r.readJSON(&o.Top, DraftInventoryName, MaxInventorySize)
	id, _ := inventory.Value().Get("id").AsString()
	o.ID, o.Algorithm = strings.Clone(id), digest.SHA512
	if manifest := inventory.Value().Get("manifest"); manifest.Is(jsondoc.Object) {
		for _, entry := range manifest.Members {
			for _, path := range entry.Value.Items {
				if path.Is(jsondoc.String) {
					o.Content.claim(&o.Top, path.Text, Claim{Value: entry.Key, Algorithm: digest.SHA512, from: inventory, offset: path.Offset}, false)
				}
			}
		}
	}
	r.verify(&o.Content, o.renameCandidates)
}
