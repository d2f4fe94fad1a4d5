package history

import (
	"fmt"
	"strings"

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
		Explanation: "A version never changes once it is made. This one differs from what git's base or the ledger knows, in " +
			"its files, its metadata or its own inventory, although the object may be consistent in itself. A new " +
			"version with another digest algorithm changes no earlier one.",
		Remedy: "Restore the object, and make the change in a new version. If the rewrite was meant, record that with " +
			"ledger accept. In a run over git's changes, ignore the code for that object.",
	})
	his002 = trait.With(trait.NeedsHistory, &rules.Rule{
		Code: "HIS002", Severity: rules.Error, Citation: immutability,
		Title: "An object's head went back",
		Explanation: "Versions that git's base or the ledger knows are no longer in the object. An old copy may have been " +
			"restored over it.",
		Remedy: "Restore the later versions. If the rollback was meant, record that with ledger accept. In a run " +
			"over git's changes, ignore the code for that object.",
	})
	his003 = trait.With(trait.NeedsHistory, &rules.Rule{
		Code: "HIS003", Severity: rules.Error, Citation: nightly,
		Title: "A known object is gone",
		Explanation: "An object that git's base or the ledger knows is no longer in the store. Nothing in OCFL itself shows " +
			"that an object ever existed.",
		Remedy: "Restore it from a replica. If it was withdrawn, record that with ledger accept, or ignore the code for " +
			"that object.",
	})
)

func checkContinuity(memory *history.Memory, r *check.Reporter) {
	inventory := ocfl.Place{Path: ocfl.InventoryName, Viewable: true}
	if memory.Observed.IsDraft() {
		inventory.Path = ocfl.DraftInventoryName
	}
	if names := memory.Rewritten(); len(names) > 0 {
		r.Report(his001, inventory, check.ListKey(names...), "history was rewritten: the object differs from what %s knows in %s", memory.Witness, listed(names)).Hint("%s", memory.Remedy)
	}
	if memory.WentBack() {
		r.Report(his002, inventory, check.ListKey(memory.Known.Head()), "the head went back to %s, but %s knows %s", memory.Observed.Head(), memory.Witness, memory.Known.Head()).
			Hint("%s", memory.Remedy)
	}
}

func checkPresence(memory *history.Memory, r *check.Reporter) {
	if !memory.Gone {
		return
	}
	// The date says how far back to look among the backups.
	lastSound := ""
	if !memory.Verified.IsZero() {
		lastSound = " and last verified it on " + day(memory.Verified)
	}
	r.Report(his003, ocfl.Place{Missing: true}, check.ListKey(), "the object is gone, although %s knows it%s", memory.Witness, lastSound).
		Hint("%s", memory.Remedy)
}

func listed(names []string) string {
	const shown = 5
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}
