package ocfl

import (
	"hash/maphash"
	"math/bits"
)

// NoEntry is what ManifestEntry returns for a digest that is not in the manifest.
const NoEntry = -1

// ManifestEntry takes the index of an entry in the state of one of the inventory's versions. It returns the index of
// the manifest's entry that has exactly the same digest.
func (inv *Inventory) ManifestEntry(version *Version, entry int32) int32 {
	switch link := version.State.entries[entry].link; {
	case !version.Shared:
		return link
	case link != NoEntry:
		return inv.fromBase[link]
	default:
		return inv.digests.find(&inv.Manifest, version.State.Entry(entry).Digest)
	}
}

// DigestsAreDistinct proves quickly, for most manifests, that no digest occurs twice in any letter case.
// False means only that it is not proved.
func (inv *Inventory) DigestsAreDistinct() bool {
	for entry := range inv.Manifest.Entries() {
		if hasCapitals(entry.Digest) {
			return false
		}
	}
	return !inv.digests.hasRepeats
}

// link connects each digest in a state to its manifest entry. For shared blocks,
// that costs one look-up for each manifest entry, and not one for each use of it.
func (inv *Inventory) link() {
	inv.digests = indexDigests(&inv.Manifest)
	for _, version := range inv.Versions {
		if state := &version.State; !version.Shared {
			for i, s := range state.entries {
				state.entries[i].link = inv.digests.find(&inv.Manifest, state.textOf(s))
			}
		} else if base := &inv.Base.Manifest; inv.fromBase == nil {
			inv.fromBase = make([]int32, len(base.entries))
			for i, s := range base.entries {
				inv.fromBase[i] = inv.digests.find(&inv.Manifest, base.textOf(s))
			}
		}
	}
	if inv.fromBase == nil {
		inv.digests.slots = nil // only shared blocks need more look-ups
	}
}

// digestIndex is a hash table of a manifest's digests. It takes a fifth of the memory of a Go map.
type digestIndex struct {
	slots      []int32 // an entry's index plus one, or zero; nil if the manifest is searched from its start
	hasRepeats bool
}

var hashSeed = maphash.MakeSeed()

func indexDigests(m *PathMap) (x digestIndex) {
	const fewEntries = 12
	if count := len(m.entries); count > fewEntries {
		x.slots = make([]int32, 1<<bits.Len(uint(count+count/2)))
	}
	for i, s := range m.entries {
		if x.slots == nil {
			x.hasRepeats = x.hasRepeats || x.find(m, m.textOf(s)) != int32(i)
		} else if slot := x.slotOf(m, m.textOf(s)); *slot == 0 {
			*slot = int32(i + 1)
		} else {
			x.hasRepeats = true
		}
	}
	return x
}

// find returns the first entry with a digest, or NoEntry.
func (x *digestIndex) find(m *PathMap, value string) int32 {
	if x.slots != nil {
		return *x.slotOf(m, value) - 1
	}
	for i, s := range m.entries {
		if m.textOf(s) == value {
			return int32(i)
		}
	}
	return NoEntry
}

// slotOf returns the slot that has a digest, or the empty slot where it belongs.
func (x *digestIndex) slotOf(m *PathMap, value string) *int32 {
	for at := maphash.String(hashSeed, value); ; at++ {
		slot := &x.slots[at&uint64(len(x.slots)-1)]
		if *slot == 0 || m.textOf(m.entries[*slot-1]) == value {
			return slot
		}
	}
}
