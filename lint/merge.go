package lint

import (
	"cmp"

	"github.com/ocfl-lint/ocfl-lint/internal/mode/shard"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/quantity"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// MergeOptions say what to merge.
type MergeOptions struct {
	// Reports name the JSON report of each shard.
	Reports []string
	// FailOn is as in Options. Empty means the one that the shards had.
	FailOn string
	// MaxReportAge, such as "20h", makes it an error if a shard ended longer ago than that.
	MaxReportAge string
}

// Merge joins the reports of all the shards of a run, and calls emit with the findings that one whole run would give.
// A shard that is missing, repeated or from another run is an error, which comes before any finding.
//
// Many findings are kept in a temporary file, not in memory.
func Merge(options MergeOptions, emit func(rules.Finding) error) (report.Summary, error) {
	parsed := shard.MergeOptions{Files: options.Reports}
	if err := cmp.Or(
		parseFlag("--fail-on", options.FailOn, &parsed.FailOn, policy.ParseFailOn),
		parseFlag("--max-report-age", options.MaxReportAge, &parsed.MaxAge, quantity.ParseAge),
	); err != nil {
		return report.Summary{}, err
	}
	return shard.Merge(parsed, emit)
}
