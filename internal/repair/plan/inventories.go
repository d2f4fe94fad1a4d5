package plan

import (
	"bytes"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// replicaPairs returns the pairs in the replicas that may hold the inventory of a version.
func (p *objectPlanner) replicaPairs(version ocfl.VersionName) (pairs []*pair) {
	for _, replica := range p.replicaObjects() {
		pairs = append(pairs, replica.pairOf(version))
		if replica.own == nil || replica.own.head == version {
			pairs = append(pairs, replica.root)
		}
	}
	return pairs
}

func (p *objectPlanner) restoreInventory(here *pair, want *inventory) {
	p.restorePair(here, want.proven, want.Algorithm, func() []*pair {
		local := []*pair{p.here.root, p.here.lastPair}
		if soundSidecar(sidecarsOf(local), ocfl.InventoryName, want.data, want.Algorithm) != nil {
			return local
		}
		return p.replicaPairs(want.head)
	})
}

// versionInventory repairs the inventory in a version directory, and its sidecar.
func (p *objectPlanner) versionInventory(version ocfl.VersionName) {
	file := slash.Join(string(version), ocfl.InventoryName)
	paths, dir := (&pair{path: file}).paths(), p.Object.VersionDir(version)
	isSound := dir != nil && dir.SidecarCheck.Matches() && !slices.ContainsFunc(paths[1:], p.reported)
	isHead := version == p.trusted.head
	if !version.Valid() || isSound && !isHead {
		return
	}
	here, code := p.here.pairOf(version), "E060"
	if dir != nil && here.isAbsent() {
		code = "W010"
	}
	if here.unread || !p.growing && !p.wanted(code, paths...) {
		return
	}
	own := here.proven()
	want := asInventory(own)
	switch {
	case isHead && own != nil && !bytes.Equal(own.data, p.trusted.data):
		p.note(ocfl.InventoryName, "it and %s each match their own sidecar, so no digest says which is right", file)
		return
	case own != nil && want == nil:
		return // it is as it was written, and is not valid
	case own != nil:
	case isHead && p.mayCopyRootTo(here):
		want = p.trusted
	default:
		want = p.earlierFromReplicas(version, here)
	}
	if want != nil {
		p.restoreInventory(here, want)
		return
	}
	why := p.noSource("no replica has this inventory with the same history")
	if isHead && p.here.last != "" && p.here.last.Compare(version) > 0 {
		why = "the directory " + string(p.here.last) + " is later than the root inventory's head, and " + why
	}
	for _, path := range paths {
		p.note(path, "%s", why)
	}
}

// mayCopyRootTo is false if a later version directory casts doubt on the head. It is also false if the object never
// had inventories in its version directories, which OCFL allows.
func (p *objectPlanner) mayCopyRootTo(head *pair) bool {
	if p.here.last != "" && p.here.last.Compare(p.trusted.head) > 0 {
		return false
	}
	hasInventory := func(d *ocfl.VersionDir) bool { return !d.Inventory.Missing() }
	lostAllVersions := len(p.Object.Versions) == 0 && !p.growing
	return !head.isAbsent() || lostAllVersions || slices.ContainsFunc(p.Object.Versions, hasInventory)
}

// earlierFromReplicas returns an inventory that matches the half of the pair that is here, or the trusted history.
func (p *objectPlanner) earlierFromReplicas(version ocfl.VersionName, here *pair) *inventory {
	pairs := p.replicaPairs(version)
	if inv := asInventoryOf(version, here.provenWith(pairs)); inv != nil {
		return inv
	}
	for _, other := range pairs {
		inv := asInventoryOf(version, other.proven())
		if inv == nil || other.path == ocfl.InventoryName && here.isAbsent() {
			continue
		}
		fitsHead := version != p.trusted.head || bytes.Equal(inv.data, p.trusted.data)
		if fitsHead && p.trusted.continues(inv.record) && p.sameContent(p.trusted, inv) {
			return inv
		}
	}
	return nil
}
