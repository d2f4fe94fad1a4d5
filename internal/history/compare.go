package history

import (
	"cmp"
	"encoding/hex"
	"slices"
)

// Difference says how an observed history differs from a known one.
type Difference struct {
	// Changed has the known versions that are now different.
	Changed []Change
	// Lost has the names of the known versions that are no longer there, and Added those of the new ones.
	Lost, Added []string
	// Unproven is true if the digest algorithm has changed, and the content of some known version could not be
	// compared. See [Record.Rehash].
	Unproven bool
}

// Change says how one version differs.
type Change struct {
	// Version is its known name.
	Version string
	Parts   Parts

	index int
	// contentDelta is the observed contentSums minus the known ones.
	contentDelta contentSums
	observed     Version
}

// Parts is a set of the parts of a version.
type Parts uint

// The parts that can differ.
const (
	ObjectID Parts = 1 << iota
	Name
	Created
	Message
	User
	LogicalPaths
	Content
	ContentPaths
	// MetadataOrPaths stands for Created, Message, User, LogicalPaths or ContentPaths, where the known record does not
	// tell them apart.
	MetadataOrPaths
	Algorithm
	// Inventory is given only if no other part differs.
	Inventory
)

// Contradicts reports whether the observed history is no continuation of the known one.
func (d Difference) Contradicts() bool { return len(d.Changed) > 0 || len(d.Lost) > 0 }

// Key identifies the changed versions and what they now are. A further change of them gives another key.
func (d Difference) Key() string {
	var h hasher
	for i := range d.Changed {
		now := &d.Changed[i].observed
		h.add(d.Changed[i].Version)
		h.text = slices.Concat(h.text, now.Shape[:], now.State[:], now.Inventory[:])
	}
	sum := h.sum()
	return hex.EncodeToString(sum[:])
}

// Compare returns no difference if either record is nil, or if an early-draft object was migrated to OCFL 1.x.
func Compare(known, observed *Record) Difference {
	if known == nil || observed == nil || isMigration(known, observed) {
		return Difference{}
	}
	return compare(expected(known, observed), observed)
}

func isMigration(known, observed *Record) bool {
	return known.ID == observed.ID && known.IsDraft() && !observed.IsDraft()
}

// expected leaves out the tentative versions once the rewrite before them is undone.
func expected(known, observed *Record) *Record {
	if known.Tentative == 0 {
		return known
	}
	if d := compare(known.Confirmed(), observed); len(d.Changed) == 0 && !d.Unproven {
		return known.Confirmed()
	}
	return known
}

func compare(known, observed *Record) (d Difference) {
	common := min(len(known.Versions), len(observed.Versions))
	// It takes a new version to change the algorithm.
	headRehashed := common > 0 && len(known.Versions) == len(observed.Versions) &&
		known.Versions[common-1].Algorithm != observed.Versions[common-1].Algorithm
	for i := range common {
		was, now := &known.Versions[i], &observed.Versions[i]
		change := compareVersions(was, now, headRehashed)
		if known.ID != observed.ID {
			change.Parts = ObjectID
		}
		if change.Parts != 0 {
			change.Version, change.index, change.observed = was.Name, i, *now
			d.Changed = append(d.Changed, change)
		}
		_, comparable := now.stateIn(was.Algorithm)
		d.Unproven = d.Unproven || !comparable
	}
	d.Lost, d.Added = names(known.Versions[common:]), names(observed.Versions[common:])
	return d
}

func names(versions []Version) (all []string) {
	for i := range versions {
		all = append(all, versions[i].Name)
	}
	return all
}

// stateIn returns the version's state in the algorithm of the known version.
func (v *Version) stateIn(algorithm string) (_ state, found bool) {
	if v.Algorithm == algorithm {
		return state{v.State, v.details.content}, true
	}
	return v.rehashed, v.rehashed != state{}
}

func compareVersions(was, now *Version, headRehashed bool) (c Change) {
	if was.Name != now.Name {
		c.Parts |= Name
	}
	if was.Shape != now.Shape {
		c.Parts |= shapeParts(was.details, now.details)
	}
	current, comparable := now.stateIn(was.Algorithm)
	if comparable && current.hash != was.State && c.Parts&LogicalPaths == 0 {
		c.Parts |= Content
		if was.details != (details{}) {
			sums := was.details.content
			c.contentDelta = contentSums{current.sums.plain - sums.plain, current.sums.weighted - sums.weighted}
		}
	}
	hadInventory, hasInventory := was.Inventory != Hash{}, now.Inventory != Hash{}
	switch {
	case c.Parts != 0:
	case headRehashed && (!hadInventory || was.Inventory != now.Inventory):
		c.Parts = Algorithm
	case hadInventory && hasInventory && was.Inventory != now.Inventory:
		c.Parts = Inventory
	case hadInventory && !hasInventory && !now.inventoryDamaged && !comparable:
		c.Parts = Inventory // nothing else could tie the version to its content
	}
	return c
}

func shapeParts(was, now details) (parts Parts) {
	if was == (details{}) {
		return MetadataOrPaths
	}
	for part, differs := range map[Parts]bool{
		Created: was.created != now.created, Message: was.message != now.message, User: was.user != now.user,
		LogicalPaths: was.logicalPaths != now.logicalPaths,
	} {
		if differs {
			parts |= part
		}
	}
	return cmp.Or(parts, ContentPaths)
}

// Remember returns the record that later states are compared with, once observed was seen. Known may be nil.
//
// A contradiction never replaces what is known. Nor does a hash that could not be computed this time.
func Remember(known, observed *Record) *Record {
	if known == nil || isMigration(known, observed) {
		return observed
	}
	if known.Tentative == 0 && known.ID == observed.ID && slices.Equal(known.Versions, observed.Versions) {
		return known // as on most nights
	}
	known = expected(known, observed)
	if d := compare(known, observed); d.Contradicts() {
		added := observed.Versions[len(observed.Versions)-len(d.Added):]
		tentative := max(known.Tentative, unprovenAfter(known, d.Changed))
		return &Record{known.ID, slices.Concat(known.Versions, added), tentative + len(added)}
	}
	next := &Record{ID: observed.ID, Versions: slices.Clone(observed.Versions)}
	if known.Tentative > 0 {
		next.Tentative = known.Tentative + len(observed.Versions) - len(known.Versions)
	}
	for i := range known.Versions {
		was, now := &known.Versions[i], &next.Versions[i]
		now.Inventory = cmp.Or(now.Inventory, was.Inventory)
		if _, comparable := now.stateIn(was.Algorithm); !comparable {
			now.Algorithm, now.State, now.details = was.Algorithm, was.State, was.details
		}
	}
	return next
}

// unprovenAfter counts the last versions that came with a new algorithm, while a version that now proves to be changed
// could not be compared.
func unprovenAfter(known *Record, changed []Change) (count int) {
	if len(changed) == 0 {
		return 0
	}
	at := changed[0].index
	for _, later := range slices.Backward(known.Versions[at+1:]) {
		if later.Algorithm == known.Versions[at].Algorithm {
			break
		}
		count++
	}
	return count
}
