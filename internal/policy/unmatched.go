package policy

import (
	"path"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Unmatched returns a note for each ignore or baseline entry that matched
// nothing. Only a run that checked everything can tell.
func (p *Policy) Unmatched() Result {
	rule := catalog.Rule("RUN007")
	var all Result
	for i, entry := range p.config.Ignore {
		if p.ignoreUsed[i].Load() || !p.couldHaveMatched(entry.Code) || entry.Path != nil && p.liesElsewhere(entry.Path.Base()) {
			continue
		}
		pattern := ""
		if entry.Path != nil {
			pattern = entry.Path.Pattern
		}
		s := batchOfFile(p.config.File)
		s.Report(rule, ocfl.LineOf(s.Anchor, entry.Line), check.ListKey(entry.Code, pattern, entry.Object),
			"the ignore entry for %s matched nothing", entry.Code).Hint("its reason was: %s", entry.Reason)
		all.Add(p.Apply(s))
	}
	s := batchOfFile(p.baseline.file)
	for _, entry := range p.baseline.entries {
		if !entry.matched.Load() && p.couldHaveMatched(entry.code) && !p.liesElsewhere(entry.home) {
			s.Report(rule, ocfl.Place{Path: s.Anchor, Viewable: true}, check.ListKey(entry.fingerprint), "the baseline's %s at %s matched nothing", entry.code, entry.path)
		}
	}
	all.Add(p.Apply(s))
	return all
}

// couldHaveMatched is false for what this run was not looking for.
func (p *Policy) couldHaveMatched(name string) bool {
	for _, rule := range catalog.Named(name) {
		if !p.unwanted[rule.Code] && !trait.Has(rule, trait.NeedsHistory|trait.NeedsMode) {
			return true
		}
	}
	return false
}

// liesElsewhere reports whether a path is there, and the run has looked at no part of it.
func (p *Policy) liesElsewhere(name string) bool {
	return exists(name) && !p.reaches(name) && !slices.ContainsFunc(p.paths, func(path string) bool { return target.Contains(name, path) })
}

func batchOfFile(file string) *Batch {
	shown := target.Tidy(file)
	return &Batch{Shown: path.Dir(shown), Anchor: path.Base(shown)}
}
