package run

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	nightlyJobs = shared.OwnRule("nightly jobs", "nightly.md")

	run008 = trait.With(trait.NotChecked|trait.CannotBeIgnored|trait.NeedsHistory, &rules.Rule{
		Code: "RUN008", Severity: rules.Error, Citation: nightlyJobs,
		Title: "An object could not be checked when it was last tried",
		Explanation: "The ledger remembers that some part of the object could not be checked, and this run did not " +
			"try that part again. Nothing shows that it is sound, so the run is incomplete. It is not given for " +
			"content in cold storage or Git LFS, if RUN003 is ignored.",
		Remedy: "Make the object readable, and run again with --recheck. To skip it permanently, put it under " +
			"exclude in the config.",
	})
	run009 = trait.With(trait.NeedsHistory, &rules.Rule{
		Code: "RUN009", Severity: rules.Note, Citation: nightlyJobs,
		Title: "The ledger is new, or this copy of the store is new to it",
		Explanation: "A new ledger knows no earlier state, so it cannot notice what was lost or rewritten before. " +
			"A copy at another address has its objects compared with their known history, but none of them counts " +
			"as verified until it is read there.",
		Remedy: "This is expected on the first night, and after a store was copied. Otherwise restore the ledger, or " +
			"correct the path. With --require-ledger, a run refuses to start a new ledger.",
	})
)

func checkLedger(c *history.Comparison, r *check.Reporter) {
	if unread := &c.Unread; len(unread.Codes) > 0 {
		fault := r.Report(run008, ocfl.Place{}, check.Key{},
			"the object could not be checked when it was last tried (%s%s), and has not been read since",
			strings.Join(unread.Codes, ", "), unread.Where())
		fault.Hint("%s", unread.Message).Hint("once it can be checked, run again with --recheck")
	}
	switch {
	case c.NewLedger:
		r.Report(run009, ocfl.Place{}, check.Key{"new"},
			"the ledger is new, so this run could not notice earlier losses or rewrites").
			Hint("from now on, use --require-ledger, so that a lost ledger stops the run")
	case c.NewCopy != "":
		r.Report(run009, ocfl.Place{}, check.Key{"copy"},
			"the ledger knows this store at %s, and %s is another copy of it", c.FormerCopy, c.NewCopy).
			Hint("no object counts as verified in this copy until it is read here")
	}
}
