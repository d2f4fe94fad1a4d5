package ocfl

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Inventory is one inventory.json. A token of kind Absent is a key that is not there.
//
// The text of an inventory in a version directory lives only while it is
// visited: a string that is kept longer must be cloned.
type Inventory struct {
	Document
	// Object is nil for a lone inventory.
	Object *Object
	// Dir is the version directory that holds it, or nil for the root inventory.
	Dir *VersionDir
	// Base is the object's Current inventory, if this is another one and that is usable.
	Base *Inventory
	// Spec is the version whose codes apply: the object's, where there is one.
	Spec Spec

	// Top is the outermost value. It is absent if the text is not JSON.
	Top                                               jsondoc.Token
	ID, Type, DigestAlgorithm, Head, ContentDirectory jsondoc.Token
	// Algorithm is what DigestAlgorithm names.
	Algorithm digest.Algorithm
	Manifest  PathMap

	VersionsBlock jsondoc.Token
	// Versions are in the order of their numbers, after any with invalid names.
	Versions []Version

	FixityBlock jsondoc.Token
	Fixity      []*Fixity

	// Oddities are those outside the version blocks.
	Oddities

	digests  map[string]int32 // the manifest entry of each digest
	fromBase []int32          // the manifest entry for each of Base's
	lists    []bool           // by Listed.index, whether the manifest has that file
}

// Oddities are the keys of a JSON object, or of those within it, that have no place there.
type Oddities struct {
	Unknown  []UnknownKey
	Repeated []jsondoc.Token
}

// UnknownKey is a key that the specification does not describe.
type UnknownKey struct {
	jsondoc.Token
	// Allowed lists the keys that may stand there.
	Allowed []string
}

// Version is one member of the versions block.
type Version struct {
	Name VersionName
	// Offset is that of the key.
	Offset int
	*VersionBlock
	// Shared is true if the block is, byte for byte, the one that Base has under
	// this name. It is then Base's very block, and was not parsed again.
	Shared bool
	// Shift turns an offset in the block into one in this inventory.
	Shift int
}

// VersionBlock describes one version.
type VersionBlock struct {
	Block, Created, Message     jsondoc.Token
	User, UserName, UserAddress jsondoc.Token
	State                       PathMap
	Oddities

	text []byte
}

// Fixity is the block for one algorithm.
type Fixity struct {
	Name      jsondoc.Token
	Algorithm digest.Algorithm
	PathMap
}

// Usable reports whether the inventory was read and is a JSON object.
func (inv *Inventory) Usable() bool { return inv != nil && inv.Top.Kind == jsondoc.Object }

// TypeSpec returns the version that the inventory's type names, or "".
func (inv *Inventory) TypeSpec() Spec {
	return specBetween(inv.Type.Text, inventoryTypePrefix, inventoryTypeSuffix)
}

// ObjectID returns the id, or "" if there is none that is a string.
func (inv *Inventory) ObjectID() string {
	if inv.Usable() && inv.ID.Kind == jsondoc.String {
		return inv.ID.Text
	}
	return ""
}

// ContentName returns the name of the content directory, or "" if
// contentDirectory cannot be one.
func (inv *Inventory) ContentName() string {
	name := inv.ContentDirectory
	switch {
	case name.Kind == jsondoc.Absent:
		return DefaultContentDirectory
	case name.Kind != jsondoc.String, name.Text == ".", name.Text == "..", strings.Contains(name.Text, "/"):
		return ""
	default:
		return name.Text
	}
}

// Version returns the version of exactly that name, or nil.
func (inv *Inventory) Version(name VersionName) *Version {
	at, found := slices.BinarySearchFunc(inv.Versions, name, func(v Version, name VersionName) int { return orderNames(v.Name, name) })
	if !found {
		return nil
	}
	return &inv.Versions[at]
}

// VersionNumbered returns a version with the number of name, however it is padded, or nil.
func (inv *Inventory) VersionNumbered(name VersionName) *Version {
	if !name.Valid() {
		return nil
	}
	at, found := slices.BinarySearchFunc(inv.Versions, name, func(v Version, name VersionName) int {
		if !v.Name.Valid() {
			return -1
		}
		return v.Name.Compare(name)
	})
	if !found {
		return nil
	}
	return &inv.Versions[at]
}

// Latest returns the valid version name with the highest number, or "".
func (inv *Inventory) Latest() VersionName {
	if last := len(inv.Versions) - 1; last >= 0 && inv.Versions[last].Name.Valid() {
		return inv.Versions[last].Name
	}
	return ""
}

// orderNames is a total order: invalid names first, then by number, then by spelling.
func orderNames(a, b VersionName) int {
	switch validA, validB := a.Valid(), b.Valid(); {
	case validA && !validB:
		return 1
	case validB && !validA:
		return -1
	case validA:
		if order := a.Compare(b); order != 0 {
			return order
		}
	}
	return strings.Compare(string(a), string(b))
}

// NoEntry is what ManifestEntry returns for a digest that the manifest lacks.
const NoEntry = -1

// ManifestEntry returns the index in the manifest of a digest in the state of
// one of the inventory's versions. The digests must match exactly.
func (inv *Inventory) ManifestEntry(version *Version, state *Entry) int32 {
	switch {
	case !version.Shared:
		return state.manifest
	case state.manifest != NoEntry:
		return inv.fromBase[state.manifest]
	default:
		return inv.lookUp(state.Digest)
	}
}

// DigestsAreDistinct cheaply proves, for most manifests, that no digest occurs
// twice in any letter case. False means only that it is not proved.
func (inv *Inventory) DigestsAreDistinct() bool {
	for i, entry := range inv.Manifest.Entries {
		if hasCapitals(entry.Digest) || inv.digests == nil && inv.lookUp(entry.Digest) != int32(i) {
			return false
		}
	}
	return inv.digests == nil || len(inv.digests) == len(inv.Manifest.Entries)
}

func (inv *Inventory) lookUp(value string) int32 {
	if inv.digests == nil {
		return int32(slices.IndexFunc(inv.Manifest.Entries, func(e Entry) bool { return e.Digest == value }))
	}
	if entry, found := inv.digests[value]; found {
		return entry
	}
	return NoEntry
}

// Lists reports whether the manifest has a file's content path.
func (inv *Inventory) Lists(file *Node) bool {
	return file.Listed != nil && file.Listed.index < len(inv.lists) && inv.lists[file.Listed.index]
}

// link ties each digest in a state to its manifest entry. For a shared block
// that costs one look-up for each manifest entry, not for each use of it.
func (inv *Inventory) link() {
	const fewEntries = 12 // a search beats a map
	if entries := inv.Manifest.Entries; len(entries) > fewEntries {
		inv.digests = make(map[string]int32, len(entries))
		for i, entry := range slices.Backward(entries) {
			inv.digests[entry.Digest] = int32(i)
		}
	}
	for _, version := range inv.Versions {
		if !version.Shared {
			for i := range version.State.Entries {
				entry := &version.State.Entries[i]
				entry.manifest = inv.lookUp(entry.Digest)
			}
		} else if inv.fromBase == nil {
			inv.fromBase = make([]int32, len(inv.Base.Manifest.Entries))
			for i := range inv.fromBase {
				inv.fromBase[i] = inv.lookUp(inv.Base.Manifest.Entries[i].Digest)
			}
		}
	}
}
