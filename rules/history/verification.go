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
		Explanation: "The object has not been read in full within --max-age. Damage that is not noticed for a long " +
			"time may reach every replica and backup. A verification whose time is in the future does not count.",
		Remedy: "Raise the budget or add shards, so that a full cycle takes less than the maximum age.",
	})
	his005 = trait.With(trait.NeedsHistory|trait.AlwaysSelected, &rules.Rule{
		Code: "HIS005", Severity: rules.Error, Citation: nightly,
		Title: "An object failed when it was last checked",
		Explanation: "The ledger remembers faults of the object, and this run did not repeat the checks that found " +
			"them. Without this finding, a job with a budget would pass on the night after it found damage. It is " +
			"given only if this run's policy would fail on those faults, and --select does not leave it out.",
		Remedy: "Restore or repair the object, and run again with --recheck. If the fault cannot be repaired, record " +
			"a decision with ledger accept.",
	})
)

func checkVerification(c *history.Comparison, r *check.Reporter) {
	if failed := &c.Failed; len(failed.Codes) > 0 {
		key := check.ListKey(failed.Codes...)
		if failed.Key != "" {
			key = append(key, failed.Key)
		}
		r.Report(his005, ocfl.Place{}, key,
			"the object failed with %s%s when it was last checked, and has not been verified since",
			strings.Join(failed.Codes, ", "), failed.Where()).Hint("%s", c.Remedy)
	}
	switch {
	case !c.Overdue:
	case c.InFuture:
		r.Report(his004, ocfl.Place{}, check.Key{"future"},
			"the ledger's time for the object is in the future, so its last verification may be of any age").
			Hint("check the clock of each machine that uses this ledger")
	case c.Verified.IsZero():
		r.Report(his004, ocfl.Place{}, check.Key{},
			"the object has never been verified, and has been known for longer than the maximum age")
	default:
		r.Report(his004, ocfl.Place{}, check.ListKey(),
			"the object was last verified on %s, which is longer ago than the maximum age", day(c.Verified))
	}
}

func day(t time.Time) string { return t.UTC().Format(time.DateOnly) }
