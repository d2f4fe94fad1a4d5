package lint

import (
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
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

// Merge joins the reports of all the shards of a run, and calls emit with the
// findings that one whole run would give. A shard that is missing, repeated or
// from another run is an error.
func Merge(options MergeOptions, emit func(rules.Finding) error) (report.Summary, error) {
	started := time.Now()
	merged, err := shard.Merge(options.Reports)
	if err != nil {
		return report.Summary{}, err
	}
	t := &engine.Tally{Summary: merged.Summary, FailOn: merged.FailOn, Emit: emit}
	if err := parseFlag("--fail-on", options.FailOn, &t.FailOn, policy.ParseFailOn); err != nil {
		return report.Summary{}, err
	}
	err = t.Add(policy.Result{Findings: merged.Findings})
	t.Started, t.Elapsed = started, time.Since(started)
	return t.Summary, err
}
