package lint

import (
	"path"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// unmatched returns a note for each ignore or baseline entry that matched
// nothing. Only a run that checked everything can tell.
func (p *policy) unmatched() verdict {
	rule := ruleOf("RUN007")
	var all verdict
	for i, entry := range p.config.Ignore {
		if p.ignoreUsed[i].Load() || !p.couldHaveMatched(entry.Code) {
			continue
		}
		pattern := ""
		if entry.Path != nil {
			pattern = entry.Path.Pattern
		}
		s := sheetOfFile(p.config.File)
		s.Report(rule, ocfl.LineOf(s.anchor, entry.Line), "the ignore entry for %s matched nothing", entry.Code).
			Identify(entry.Code, pattern, entry.Object).Hint("its reason was: %s", entry.Reason)
		all.add(p.judge(s))
	}
	s := sheetOfFile(p.baseline.file)
	for _, entry := range p.baseline.entries {
		if !entry.matched.Load() && p.couldHaveMatched(entry.code) {
			s.Report(rule, ocfl.Place{Path: s.anchor, Viewable: true}, "the baseline's %s at %s matched nothing", entry.code, entry.path).Identify(entry.fingerprint)
		}
	}
	all.add(p.judge(s))
	return all
}

// couldHaveMatched is false for what this run was not looking for.
func (p *policy) couldHaveMatched(name string) bool {
	for _, rule := range named()[name] {
		if !p.unwanted[rule.Code] && !needsMemory(rule) {
			return true
		}
	}
	return false
}

// needsMemory reports whether a rule fires only with git's base or a ledger.
func needsMemory(rule *rules.Rule) bool { return rule.Family() == "HIS" || rule.Family() == "GIT" }

func sheetOfFile(file string) *sheet {
	shown := target.Tidy(file)
	return &sheet{shown: path.Dir(shown), anchor: path.Base(shown)}
}
