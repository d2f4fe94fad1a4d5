package history

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	his001 = trait.With(trait.NeedsHistory, &rules.Rule{
		Code: "HIS001", Severity: rules.Error, Citation: immutability,
		Title: "A known version was changed",
		Explanation: "A version must never change after it is made. This one differs from what git's base or the " +
			"ledger knows: in its files, its metadata or its own inventory. The object may still be valid in " +
			"itself. A new version with another digest algorithm does not count as a change of the earlier ones.",
		Remedy: "Restore the object, and make the change in a new version. If the rewrite was intended, record that " +
			"with ledger accept. In a run over git's changes, ignore the code for that object.",
	})
	his002 = trait.With(trait.NeedsHistory, &rules.Rule{
		Code: "HIS002", Severity: rules.Error, Citation: immutability,
		Title: "An object's head went back",
		Explanation: "Versions that git's base or the ledger knows are no longer in the object. An old copy may have " +
			"been restored over it.",
		Remedy: "Restore the later versions. If the rollback was intended, record that with ledger accept. In a run " +
			"over git's changes, ignore the code for that object.",
	})
	his003 = trait.With(trait.NeedsHistory, &rules.Rule{
		Code: "HIS003", Severity: rules.Error, Citation: nightly,
		Title: "A known object is gone",
		Explanation: "An object that git's base or the ledger knows is no longer in the store. OCFL itself keeps no " +
			"list of objects, so no other rule can notice this.",
		Remedy: "Restore it from a replica. If it was withdrawn, record that with ledger accept, or ignore the code " +
			"for that object.",
	})
)

func checkContinuity(c *history.Comparison, r *check.Reporter) {
	inventory := ocfl.Place{Path: ocfl.InventoryName, Viewable: true}
	if c.Observed.IsDraft() {
		inventory.Path = ocfl.DraftInventoryName
	}
	d := history.Compare(c.Known, c.Observed)
	if len(d.Changed) > 0 {
		r.Report(his001, inventory, check.Key{d.Key()},
			"history was rewritten: the object differs from what %s knows in %s", c.Source, d.Describe(c.Object)).
			Hint("%s", c.Remedy)
	}
	if len(d.Lost) > 0 {
		knownHead := d.Lost[len(d.Lost)-1]
		key := check.ListKey(knownHead)
		if len(d.Lost) > 1 { // a baseline with the loss of one version must not hide the loss of more
			key = check.ListKey(knownHead, c.Observed.Head())
		}
		r.Report(his002, inventory, key,
			"the head went back to %s, but %s knows %s", c.Observed.Head(), c.Source, knownHead).Hint("%s", c.Remedy)
	}
}

func checkPresence(c *history.Comparison, r *check.Reporter) {
	if !c.Gone {
		return
	}
	// The date says how far back to look among the backups.
	lastVerified := ""
	if !c.Verified.IsZero() {
		lastVerified = " and last verified it on " + day(c.Verified)
	}
	r.Report(his003, ocfl.Place{Missing: true}, check.ListKey(),
		"the object is gone, although %s knows it%s", c.Source, lastVerified).Hint("%s", c.Remedy)
}
