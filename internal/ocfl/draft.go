package ocfl

import "github.com/ocfl-lint/ocfl-lint/internal/jsondoc"

// Draft is what an object in the form of OCFL's early draft has in place of an
// Inventory. Its Object has Declarations, Versions, ID and Content.
type Draft struct {
	Inventory Document
	// Outside holds the manifest's paths that lead to nothing within the object.
	Outside []jsondoc.Token
	// InventoryDigest is the inventory's SHA-256. It replaces the sidecar, which the draft does not have.
	InventoryDigest string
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
