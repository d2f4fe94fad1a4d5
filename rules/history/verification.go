package history

import (
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	his004 = trait.With(trait.NeedsHistory, &rules.Rule{
		Code: "HIS004", Severity: rules.Warning, Citation: nightly,
		Title: "An object's last good verification is too old",
		Explanation: "Its content has not been read and found sound within --max-age. Damage that goes unseen for long may " +
			"reach every replica and backup.",
		Remedy: "Raise the budget or add shards, so that a full cycle takes less than the maximum age.",
	})
	his005 = trait.With(trait.NeedsHistory, &rules.Rule{
		Code: "HIS005", Severity: rules.Error, Citation: nightly,
		Title: "An object failed when it was last checked",
		Explanation: "This run did not reach the object, or did not read its content, so nothing shows that it was mended. " +
			"Without this finding a rolling job would turn green the night after it found damage.",
		Remedy: "Mend the object and check it with --id, or record a decision with ledger accept.",
	})
)

func checkVerification(memory *history.Memory, r *check.Reporter) {
	switch {
	case len(memory.Failed) > 0:
		r.Report(his005, ocfl.Place{}, check.ListKey(memory.Failed...), "the object failed with %s when it was last checked, and has not been verified since", strings.Join(memory.Failed, ", ")).
			Hint("once it is mended, check it with --id and this ledger")
	case memory.Overdue && memory.Verified.IsZero():
		r.Report(his004, ocfl.Place{}, check.Key{}, "the object has never been verified, and has been known for longer than the maximum age")
	case memory.Overdue:
		r.Report(his004, ocfl.Place{}, check.ListKey(), "the object was last verified on %s, which is longer ago than the maximum age", day(memory.Verified))
	}
}

func day(t time.Time) string { return t.UTC().Format(time.DateOnly) }
