package plan

import (
	"bytes"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/edit"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// acceptLaterVersions makes a replica's inventory the trusted one, if the user named the object and that replica has
// more of the same history. It returns that replica, or nil. An object that is lost altogether has no history here.
func (p *objectPlanner) acceptLaterVersions() *objectCopy {
	if !p.Named || p.here.root.unread || p.trusted == nil && p.here.root.proven() != nil {
		return nil
	}
	var donor *objectCopy
	for _, replica := range p.replicaObjects() {
		if replica.own != nil && (donor == nil || replica.own.head.Compare(donor.own.head) > 0) {
			donor = replica
		}
	}
	if donor == nil || p.trusted != nil && donor.own.head.Compare(p.trusted.head) <= 0 {
		return nil
	}
	if obstacle := p.obstacleTo(donor); obstacle != "" {
		p.note("", "the versions up to %s are not restored from %s, because %s",
			donor.own.head, donor.Show(""), obstacle)
		return nil
	}
	p.trusted, p.growing = donor.own, true
	return donor
}

// obstacleTo says why the object cannot become what it is in a replica, or returns "".
func (p *objectPlanner) obstacleTo(donor *objectCopy) string {
	const otherHistory = " has another history, and fix never chooses between two histories"
	inv := donor.own
	for _, replica := range p.replicaObjects() {
		if replica.own != nil && !inv.continues(replica.own.record) {
			return replica.Show("") + otherHistory
		}
	}
	var head ocfl.VersionName
	if p.trusted != nil {
		head = p.trusted.head
	}
	switch {
	case p.trusted != nil && (!inv.continues(p.trusted.record) || !p.sameContent(p.trusted, inv)),
		p.trusted == nil && p.here.twoCopiesRefute(inv), p.contradicts(inv, head):
		return "that copy" + otherHistory
	case p.trusted == nil && p.here.mayHaveLostVersions(inv, p.here.versions...):
		return "the root inventory or its sidecar suggests that the object had a still later version"
	case p.hasOtherMutableHead(donor):
		return "the object has a mutable head here, which later versions would make invalid"
	case soundSidecar(sidecarsOf(p.replicaPairs(inv.head)), ocfl.InventoryName, inv.data, inv.Algorithm) == nil:
		return "no copy has a sound sidecar for the inventory"
	}
	if obstacle := p.missingSource(inv, head); obstacle != "" {
		return obstacle
	}
	return p.findUnlistedFiles(donor)
}

func (p *objectPlanner) hasOtherMutableHead(donor *objectCopy) bool {
	file := p.mutableInventory()
	if file == "" {
		return false
	}
	here := p.readPair(file, ocfl.MaxInventorySize)
	if here.file == nil {
		return here.unread
	}
	there := donor.readPair(file, ocfl.MaxInventorySize)
	return there.file == nil || !bytes.Equal(here.file.data, there.file.data)
}

// missingSource names a file of the versions after head that cannot be restored. Without that file, the new versions
// would make a valid object invalid.
func (p *objectPlanner) missingSource(inv *inventory, head ocfl.VersionName) string {
	files := contentOf(inv)
	if len(files) < inv.Manifest.NumPaths() {
		return "its inventory lists a file outside the content directories, or with a malformed digest"
	}
	x := p.indexSources(files, nil, nil)
	for _, file := range files {
		if head != "" && ocfl.VersionName(versionDirOf(file.path)).Compare(head) <= 0 || !p.isDamaged(file) {
			continue
		}
		if _, possible := p.actionAt(file.path); !possible || !p.wanted(file.code, file.path) {
			return file.path + " cannot be written"
		}
		if p.findSource(file, nil, x) == nil {
			return "no copy has an intact " + file.path
		}
	}
	return ""
}

const propertiesFile = ocfl.ExtensionsName + "/" + dans.VersionProperties + "/" + dans.VersionPropertiesFile

type unlistedFile struct {
	path string
	source
}

// findUnlistedFiles hashes the logs and extension files that only the donor has. No inventory lists those, so a later
// run would not miss them. That is why one that cannot be read is an obstacle, which it returns.
func (p *objectPlanner) findUnlistedFiles(donor *objectCopy) (obstacle string) {
	for _, dir := range []string{ocfl.ExtensionsName, ocfl.LogsName} {
		entries, err := donor.walk(dir)
		if err != nil {
			return donor.Show(dir) + " cannot be listed"
		}
		for _, entry := range entries {
			here, hidden := p.Tree.Top.Find(entry.Name)
			isJunk := IsJunk(entry.Name) && versionDirOf(entry.Name) == ""
			if here != nil || hidden || entry.Kind != store.Regular || isJunk {
				continue
			}
			sum := hash(donor.opener(entry.Name), digest.SHA256)
			if sum == "" {
				return donor.Show(entry.Name) + " cannot be read"
			}
			p.unlisted = append(p.unlisted, unlistedFile{entry.Name, donor.source(entry.Name, digest.SHA256, sum)})
		}
	}
	return ""
}

func (p *objectPlanner) copyUnlistedFiles(donor *objectCopy) {
	properties := p.laterProperties(donor)
	for _, file := range p.unlisted {
		if !slices.Contains(properties, file.path) {
			p.put(file.path, file.source, "", "")
		}
	}
}

// laterProperties takes the donor's version properties, if they only add entries to those that are here.
// It returns the paths that must not be copied in any other way.
func (p *objectPlanner) laterProperties(donor *objectCopy) []string {
	here := p.readPair(propertiesFile, ocfl.MaxDocumentSize)
	there := donor.readPair(propertiesFile, ocfl.MaxDocumentSize)
	later := there.proven()
	if here.isAbsent() && later == nil || here.unread {
		return nil
	}
	if later != nil && (here.file == nil || edit.Extends(later.data, here.file.data)) {
		p.restorePair(here, later, digest.Unknown, func() []*pair { return []*pair{there} })
	} else if !there.isAbsent() {
		p.note("", "%s is not copied, because it is damaged or differs from the one here in more than new versions",
			donor.Show(propertiesFile))
	}
	return here.paths()
}
