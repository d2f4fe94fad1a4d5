package lint

import (
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// tally counts findings on their way to the caller.
type tally struct {
	report.Summary
	failOn rules.Severity
	emit   func(rules.Finding) error
}

func (t *tally) add(v policy.Verdict) error {
	t.Suppressed += v.Suppressed
	for _, finding := range v.Findings {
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
		} else if finding.Severity.Reaches(t.failOn) {
			t.Failed = true
		}
		if err := t.emit(finding); err != nil {
			return err
		}
	}
	return nil
}
