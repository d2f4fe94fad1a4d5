package replica

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	rep002 = trait.With(trait.NeedsReplicas|trait.CopyIsBehind, &rules.Rule{
		Code: "REP002", Severity: rules.Error, Citation: replicas,
		Title: "A copy lacks later versions",
		Explanation: "Another copy has the same history, and then more versions. Replication is late or has stopped, " +
			"or an old backup was restored over this copy. Within --grace, this is a note.",
		Remedy: "Replicate the object again, or let ocfl-lint fix add the versions with --replica and --id.",
	})
	rep003 = trait.With(trait.NeedsReplicas|trait.CopyDisagrees, &rules.Rule{
		Code: "REP003", Severity: rules.Error, Citation: replicas,
		Title: "Two copies disagree on a version",
		Explanation: "A version never changes once it is made, so it must be the same in all copies. Here it " +
			"differs in its files, its metadata or its own inventory, although each copy may be valid. One copy was " +
			"rewritten, or both were written to. The finding is at the copy that is in the minority, or else at the " +
			"one that was named later. That does not prove which copy is right.",
		Remedy: "Find out which history is the true one, for example from a ledger or a backup. " +
			"Then replace the object in the other copy. ocfl-lint fix never makes this choice.",
	})
)

func checkVersions(c *copies.Comparison, r *check.Reporter) {
	if c.This.History == nil {
		return
	}
	inventory := ocfl.Place{Path: ocfl.InventoryName, Viewable: true}
	if c.This.History.IsDraft() {
		inventory.Path = ocfl.DraftInventoryName
	}
	ranked := byAgreement(c.All)
	if other := firstToDisagree(ranked, c.This); other != nil {
		difference := copies.Difference(other, c.This)
		r.Report(rep003, inventory, check.Key{c.Index(), difference.Key()},
			"this copy of the object and the one at %s disagree on %s",
			other.Shown, difference.Describe(c.This.Object)).
			Hint("find out which history is the true one before you replace either copy")
		return
	}

	leader := c.This
	for _, other := range ranked {
		if other.Versions() > leader.Versions() && firstToDisagree(ranked, other) == nil {
			leader = other
		}
	}
	if leader == c.This || c.This.HasUnlisted(leader.History.Head()) { // then only its root inventory is old
		return
	}
	lacking, head := leader.History.Versions[c.This.Versions()].Name, leader.History.Head()
	if lacking != head {
		lacking += " to " + head
	}
	fault := r.Report(rep002, inventory, check.Key{c.Index(), c.This.History.Head(), head},
		"this copy of the object ends at %s, and lacks %s, which the one at %s has",
		c.This.History.Head(), lacking, leader.Shown).Hint("%s", copies.RestoreHint(c.This, leader, c.ID))
	allowGrace(fault, firstWritten(c.All, c.This.Versions()))
}

// byAgreement returns the copies in order of how few others disagree with them.
func byAgreement(all []*copies.State) []*copies.State {
	disagreeing := map[*copies.State]int{}
	for _, state := range all {
		for _, other := range all {
			if copies.Disagree(state, other) {
				disagreeing[state]++
			}
		}
	}
	byCount := func(a, b *copies.State) int { return disagreeing[a] - disagreeing[b] }
	return slices.SortedStableFunc(slices.Values(all), byCount)
}

// firstToDisagree returns the first copy that ranks before this one and disagrees with it, or nil.
func firstToDisagree(ranked []*copies.State, this *copies.State) *copies.State {
	for _, other := range ranked[:slices.Index(ranked, this)] {
		if copies.Disagree(other, this) {
			return other
		}
	}
	return nil
}
