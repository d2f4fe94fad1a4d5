package shard

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/suite"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// rootPart is one shard's part of the index of a root's objects.
type rootPart struct {
	Rank      []byte `json:"rank"`
	Shown     string `json:"path"`
	Anchor    string `json:"anchor,omitempty"`
	HasLayout bool   `json:"hasLayout,omitempty"`
	TopLevel  string `json:"topLevel,omitempty"`
	Nested    string `json:"nested,omitempty"`
	// Start is the index of the start that the root lies in. With replicas, it is also that of the copy.
	Start int `json:"start,omitempty"`
	// Placed holds the shortHash of each id that is where the layout puts it. Eight bytes for each let a merge
	// hold many millions.
	Placed []byte           `json:"placed,omitempty"`
	Others []unplacedObject `json:"others,omitempty"`
	// Extract is for the findings that the checks across the objects may give.
	policy.Extract
}

// unplacedObject is an object that is not where the layout puts it, or whose root has no known layout.
type unplacedObject struct {
	ID       string `json:"id"`
	Location string `json:"at"`
	// LayoutPath is where the layout puts its id.
	LayoutPath string `json:"home,omitempty"`
	Valid      bool   `json:"valid,omitempty"`
}

func shortHash(hash ocfl.IDHash) uint64 { return binary.BigEndian.Uint64(hash[:]) }

// DeferRoot leaves the checks across a root's objects to the merge.
func (r *recorder) DeferRoot(o *engine.Outcome) {
	objects := o.Root.Objects
	layout := objects.Root.Layout
	part := rootPart{
		Rank: rankOf(o), Start: o.Start.Index, Shown: objects.Shown, Anchor: objects.Anchor, HasLayout: layout != nil,
		TopLevel: objects.TopLevel, Nested: objects.Nested, Placed: packPlaced(objects),
	}
	// If every id had a duplicate, the checks would give every finding that they can give in the merge.
	worst := *objects
	worst.Others = slices.Clone(objects.Others)
	for _, object := range objects.Others {
		other := unplacedObject{ID: object.ID, Location: object.Location, Valid: objects.Passed(object)}
		if layout != nil {
			other.LayoutPath, _ = layout.Path(object.ID) // if an id has no path, no duplicate can be there
		}
		part.Others = append(part.Others, other)
		worst.Others = append(worst.Others, ocfl.ObjectRef{ID: object.ID})
	}
	part.Extract = r.run.Policy.Extract(worst.Check(r.run.Checks))
	r.state.Roots = append(r.state.Roots, part)
}

func packPlaced(objects *engine.RootObjects) (packed []byte) {
	var hashes []uint64
	for hash := range objects.PlacedIDs() {
		hashes = append(hashes, shortHash(hash))
	}
	slices.Sort(hashes) // the map's order is random
	for _, hash := range hashes {
		packed = binary.BigEndian.AppendUint64(packed, hash)
	}
	return packed
}

// checkRoots runs the checks across each root's objects, which no shard could, and adds their findings to the spool.
func (m *merge) checkRoots() error {
	roots := map[string][]rootPart{}
	for _, s := range m.shards {
		for _, part := range s.Roots {
			roots[string(part.Rank)] = append(roots[string(part.Rank)], part)
		}
	}
	checks := suite.Of(catalog.Checks)
	var groups []findingGroup
	duplicates, allDuplicates := map[int]int{}, 0
	for _, rank := range slices.Sorted(maps.Keys(roots)) {
		objects, extracts := joinParts(roots[rank])
		batch, start := objects.Check(checks), roots[rank][0].Start
		count := countDuplicateIDs(batch)
		duplicates[start], allDuplicates = duplicates[start]+count, allDuplicates+count

		result := m.apply(batch, extracts...)
		invalid := objects.NewlyInvalid(result)
		m.Suppressed += result.Suppressed
		m.InvalidObjects += invalid
		if 0 <= start && start < len(m.Copies) {
			m.Copies[start].InvalidObjects += invalid
		}
		for _, finding := range result.Findings {
			if err := m.spool.add(finding); err != nil {
				return err
			}
		}
		groups = append(groups, findingGroup{[]byte(rank), len(result.Findings)})
	}
	raiseDuplicateIDs(m.Ledger, allDuplicates)
	for i, c := range m.Copies {
		raiseDuplicateIDs(c.Ledger, duplicates[i])
	}
	return m.spool.index(groups, len(m.shards))
}

func countDuplicateIDs(batch *policy.Batch) int {
	ids := map[string]bool{}
	for _, fault := range batch.Faults {
		if fault.Object != nil { // only a duplicate id is a fault of one object here
			ids[fault.Object.ID] = true
		}
	}
	return len(ids)
}

// raiseDuplicateIDs corrects a sum over ledgers, each of which knows only the duplicates within its own shard.
func raiseDuplicateIDs(l *report.Ledger, found int) {
	if l != nil {
		l.DuplicateIDs = max(l.DuplicateIDs, found)
	}
}

func joinParts(parts []rootPart) (objects *engine.RootObjects, extracts []policy.Extract) {
	objects = &engine.RootObjects{Shown: parts[0].Shown, Anchor: parts[0].Anchor}
	objects.Root = &ocfl.Root{}
	placed := placedDuplicates(parts)
	if parts[0].HasLayout {
		objects.Root.Layout = placed
	}
	for id, location := range placed {
		objects.Add(ocfl.ObjectRef{ID: id, Location: location}, true)
	}
	for _, part := range parts {
		for _, location := range []string{part.TopLevel, part.Nested} {
			if location != "" {
				objects.Add(ocfl.ObjectRef{Location: location}, false)
			}
		}
		for _, object := range part.Others {
			objects.Count(ocfl.ObjectRef{ID: object.ID, Location: object.Location}, false, object.Valid)
		}
		extracts = append(extracts, part.Extract)
	}
	return objects, extracts
}

// placedDuplicates returns the objects that are where the layout puts them, and share their id with one that is not.
// The other placed objects cannot have a finding.
func placedDuplicates(parts []rootPart) knownPaths {
	unplaced := map[uint64]unplacedObject{}
	for _, part := range parts {
		for _, object := range part.Others {
			unplaced[shortHash(ocfl.HashID(object.ID))] = object
		}
	}
	paths := knownPaths{}
	for _, part := range parts {
		for hashes := part.Placed; len(hashes) >= 8; hashes = hashes[8:] {
			if duplicate, found := unplaced[binary.BigEndian.Uint64(hashes)]; found {
				paths[duplicate.ID] = duplicate.LayoutPath
			}
		}
	}
	return paths
}

// knownPaths replaces a root's layout in the merge. It maps ids to the paths that the shards computed for them.
type knownPaths map[string]string

func (p knownPaths) Path(id string) (string, error) { return p[id], nil }
