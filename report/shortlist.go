package report

import (
	"cmp"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

// shortlist keeps the findings that matter most, for a format of limited size.
// Severity counts first. Within a severity, a new code comes before a new object, and that before a repeat.
// So a common fault does not hide a rare one, and a badly damaged object does not hide the others.
type shortlist struct {
	limit int
	ranks [len(severities) * novelties][]listed
	held  int
	// offered counts the calls of add. It gives each finding its position.
	offered int
}

// How new a finding is, from most to least.
const (
	newCode    = iota // the first of its code in one of the first subjects that have it
	newSubject        // the first of its code in a later subject
	repeat
	novelties
)

type listed struct {
	order   int
	finding rules.Finding
}

// add offers a finding, with the total that has just counted it.
func (l *shortlist) add(f rules.Finding, sum *total) {
	novelty := newCode
	if sum.inLatest > faultCount(f) {
		novelty = repeat
	} else if sum.subjects > seriousLimit.subjects {
		novelty = newSubject
	}
	rank := severityIndex(f.Severity)*novelties + novelty
	l.ranks[rank] = append(l.ranks[rank], listed{l.offered, f})
	l.offered++
	if l.held < l.limit {
		l.held++
		return
	}
	worst := len(l.ranks) - 1
	for len(l.ranks[worst]) == 0 {
		worst--
	}
	last := len(l.ranks[worst]) - 1
	l.ranks[worst] = slices.Delete(l.ranks[worst], last, last+1)
}

// within returns the findings that matter most and together cost no more than
// budget, in the order in which they came.
func (l *shortlist) within(budget int, cost func(rules.Finding) int) []rules.Finding {
	kept := slices.Concat(l.ranks[:]...)
	for i := range kept {
		if budget -= cost(kept[i].finding); budget < 0 {
			kept = kept[:i]
			break
		}
	}
	slices.SortFunc(kept, func(a, b listed) int { return cmp.Compare(a.order, b.order) })
	findings := make([]rules.Finding, len(kept))
	for i := range kept {
		findings[i] = kept[i].finding
	}
	return findings
}

// textSize is a cost for within: about the bytes that a finding's text takes.
func textSize(f rules.Finding) int {
	return len(f.Object) + len(f.Path) + len(f.Message) + len(f.Hint) + len(f.Excerpt.Text)
}

// sizeLimitNotice says what a report lacks, and is empty if it holds every finding.
func sizeLimitNotice(kept []rules.Finding, all int) string {
	missing := all
	for _, f := range kept {
		missing -= faultCount(f)
	}
	if missing == 0 {
		return ""
	}
	return "To stay within its size limit, this report leaves out " + count(missing, "finding") +
		": the least severe, and repeats. The JSON report has no such limit."
}
