package policy

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// passedOver returns what would pass unchecked because policy lets a fault pass:
// hidden, or shown as less than the error that it is.
func (p *Policy) passedOver(fault *check.Fault, finding *rules.Finding, hidden bool) []string {
	switch {
	case p.unselected[finding.Code] && !p.ignores(finding):
		return slices.Concat(fault.Blocked, fault.BlockedUnlessIgnored)
	case hidden, fault.Rule.Severity == rules.Error && finding.Severity != rules.Error:
		return fault.Blocked
	default:
		return nil
	}
}

func (p *Policy) ignores(f *rules.Finding) bool {
	return slices.ContainsFunc(p.config.Ignore, func(entry config.Ignore) bool { return entry.Matches(f.Code, f.Path, f.Object) })
}

// reach returns a path that stands for all that a fault leaves unchecked: any name
// beside a file that is missing or broken, and otherwise the place itself.
func (s *Batch) reach(at ocfl.Place) string {
	if at.Missing || at.Viewable {
		const anyName = "\x00"
		return target.Show(s.Shown, slash.Join(slash.Parent(at.Path), anyName))
	}
	return target.Show(s.Shown, at.Path)
}

// stillWants is wantsAny, and counts as used the entries that waive what was stopped.
func (p *Policy) stillWants(stopped []string, path, object string) bool {
	if p.wantsAny(stopped, path, object) {
		return true
	}
	for _, name := range stopped {
		for _, rule := range catalog.Named(name) {
			for i, entry := range p.config.Ignore {
				if entry.Matches(rule.Code, path, object) {
					p.used[i].Store(true)
				}
			}
		}
	}
	return false
}

// blockedChecksFault returns the RUN005 for a hidden fault that stopped other checks.
func blockedChecksFault(hidden *check.Fault, stopped []string) *check.Fault {
	var r check.Reporter
	return r.Report(catalog.Rule("RUN005"), hidden.Place, check.ListKey(hidden.Rule.Code), "checks that were asked for could not run, since policy lets %s pass: %s", hidden.Rule, hidden.Message).
		Hint("mend that, or also ignore what it stops, in all of its directory: %s", strings.Join(stopped, ", "))
}
