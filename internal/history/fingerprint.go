package history

import (
	"crypto/sha256"
	"hash/crc32"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/grammar"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/pack"
)

// Of returns an object's record, or nil if it has no current inventory to trust.
func Of(o *ocfl.Object) *Record {
	if o.Draft != nil {
		return ofDraft(o)
	}
	inv := o.Current
	if inv.ObjectID() == "" || inv.Latest() == "" || !inv.Manifest.WellTyped() || !matchesSidecar(o) {
		return nil
	}
	record := &Record{ID: o.ID, Versions: make([]Version, len(inv.Versions))}
	h, algorithm := newHasher(inv), strings.Clone(inv.DigestAlgorithm.Text)
	for i := range inv.Versions {
		version, v := &inv.Versions[i], &record.Versions[i]
		if !version.State.WellTyped() {
			return nil
		}
		v.Name, v.Algorithm = strings.Clone(string(version.Name)), algorithm
		v.Shape, v.details = h.shape(version)
		s := h.state(version, version.State.DigestOf)
		v.State, v.details.content = s.hash, s.sums
		// A damaged inventory gives no hash, so that restoring it is no rewrite.
		if dir := o.VersionDir(version.Name); dir != nil && dir.SidecarCheck.Matches() {
			h.add(ocfl.LowerDigest(dir.SidecarCheck.Sidecar.Digest))
			v.Inventory = h.sum()
		} else {
			v.inventoryDamaged = dir != nil && !dir.Inventory.Missing()
		}
	}
	return record
}

// matchesSidecar trusts the head's copy of a damaged root inventory only if the root's sidecar is that of the copy.
// This shows that the version was committed.
func matchesSidecar(o *ocfl.Object) bool {
	if o.Current == o.Inventory {
		return !o.SidecarCheck.Mismatches()
	}
	return o.Head.SidecarCheck.Sidecar.SameDigest(o.RootSidecar())
}

// hasher computes the hashes of an inventory's versions.
type hasher struct {
	inv *ocfl.Inventory
	// firstPaths has, for each manifest entry, the content path that was stored first.
	// A later version may add a copy, but cannot change that path.
	firstPaths []string
	text       []byte
}

func newHasher(inv *ocfl.Inventory) hasher {
	firstPaths := make([]string, inv.Manifest.NumEntries())
	for path := range inv.Manifest.Paths() {
		if first := &firstPaths[path.Entry]; *first == "" || storedEarlier(path.Text, *first) {
			*first = path.Text
		}
	}
	return hasher{inv: inv, firstPaths: firstPaths, text: make([]byte, 0, 512)}
}

func storedEarlier(a, b string) bool {
	if lengthA, lengthB := strings.IndexByte(a, '/'), strings.IndexByte(b, '/'); lengthA != lengthB {
		return lengthA < lengthB // v9 before v10
	}
	return a < b
}

// add appends fields to the text, and returns what it appended.
func (h *hasher) add(fields ...string) []byte {
	start := len(h.text)
	for _, field := range fields {
		h.text = pack.AppendText(h.text, field)
	}
	return h.text[start:]
}

// sum returns the hash of the text, and empties it.
func (h *hasher) sum() Hash {
	sum := sha256.Sum256(h.text)
	h.text = h.text[:0]
	return Hash(sum[:len(Hash{})])
}

func (h *hasher) contentPath(version *ocfl.Version, logical ocfl.Path) string {
	if entry := h.inv.ManifestEntry(version, logical.Entry); entry != ocfl.NoEntry {
		return h.firstPaths[entry]
	}
	return ""
}

var crcTable = crc32.MakeTable(crc32.Castagnoli)

func (h *hasher) shape(version *ocfl.Version) (Hash, details) {
	// Clients write the date of an earlier version again in their own way.
	if moment, valid := grammar.ParseTimestamp(version.Created.Text); valid {
		h.text = moment.AppendFormat(h.text, time.RFC3339)
	} else {
		h.add(version.Created.Text)
	}
	d := details{created: crc32.Checksum(h.text, crcTable)}
	d.message = crc32.Checksum(h.add(version.Message.Text), crcTable)
	d.user = crc32.Checksum(h.add(version.UserName.Text, version.UserAddress.Text), crcTable)
	for path := range version.State.Sorted() {
		d.logicalPaths = crc32.Update(d.logicalPaths, crcTable, h.add(path.Text))
		h.add(h.contentPath(version, path))
	}
	return h.sum(), d
}

func (h *hasher) state(version *ocfl.Version, digestOf func(ocfl.Path) string) (s state) {
	weight := uint32(0)
	for path := range version.State.Sorted() {
		h.add(path.Text)
		number := crc32.Checksum(h.add(ocfl.LowerDigest(digestOf(path))), crcTable)
		weight++
		s.sums.plain += number
		s.sums.weighted += weight * number
	}
	s.hash = h.sum()
	return s
}
