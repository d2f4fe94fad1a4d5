package replica

import (
	"maps"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var rep004 = trait.With(trait.NeedsReplicas, &rules.Rule{
	Code: "REP004", Severity: rules.Warning, Citation: replicas,
	Title: "Extension files differ between copies",
	Explanation: "The files in an object's extensions directory, and the registries of a storage root, can change " +
		"without a new version. So a tool that replicates only new versions misses such a change. " +
		"The finding is at the copy whose files are older. Within --grace, this is a note.",
	Remedy: "Check which copy has the right files, and copy them to the other, with their sidecars.",
})

func checkExtensions(c *copies.Comparison, r *check.Reporter) {
	peers := peersOf(c)
	leader, written := newerPeer(c.This, peers)
	if leader == nil {
		return
	}

	paths := differingPaths(c.This, leader)
	path, other := paths[0], leader.ShowFile(paths[0])
	_, isHere := c.This.Extensions[path]
	_, isThere := leader.Extensions[path]
	format := "%s differs from %s"
	switch {
	case !isHere:
		format = "%s is missing from this copy, but it is at %s"
	case !isThere:
		format = "%s is in this copy, but it is not at %s"
	}
	fault := r.Report(rep004, ocfl.Place{Path: path, Missing: !isHere}, check.Key{c.Index()}, format, path, other)
	switch len(paths) {
	case 1:
	case 2:
		fault.Hint("%s differs too", paths[1])
	default:
		fault.Hint("%s and %d more files differ too", paths[1], len(paths)-2)
	}
	if isHere {
		fault.Hint("either copy may be the right one, so compare them before you replace a file")
	}
	allowGrace(fault, written)
}

// peersOf returns the copies whose extension files should equal those of this one, with this one among them.
// A copy with other versions is left out, because extension files follow the versions.
func peersOf(c *copies.Comparison) (peers []*copies.State) {
	isRoot := c.ID == ""
	if c.This.Unknown || !isRoot && c.This.History == nil {
		return nil
	}
	for _, other := range c.All {
		if !other.Unknown && other.Versions() == c.This.Versions() && !copies.Disagree(c.This, other) {
			peers = append(peers, other)
		}
	}
	return peers
}

// newerPeer returns the copy that was last to change a file in which it differs from this one, and when it did so.
// It returns nil if this copy was the last. With equal times, the copy that was named first counts as newer.
func newerPeer(this *copies.State, peers []*copies.State) (leader *copies.State, written time.Time) {
	for _, other := range peers {
		paths := differingPaths(this, other)
		if len(paths) == 0 {
			continue
		}
		ours, ourRank := firstToHave(this, paths, peers)
		theirs, theirRank := firstToHave(other, paths, peers)
		isNewer := theirs.After(ours) || theirs.Equal(ours) && theirRank < ourRank
		if isNewer && (leader == nil || theirs.After(written)) {
			leader, written = other, theirs
		}
	}
	return leader, written
}

// firstToHave looks at the peers that have the same files at some paths as one copy. It returns the earliest time at
// which one of them had those files, since a later time only says when they were copied. It also returns the index
// of the first such peer.
func firstToHave(state *copies.State, paths []string, peers []*copies.State) (first time.Time, index int) {
	index = -1
	for i, peer := range peers {
		var last time.Time
		isEqual := true
		for _, path := range paths {
			file := peer.Extensions[path]
			isEqual = isEqual && peer.CanCompare(path) && file.Digest == state.Extensions[path].Digest
			if file.Modified.After(last) {
				last = file.Modified
			}
		}
		switch {
		case isEqual && index < 0:
			first, index = last, i
		case isEqual && last.Before(first):
			first = last
		}
	}
	return first, index
}

func differingPaths(a, b *copies.State) []string {
	paths := slices.AppendSeq(slices.Collect(maps.Keys(a.Extensions)), maps.Keys(b.Extensions))
	slices.Sort(paths)
	return slices.DeleteFunc(slices.Compact(paths), func(path string) bool {
		return a.Extensions[path].Digest == b.Extensions[path].Digest || !a.CanCompare(path) || !b.CanCompare(path)
	})
}
