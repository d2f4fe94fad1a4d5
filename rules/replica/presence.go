package replica

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var rep001 = trait.With(trait.NeedsReplicas|trait.CopyLacksObject, &rules.Rule{
	Code: "REP001", Severity: rules.Error, Citation: replicas,
	Title: "An object is missing from a copy",
	Explanation: "Another copy of the store has an object with this id, and this copy has none. The object was lost, " +
		"or it was never replicated, or it was withdrawn from only some copies. Within --grace, this is a note.",
	Remedy: "Copy the object from a copy that has it: ocfl-lint fix does so with --replica and --id. " +
		"If the object was withdrawn on purpose, remove it from the other copies too.",
})

func checkPresence(c *copies.Comparison, r *check.Reporter) {
	if !c.This.Missing {
		return
	}
	var source *copies.State
	for _, other := range c.All {
		if !other.Missing && !other.Unknown && (source == nil || other.Versions() > source.Versions()) {
			source = other
		}
	}
	fault := r.Report(rep001, ocfl.Place{Missing: true}, check.Key{c.Index()},
		"the object %q is missing from %s, but it is at %s", c.ID, c.This.Copy, source.Shown)
	if source.History != nil {
		fault.Hint("%s", copies.RestoreHint(c.This, source, c.ID))
	}
	allowGrace(fault, firstWritten(c.All, 0))
}
