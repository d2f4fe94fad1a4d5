package plan

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// objectPlanner plans the repair of an object of OCFL 1.x.
type objectPlanner struct {
	*contentPlanner
	here   *objectCopy
	others []*objectCopy
	// trusted is the inventory that the object will have.
	trusted *inventory
	// growing is true if the object gets versions from a replica.
	growing bool
	// unlisted has, in order, the replica's logs and extension files that come with those versions.
	unlisted []unlistedFile
}

func (p *planner) object() {
	o := &objectPlanner{contentPlanner: newContentPlanner(p), here: readObject(p.Copy)}
	if o.trusted = o.here.own; o.trusted == nil {
		o.trusted = o.inventoryFromReplicas()
	}
	donor := o.acceptLaterVersions()
	if o.trusted == nil {
		o.explainDistrust()
		p.extensions()
		return
	}
	// The root inventory comes last, because clients take it as the sign that all the rest is there.
	o.objectDeclaration()
	if donor != nil {
		o.copyUnlistedFiles(donor)
	} else {
		p.extensions()
	}
	files := contentOf(o.trusted)
	for _, version := range o.trusted.Versions {
		p.known[string(version.Name)] = version.Name.Valid()
	}
	o.markListed(o.trusted)
	files = append(files, o.mutableHead()...)
	o.restoreFiles(files, o.strays())
	for _, version := range o.trusted.Versions {
		o.versionInventory(version.Name)
	}
	if o.growing || p.wanted("E060", o.here.root.paths()...) {
		o.restoreInventory(o.here.root, o.trusted)
	}
}

func (p *objectPlanner) explainDistrust() {
	why := "neither the root inventory nor the head's copy matches a sidecar; a --replica may have them"
	switch last := asInventoryOf(p.here.last, p.here.lastPair.proven()); {
	case p.here.root.unread:
		why = "the root inventory or its sidecar cannot be read"
	case p.here.root.proven() != nil:
		why = "the root inventory matches its sidecar but is not valid, and fix never edits an inventory"
	case last != nil && !p.here.followsEarlierVersion(last):
		why = "the root inventory is damaged, and the inventory in " + string(last.head) + " contradicts an earlier one"
	case last != nil:
		why = "the root inventory or its sidecar suggests another head than " + string(last.head) +
			", so a version may be lost or unfinished; if you are sure of that head, move both out of the object"
	case len(p.replicaObjects()) > 0:
		why = "the current inventory is damaged, and no replica proves that it has the same history" +
			"; to take a replica's object as it is, move this one out of the store, and run fix with --id"
	}
	for _, fault := range p.Faults {
		if slices.Contains([]string{"E003", "E007", "E058", "E060", "E061", "E063", "E092"}, fault.Code) {
			p.note(fault.Path, "%s", why)
		}
	}
}

func (p *objectPlanner) replicaObjects() []*objectCopy {
	for _, replica := range p.otherCopies()[len(p.others):] {
		p.others = append(p.others, readObject(replica))
	}
	return p.others
}

// mutableInventory returns the path of the inventory of extension 0005, or "" if the object has no mutable head.
func (p *objectPlanner) mutableInventory() string {
	if head := p.Object.MutableHead; head != nil && head.Dir != nil {
		return head.Dir.Inventory.Path
	}
	return ""
}

// mutableHead repairs that inventory. If it is proven, it returns the content of the mutable head.
func (p *objectPlanner) mutableHead() []listedFile {
	file := p.mutableInventory()
	if file == "" || p.growing {
		return nil
	}
	here, others := p.readPair(file, ocfl.MaxInventorySize), p.pairsInReplicas(file, ocfl.MaxInventorySize)
	inv := asInventory(here.proven())
	if inv == nil && !here.unread {
		inv = asInventory(here.provenWith(others()))
	}
	if inv == nil {
		return nil
	}
	if slices.ContainsFunc(here.paths(), p.reported) {
		p.restorePair(here, inv.proven, inv.Algorithm, others)
	}
	dir := slash.Parent(file)
	p.known[dir] = true
	p.markListed(inv)
	return filesOf(inv, func(path string) bool { return strings.HasPrefix(path, dir+"/"+inv.ContentName()+"/") })
}
