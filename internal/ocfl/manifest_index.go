package ocfl

import "slices"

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
	return file.ContentFile != nil && file.ContentFile.index < len(inv.lists) && inv.lists[file.ContentFile.index]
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
