package history

import (
	"crypto/sha256"
	"encoding/binary"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/grammar"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Of returns an object's record, or nil if it has no current inventory to trust.
//
// Ledgers keep these prints for good, so what goes into them must never change.
func Of(o *ocfl.Object) *Record {
	if o.Draft != nil {
		return ofDraft(o)
	}
	inv := o.Current
	if inv.ObjectID() == "" || inv.Latest() == "" || !inv.Manifest.WellTyped() || !isSealed(o) {
		return nil
	}
	record := &Record{ID: o.ID, Algorithm: strings.Clone(inv.DigestAlgorithm.Text), Versions: make([]Version, len(inv.Versions))}
	p := printer{inv: inv, homes: homes(&inv.Manifest)}
	for i := range inv.Versions {
		version := &inv.Versions[i]
		if !version.State.WellTyped() {
			return nil
		}
		dir := o.VersionDir(version.Name)
		record.Versions[i] = Version{
			Name: strings.Clone(string(version.Name)), Shape: p.shape(version), State: p.state(version), Seal: p.seal(dir),
			Damaged: dir != nil && !dir.Inventory.Missing() && !dir.SidecarCheck.Matches(),
		}
	}
	return record
}

// isSealed takes the head's copy for a damaged root inventory only if the root's
// sidecar is its own, which shows that the version was committed.
func isSealed(o *ocfl.Object) bool {
	if o.Current == o.Inventory {
		return !o.SidecarCheck.Mismatches()
	}
	return o.Head.SidecarCheck.Sidecar.SameDigest(o.RootSidecar())
}

// homes returns for each manifest entry the content path that was stored first.
// A later version may add a copy, but cannot change that one.
func homes(manifest *ocfl.PathMap) []string {
	first := make([]string, len(manifest.Entries))
	for _, path := range manifest.Paths {
		if home := &first[path.Entry]; *home == "" || storedEarlier(path.Text, *home) {
			*home = path.Text
		}
	}
	return first
}

func storedEarlier(a, b string) bool {
	if lengthA, lengthB := strings.IndexByte(a, '/'), strings.IndexByte(b, '/'); lengthA != lengthB {
		return lengthA < lengthB // v9 before v10
	}
	return a < b
}

type printer struct {
	inv   *ocfl.Inventory
	homes []string
	text  []byte
}

func (p *printer) add(field string) {
	p.text = append(binary.AppendUvarint(p.text, uint64(len(field))), field...)
}

func (p *printer) print() Print {
	sum := sha256.Sum256(p.text)
	p.text = p.text[:0]
	return Print(sum[:len(Print{})])
}

func (p *printer) shape(version *ocfl.Version) Print {
	// Clients write an earlier version's date again in their own way.
	if moment, valid := grammar.ParseTimestamp(version.Created.Text); valid {
		p.text = moment.AppendFormat(p.text, time.RFC3339)
	} else {
		p.add(version.Created.Text)
	}
	for _, field := range []jsondoc.Token{version.Message, version.UserName, version.UserAddress} {
		p.add(field.Text)
	}
	for _, path := range version.State.Sorted() {
		p.add(path.Text)
		if entry := p.inv.ManifestEntry(version, &version.State.Entries[path.Entry]); entry != ocfl.NoEntry {
			p.add(p.homes[entry])
		} else {
			p.add("")
		}
	}
	return p.print()
}

func (p *printer) state(version *ocfl.Version) Print {
	for _, path := range version.State.Sorted() {
		p.add(path.Text)
		p.add(ocfl.LowerDigest(version.State.DigestOf(path)))
	}
	return p.print()
}

// seal is unknown for a damaged inventory, so that restoring it is no rewrite.
func (p *printer) seal(dir *ocfl.VersionDir) Print {
	if dir == nil || !dir.SidecarCheck.Matches() {
		return Print{}
	}
	p.add(ocfl.LowerDigest(dir.SidecarCheck.Sidecar.Digest))
	return p.print()
}
