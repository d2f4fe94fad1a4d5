package lint

import (
	"github.com/ocfl-lint/ocfl-lint/internal/mode/shard"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// MergeOptions say what to merge.
type MergeOptions struct {
	// Reports name the JSON report of each shard.
	Reports []string
	// FailOn is as in Options. Empty means the one that the shards had.
	FailOn string
}

// Merge joins the reports of all the shards of a run, and calls emit with the findings that one whole run would give.
// A shard that is missing, repeated or from another run is an error, which comes before any finding.
//
// Many findings are kept in a temporary file, not in memory.
func Merge(options MergeOptions, emit func(rules.Finding) error) (report.Summary, error) {
	var failOn rules.Severity
	if err := parseFlag("--fail-on", options.FailOn, &failOn, policy.ParseFailOn); err != nil {
		return report.Summary{}, err
	}
	return shard.Merge(options.Reports, failOn, emit)
}
