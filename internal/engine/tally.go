package engine

import (
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Tally counts findings on their way to the caller.
type Tally struct {
	report.Summary
	FailOn rules.Severity
	Emit   func(rules.Finding) error
}

// Add counts and emits the findings of a result.
func (t *Tally) Add(result policy.Result) error {
	t.Suppressed += result.Suppressed
	for _, finding := range result.Findings {
		count := max(finding.Omitted, 1)
		switch finding.Severity {
		case rules.Error:
			t.Errors += count
		case rules.Warning:
			t.Warnings += count
		default:
			t.Notes += count
		}
		if finding.Unchecked() {
			t.Complete = false
		} else if finding.Severity.Reaches(t.FailOn) {
			t.Failed = true
		}
		if err := t.Emit(finding); err != nil {
			return err
		}
	}
	return nil
}
