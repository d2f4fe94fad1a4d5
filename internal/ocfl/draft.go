package ocfl

import (
	"hash/maphash"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Draft is what an object in the form of OCFL's early draft has in place of an
// Inventory. Its Object has Declarations, Versions, ID and Content.
type Draft struct {
	Inventory Document
	// Outside holds the manifest's paths that lead to nothing within the object.
	Outside []jsondoc.Token
	// InventoryDigest is the inventory's SHA-256. It replaces the sidecar, which the draft does not have.
	InventoryDigest string
	// Copies are the earlier inventories that could be read, in the order of their folders.
	Copies []DraftCopy

	memberSums []uint64
}

// DraftCopy is what is kept of the inventory in a version folder. All the copies together can be too large to keep.
type DraftCopy struct {
	Node   *Node
	Folder VersionName
	// Malformed says why the file is not an inventory, as in "is empty". If it is set, the other facts are not.
	Malformed string
	ID        string
	// Members has a hash of the members of each version, to compare with [Draft.MemberSum].
	Members []uint64
}

// NewDraftCopy takes the facts from a parsed file.
func NewDraftCopy(folder VersionName, file *Document) DraftCopy {
	c, top := DraftCopy{Node: file.Node, Folder: folder}, file.Value()
	switch {
	case file.Doc.Malformed != nil:
		c.Malformed = strings.Clone(file.Doc.Malformed.Message)
	case !top.Get("manifest").Is(jsondoc.Object) || !top.Get("versions").Is(jsondoc.Array):
		c.Malformed = "is not a JSON object with a manifest and an array of versions"
	default:
		id, _ := top.Get("id").AsString()
		c.ID, c.Members = strings.Clone(id), memberSums(top.Get("versions").Items)
	}
	return c
}

// MemberSum returns a hash of the members of the version at an index. Their order and letter case do not count.
func (d *Draft) MemberSum(index int) uint64 {
	if d.memberSums == nil {
		d.memberSums = memberSums(d.Versions())
	}
	return d.memberSums[index]
}

func memberSums(versions []*jsondoc.Value) []uint64 {
	sums := make([]uint64, len(versions))
	for i, version := range versions {
		var hashes []uint64
		for _, member := range DraftMembers(version) {
			hashes = append(hashes, maphash.String(hashSeed, LowerDigest(member.Text)))
		}
		slices.Sort(hashes)
		for _, hash := range slices.Compact(hashes) {
			sums[i] += hash
		}
	}
	return sums
}

// DraftMembers returns the members of a version, or none if they are not an array.
func DraftMembers(version *jsondoc.Value) []*jsondoc.Value {
	if members := version.Get("members"); members != nil {
		return members.Items
	}
	return nil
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
