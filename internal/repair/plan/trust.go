package plan

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// inventory is an inventory that matches a sidecar.
type inventory struct {
	*proven
	// Inventory's Algorithm hides that of the source, which is only for copying the file.
	*ocfl.Inventory
	head   ocfl.VersionName
	record *history.Record
}

// asInventory returns nil unless the proven bytes are an inventory that a repair can rely on.
func asInventory(p *proven) *inventory {
	if p == nil {
		return nil
	}
	parsed := parseInventory(p.document)
	record := recordOf(parsed)
	if record == nil || !parsed.Algorithm.IsHash() || parsed.ContentName() == "" {
		return nil
	}
	return &inventory{proven: p, Inventory: parsed, head: parsed.Latest(), record: record}
}

func parseInventory(d *document) *ocfl.Inventory {
	if d == nil {
		return &ocfl.Inventory{}
	}
	return ocfl.ParseInventory(ocfl.Document{}, d.data, nil)
}

func recordOf(inv *ocfl.Inventory) *history.Record {
	return history.Of(&ocfl.Object{ID: inv.ObjectID(), Inventory: inv, Current: inv})
}

// asInventoryOf is asInventory for the inventory of one version.
func asInventoryOf(version ocfl.VersionName, p *proven) *inventory {
	if inv := asInventory(p); inv != nil && inv.head == version {
		return inv
	}
	return nil
}

// continues reports whether an inventory has all the versions of an earlier one, unchanged.
func (inv *inventory) continues(earlier *history.Record) bool {
	return inv.record.ID == earlier.ID && !history.Compare(earlier, inv.record).Contradicts()
}

// objectCopy is an object in one copy of the store.
type objectCopy struct {
	Copy
	root *pair
	// versions are the version directories, in order. last is the last of them, or "".
	versions []ocfl.VersionName
	last     ocfl.VersionName
	lastPair *pair
	// own is the current inventory as far as this copy alone proves it, or nil.
	own *inventory
}

func readObject(c Copy) *objectCopy {
	o := &objectCopy{Copy: c, root: c.readPair(ocfl.InventoryName, ocfl.MaxInventorySize), lastPair: &pair{}}
	entries, _ := c.list("") // a failure has made the root pair unread
	for _, entry := range entries {
		if name := ocfl.VersionName(entry.Name); name.Valid() && entry.Kind == store.Directory {
			o.versions = append(o.versions, name)
		}
	}
	slices.SortFunc(o.versions, ocfl.CompareVersionNames)
	if len(o.versions) > 0 {
		last := o.versions[len(o.versions)-1]
		o.lastPair, o.last = o.pairOf(last), last
	}
	o.own = o.findOwnInventory()
	return o
}

// pairOf reads the inventory in a version directory.
func (o *objectCopy) pairOf(version ocfl.VersionName) *pair {
	if version == o.last {
		return o.lastPair
	}
	return o.readPair(slash.Join(string(version), ocfl.InventoryName), ocfl.MaxInventorySize)
}

// inventoryOf returns the inventory whose head is that version, or nil.
func (o *objectCopy) inventoryOf(version ocfl.VersionName) *inventory {
	if o.own != nil && o.own.head == version {
		return o.own
	}
	return asInventoryOf(version, o.pairOf(version).proven())
}

// findOwnInventory prefers the root inventory. Otherwise it takes the copy in the last version directory, unless
// that would hide the loss of a later version.
func (o *objectCopy) findOwnInventory() *inventory {
	if root := o.root.proven(); root != nil {
		return asInventory(root)
	}
	if o.last == "" || o.root.unread || o.rootNamesVersionAfter(o.last) {
		return nil
	}
	if inv := asInventoryOf(o.last, o.root.provenWith([]*pair{o.lastPair})); inv != nil {
		return inv
	}
	inv := asInventoryOf(o.last, o.lastPair.proven())
	// With the root sidecar of an earlier version, the last version may never have been committed.
	if inv == nil || o.mayHaveLostVersions(inv, o.last) || !o.followsEarlierVersion(inv) {
		return nil
	}
	return inv
}

// followsEarlierVersion compares the last version's inventory with the latest proven one before it.
func (o *objectCopy) followsEarlierVersion(inv *inventory) bool {
	for _, version := range slices.Backward(o.versions[:len(o.versions)-1]) {
		if earlier := o.inventoryOf(version); earlier != nil {
			return inv.continues(earlier.record)
		}
	}
	return true
}

// mayHaveLostVersions reports whether the damaged root inventory or its sidecar may be that of a version after the
// head of inv. Restoring inv would then hide the loss. The sidecar of one of the given versions raises no doubt.
func (o *objectCopy) mayHaveLostVersions(inv *inventory, versions ...ocfl.VersionName) bool {
	if o.rootNamesVersionAfter(inv.head) {
		return true
	}
	if !o.rootStatesDigest() || o.rootNamesHead(inv.head) {
		return false
	}
	var known []*sidecar
	for _, version := range versions {
		known = append(known, o.pairOf(version).sidecars...)
	}
	isUnexplained := func(root *sidecar) bool {
		isVersions := func(s *sidecar) bool { return resembles(root.states, s.states) }
		return strings.Trim(root.states, "0") != "" && !slices.ContainsFunc(known, isVersions) &&
			!resembles(root.states, root.algorithm.Hex(inv.data))
	}
	return slices.ContainsFunc(o.root.sidecars, isUnexplained)
}

