package audit

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// mayFail is a quick test of whether a fault of a rule could keep this run from passing.
func (r *ledgerRun) mayFail(rule *rules.Rule) bool {
	severity := rule.Severity
	if changed, isChanged := r.run.Config.SeverityOf(rule.Code); isChanged && severity != rules.Error {
		severity = rules.Severity(changed)
	}
	return severity == rules.Error || severity.Reaches(r.run.FailOn)
}

// openFaults has the stored faults that count under this run's policy.
type openFaults struct {
	// failed has those that make the object invalid or fail the run. unread has those that mean "not checked".
	failed, unread faults
}

// applyPolicy applies this run's policy to the faults of the object at a node.
func (r *ledgerRun) applyPolicy(n engine.Node, id string, all faults) (v openFaults) {
	all = all.with(r.mayFail)
	if len(all) == 0 {
		return v
	}
	batch := n.NewObjectBatch(id)
	stored := make(map[*check.Fault]*fault, len(all))
	for i := range all {
		restored := all[i].restore()
		batch.Faults, stored[restored] = append(batch.Faults, restored), &all[i]
	}
	r.run.Policy.EachShown(batch, func(cause *check.Fault, finding rules.Finding) {
		switch f := *stored[cause]; {
		case finding.Unchecked():
			if finding.Code != f.code { // policy hides the fault, but wants the checks that it stopped
				f.code, f.message = finding.Code, finding.Message
			}
			v.unread = append(v.unread, f)
		case policy.IsDamage(finding) || finding.Severity.Reaches(r.run.FailOn):
			v.failed = append(v.failed, f)
		}
	})
	return v
}

func (v openFaults) status() policyStatus {
	return policyStatus{errors: strings.Join(v.failed.codes(), " "), incomplete: len(v.unread) > 0}
}

// carried returns the part that the object's last check did not report itself.
func (v openFaults) carried() openFaults {
	isCarried := func(f *fault) bool { return f.flags&carried != 0 }
	return openFaults{v.failed.where(isCarried), v.unread.where(isCarried)}
}

// describeIn sets the open faults of a comparison.
func (v openFaults) describeIn(c *history.Comparison) {
	if len(v.failed) > 0 {
		c.Failed = v.failed.summary()
	}
	if len(v.unread) > 0 {
		c.Unread = v.unread.summary()
	}
	if !slices.ContainsFunc(v.failed, func(f fault) bool { return f.key != "" }) {
		c.Failed.Key = "" // the faults are from ledger format 1, and keep the fingerprint that they had
	}
}
