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

// silentlyBlocked returns the codes that a fault blocks, if policy hides that fault or lowers it from an error.
func (p *Policy) silentlyBlocked(fault *check.Fault, finding *rules.Finding, hidden bool) []string {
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
	matches := func(entry config.Ignore) bool { return entry.Matches(f.Code, f.Path, f.Object) }
	return slices.ContainsFunc(p.config.Ignore, matches)
}

// blockedPath returns a path that stands for all that a fault leaves unchecked. For a missing or broken file,
// that is any name in the file's directory. Otherwise it is the place itself.
func (b *Batch) blockedPath(at ocfl.Place) string {
	if at.Missing || at.Viewable {
		const anyName = "\x00"
		return target.Show(b.Shown, slash.Join(slash.Parent(at.Path), anyName))
	}
	return target.Show(b.Shown, at.Path)
}

// stillWants is wantsAny, and also marks the ignore entries that cover the blocked codes as used.
func (p *Policy) stillWants(blocked []string, path, object string) bool {
	if p.wantsAny(blocked, path, object) {
		return true
	}
	for _, name := range blocked {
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

// blockedChecksFault returns the RUN005 for a hidden fault that blocked other checks.
func blockedChecksFault(hidden *check.Fault, blocked []string) *check.Fault {
	var r check.Reporter
	return r.Report(catalog.Rule("RUN005"), hidden.Place, check.ListKey(hidden.Rule.Code),
		"some checks could not run because of %s, which your settings hide or lower: %s", hidden.Rule, hidden.Message).
		Hint("repair that, or add the object to exclude, or ignore these codes too in the whole directory: %s",
			strings.Join(blocked, ", "))
}
