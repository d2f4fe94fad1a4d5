package policy

import (
	"iter"
	"path"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Unmatched returns a note for each ignore or baseline entry that matched
// nothing. Only a run that checked everything can tell.
func (p *Policy) Unmatched() (all Result) {
	for batch := range p.unusedEntries() {
		all.Add(p.Apply(batch))
	}
	return all
}

// UnusedEntry is an ignore or baseline entry that matched nothing in one shard. It may have matched in another.
type UnusedEntry struct {
	// Finding is the note to give if it matched in none.
	rules.Finding
	// Entry numbers the entries, the same in every shard. It is nil in a report of release 0.1.
	Entry *int `json:"entry,omitempty"`
	// Hidden says that policy hides the note, and Uses lists the entries that match the note.
	Hidden bool  `json:"hidden,omitempty"`
	Uses   []int `json:"uses,omitempty"`
}

// Unused is Unmatched for a shard, which leaves the decision to the merge.
func (p *Policy) Unused() (unused []UnusedEntry) {
	for batch, entries := range p.unusedEntries() {
		seen := map[string]int{}
		for i, fault := range batch.Faults {
			u := UnusedEntry{Finding: withLine(batch.finding(fault, p.severity(fault.Rule), seen), fault.Place)}
			u.Entry = &entries[i]
			u.Hidden, u.Uses = p.match(&u.Finding)
			unused = append(unused, u)
		}
	}
	return unused
}

// unusedEntries yields batches of notes, each with the numbers of the entries that its notes are about.
func (p *Policy) unusedEntries() iter.Seq2[*Batch, []int] {
	rule := catalog.Rule("RUN007")
	return func(yield func(*Batch, []int) bool) {
		for i, entry := range p.config.Ignore {
			if p.used[i].Load() || !p.couldHaveMatched(entry.Code) ||
				entry.Path != nil && p.isOutsideRun(entry.Path.Base()) {
				continue
			}
			pattern := ""
			if entry.Path != nil {
				pattern = entry.Path.Pattern
			}
			b := batchOfFile(p.config.File)
			b.Report(rule, ocfl.LineOf(b.Anchor, entry.Line), check.ListKey(entry.Code, pattern, entry.Object),
				"the ignore entry for %s matched nothing", entry.Code).Hint("its reason was: %s", entry.Reason)
			if !yield(b, []int{i}) {
				return
			}
		}
		b := batchOfFile(p.baseline.file)
		var entries []int
		for _, entry := range p.baseline.entries {
			number := len(p.config.Ignore) + entry.index
			if !p.used[number].Load() && p.couldHaveMatched(entry.code) && !p.isOutsideRun(entry.directory) {
				b.Report(rule, ocfl.Place{Path: b.Anchor, Viewable: true}, check.ListKey(entry.fingerprint),
					"the baseline's %s at %s matched nothing", entry.code, entry.path)
				entries = append(entries, number)
			}
		}
		yield(b, entries)
	}
}

// couldHaveMatched is false for what this run was not looking for.
func (p *Policy) couldHaveMatched(name string) bool {
	for _, rule := range catalog.Named(name) {
		if !p.unwanted[rule.Code] && !p.IsOff(rule.Code) && !trait.Has(rule, trait.NeedsHistory|trait.NeedsMode) {
			return true
		}
	}
	return false
}

// isOutsideRun reports whether a path is there, and the run has looked at no part of it.
func (p *Policy) isOutsideRun(name string) bool {
	isInside := func(path string) bool { return target.Contains(name, path) }
	return exists(name) && !p.checksDirectory(name) && !slices.ContainsFunc(p.paths, isInside)
}

func batchOfFile(file string) *Batch {
	shown := target.Tidy(file)
	return &Batch{Shown: path.Dir(shown), Anchor: path.Base(shown)}
}
