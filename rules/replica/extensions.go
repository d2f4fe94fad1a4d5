package replica

import (
	"maps"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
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
	if len(peers) < 2 {
		return
	}
	leader, written := newest(peers)
	paths := differingPaths(c.This, leader)
	if len(paths) == 0 {
		return
	}

	path, other := paths[0], target.Show(leader.Shown, paths[0])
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
	allowGrace(c, fault, written)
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

// newest returns the copy that was last to change a file in which the copies differ, and when it did so.
// Of copies with the same files, the first stands for all, with the earliest of their times.
func newest(peers []*copies.State) (leader *copies.State, written time.Time) {
	changed := func(state *copies.State) (last time.Time) {
		for _, other := range peers {
			for _, path := range differingPaths(state, other) {
				if modified := state.Extensions[path].Modified; modified.After(last) {
					last = modified
				}
			}
		}
		return last
	}
	leader, written = peers[0], changed(peers[0])
	for _, other := range peers[1:] {
		switch last, isEqual := changed(other), len(differingPaths(leader, other)) == 0; {
		case isEqual && last.Before(written):
			written = last
		case !isEqual && last.After(written):
			leader, written = other, last
		}
	}
	return leader, written
}

func differingPaths(a, b *copies.State) []string {
	paths := slices.AppendSeq(slices.Collect(maps.Keys(a.Extensions)), maps.Keys(b.Extensions))
	slices.Sort(paths)
	return slices.DeleteFunc(slices.Compact(paths), func(path string) bool {
		return a.Extensions[path].Digest == b.Extensions[path].Digest || !a.CanCompare(path) || !b.CanCompare(path)
	})
}