// resembles reports whether one digest is the other with at most some digits damaged.
func resembles(a, b string) bool {
	same := 0
	for i := range min(len(a), len(b)) {
		if a[i] == b[i] {
			same++
		}
	}
	return same > len(a)*3/4
}

func (o *objectCopy) rootStatesDigest() bool {
	return slices.ContainsFunc(o.root.sidecars, func(s *sidecar) bool { return s.states != "" })
}

// rootNamesVersionAfter also works on a root inventory that is no longer JSON, and so does rootNamesHead.
func (o *objectCopy) rootNamesVersionAfter(version ocfl.VersionName) bool {
	if latest := parseInventory(o.root.file).Latest(); latest != "" {
		return latest.Compare(version) > 0
	}
	return o.root.file != nil && bytes.Contains(o.root.file.data, []byte(`"`+version.Next()+`"`))
}

var headKey = regexp.MustCompile(`"head"\s*:\s*"(v[0-9]+)"`)

func (o *objectCopy) rootNamesHead(version ocfl.VersionName) bool {
	if o.root.file == nil {
		return false
	}
	match := headKey.FindSubmatch(o.root.file.data)
	return match != nil && string(match[1]) == string(version)
}

// inventoryFromReplicas returns a replica's inventory for an object that cannot prove its own, or nil.
func (p *objectPlanner) inventoryFromReplicas() *inventory {
	here := p.here
	if here.root.unread || here.root.proven() != nil {
		return nil
	}
	// The root sidecar says exactly which inventory is wanted, even if its version directory is lost too.
	for _, replica := range p.replicaObjects() {
		if inv := asInventory(here.root.provenWith([]*pair{replica.root})); inv != nil {
			return inv
		}
		for _, version := range slices.Backward(replica.versions) {
			if !here.rootStatesDigest() || here.last != "" && version.Compare(here.last) < 0 {
				break
			}
			if inv := asInventory(prove(replica.pairOf(version).file, here.root.sidecars)); inv != nil {
				return inv
			}
		}
	}
	if here.last == "" {
		return nil
	}
	var chosen *inventory
	for _, replica := range p.replicaObjects() {
		inv := replica.inventoryOf(here.last)
		switch {
		case inv == nil || here.mayHaveLostVersions(inv, here.versions...):
		case prove(inv.document, here.lastPair.sidecars) != nil:
			return inv
		case chosen != nil && !inv.continues(chosen.record):
			return nil // the replicas disagree, and nothing here says which is right
		default:
			chosen = inv
		}
	}
	if chosen == nil || here.twoCopiesRefute(chosen) || p.contradicts(chosen, "") {
		return nil
	}
	return chosen
}

// twoCopiesRefute reports whether the root's and the head's files agree with each other against an inventory.
// Damage does not do that, so the object probably has another history.
func (o *objectCopy) twoCopiesRefute(inv *inventory) bool {
	for _, a := range o.root.sidecars {
		agrees := func(b *sidecar) bool { return a.states != "" && a.states == b.states }
		if slices.ContainsFunc(o.lastPair.sidecars, agrees) && !a.matches(inv.data) {
			return true
		}
	}
	if o.root.file == nil || o.lastPair.file == nil || !bytes.Equal(o.root.file.data, o.lastPair.file.data) {
		return false
	}
	record := recordOf(parseInventory(o.root.file))
	return record != nil && !inv.continues(record)
}

// sameContent compares two inventories in different algorithms, through the files here that the first one verifies.
// Their histories alone cannot show whether they mean the same bytes.
func (p *objectPlanner) sameContent(known, other *inventory) bool {
	if known.Algorithm == other.Algorithm {
		return true
	}
	return !slices.ContainsFunc(contentOf(other), func(file listedFile) bool {
		node, _ := p.Tree.Top.Find(file.path)
		listed, isListed := known.Manifest.Find(file.path)
		return node.IsFile() && isListed && p.digestOf(node, file.algorithm) != file.digest &&
			p.digestOf(node, known.Algorithm) == ocfl.LowerDigest(known.Manifest.DigestOf(listed))
	})
}

// contradicts reports whether a version directory after the trusted one disagrees with a replica's inventory.
// A directory without a proven inventory must hold only files that the replica's inventory lists.
func (p *objectPlanner) contradicts(inv *inventory, trusted ocfl.VersionName) bool {
	for _, version := range slices.Backward(p.here.versions) {
		if trusted != "" && version.Compare(trusted) <= 0 {
			break
		}
		if own := p.here.inventoryOf(version); own != nil {
			return !inv.continues(own.record) || !p.sameContent(own, inv)
		}
		if inv.Version(version) == nil {
			return true
		}
		for node := range p.Tree.Top.Child(string(version)).Child(inv.ContentName()).Descendants() {
			listed, isListed := inv.Manifest.Find(node.Path)
			switch {
			case node.IsDir() && !node.Unread, !isListed && IsJunk(node.Path):
			case isListed && node.IsFile() && node.HasInfo() && node.Size() == 0: // it was emptied
			case !isListed, p.digestOf(node, inv.Algorithm) != ocfl.LowerDigest(inv.Manifest.DigestOf(listed)):
				return true
			}
		}
	}
	return false
}
