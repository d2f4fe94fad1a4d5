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

// rootPart is one shard's part of a root's census.
type rootPart struct {
	Rank      []byte `json:"rank"`
	Shown     string `json:"path"`
	Anchor    string `json:"anchor,omitempty"`
	HasLayout bool   `json:"hasLayout,omitempty"`
	TopLevel  string `json:"topLevel,omitempty"`
	Nested    string `json:"nested,omitempty"`
	// Placed holds the shortHash of each id that is where the layout puts it, in eight
	// bytes, so that a merge can hold many millions.
	Placed []byte  `json:"placed,omitempty"`
	Others []stray `json:"others,omitempty"`
	// Extract is for the findings that the census may give, so that a merge needs no policy of its own.
	policy.Extract
}

// stray is an object that no layout vouches for.
type stray struct {
	ID       string `json:"id"`
	Location string `json:"at"`
	// Home is where the layout puts its id.
	Home  string `json:"home,omitempty"`
	Valid bool   `json:"valid,omitempty"`
}

func shortHash(hash ocfl.IDHash) uint64 { return binary.BigEndian.Uint64(hash[:]) }

// DeferRoot leaves a root's census to the merge.
func (r *recorder) DeferRoot(o *engine.Outcome) {
	roll := &o.Root.Objects
	layout := roll.Root.Layout
	part := rootPart{
		Rank: positionOf(o).rank(), Shown: roll.Shown, Anchor: roll.Anchor, HasLayout: layout != nil,
		TopLevel: roll.TopLevel, Nested: roll.Nested, Placed: packPlaced(roll),
	}
	// A census in which each object has a twin gives every finding that the true one can.
	worst := *roll
	worst.Others = slices.Clone(roll.Others)
	for _, object := range roll.Others {
		other := stray{ID: object.ID, Location: object.Location, Valid: roll.Passed(object)}
		if layout != nil {
			other.Home, _ = layout.Path(object.ID) // an id without a place has no twin there
		}
		part.Others = append(part.Others, other)
		worst.Others = append(worst.Others, ocfl.ObjectRef{ID: object.ID})
	}
	part.Extract = r.run.Policy.Extract(worst.Check(r.run.Checks))
	r.state.Roots = append(r.state.Roots, part)
}

func packPlaced(roll *engine.RootObjects) (packed []byte) {
	var hashes []uint64
	for hash := range roll.PlacedIDs() {
		hashes = append(hashes, shortHash(hash))
	}
	slices.Sort(hashes) // equal runs give equal reports
	for _, hash := range hashes {
		packed = binary.BigEndian.AppendUint64(packed, hash)
	}
	return packed
}

// mergeCensuses runs the checks across each root's objects, which no shard could.
func mergeCensuses(shards []*shardReport, sum *report.Summary) (findings []rankedFinding) {
	roots := map[string][]rootPart{}
	for _, s := range shards {
		for _, part := range s.Roots {
			roots[string(part.Rank)] = append(roots[string(part.Rank)], part)
		}
	}
	checks := suite.Of(catalog.Checks)
	for _, rank := range slices.Sorted(maps.Keys(roots)) {
		roll, p := joinParts(roots[rank])
		v := p.Apply(roll.Check(checks))
		sum.Suppressed += v.Suppressed
		sum.InvalidObjects += roll.NewlyInvalid(v)
		for _, finding := range v.Findings {
			findings = append(findings, rankedFinding{finding, []byte(rank)})
		}
	}
	return findings
}

func joinParts(parts []rootPart) (*engine.RootObjects, *policy.Policy) {
	roll := &engine.RootObjects{ObjectIndex: ocfl.ObjectIndex{Root: &ocfl.Root{}}, Shown: parts[0].Shown, Anchor: parts[0].Anchor}
	places := placesOfTwins(parts)
	if parts[0].HasLayout {
		roll.Root.Layout = places
	}
	for id, location := range places {
		roll.Add(ocfl.ObjectRef{ID: id, Location: location}, true)
	}
	var extracts []policy.Extract
	for _, part := range parts {
		for _, location := range []string{part.TopLevel, part.Nested} {
			if location != "" {
				roll.Add(ocfl.ObjectRef{Location: location}, false)
			}
		}
		for _, object := range part.Others {
			roll.Count(ocfl.ObjectRef{ID: object.ID, Location: object.Location}, false, object.Valid)
		}
		extracts = append(extracts, part.Extract)
	}
	return roll, policy.OfExtracts(extracts)
}

// placesOfTwins returns the objects that are in their place and share an id with
// one that is not. The others in their place cannot have a finding.
func placesOfTwins(parts []rootPart) reportedPlaces {
	strays := map[uint64]stray{}
	for _, part := range parts {
		for _, object := range part.Others {
			strays[shortHash(ocfl.HashID(object.ID))] = object
		}
	}
	places := reportedPlaces{}
	for _, part := range parts {
		for hashes := part.Placed; len(hashes) >= 8; hashes = hashes[8:] {
			if twin, found := strays[binary.BigEndian.Uint64(hashes)]; found {
				places[twin.ID] = twin.Home
			}
		}
	}
	return places
}

// reportedPlaces stands in for a root's layout, with the places that the shards found it to give.
type reportedPlaces map[string]string

func (p reportedPlaces) Path(id string) (string, error) { return p[id], nil }
