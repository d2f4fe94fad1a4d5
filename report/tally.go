package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

// lineEndingsCause is the Cause of a finding that converted line endings explain.
const lineEndingsCause = "line-endings"

// kind is a code at one severity. Policy can change a code's severity.
type kind struct {
	code     string
	severity rules.Severity
}

func kindOf(f rules.Finding) kind { return kind{f.Code, f.Severity} }

// total counts the findings of one kind.
type total struct {
	kind
	findings, objects int
	// subjects counts the objects, and the files outside objects, that have them.
	subjects int
	// inLatest counts those of the latest subject.
	inLatest int
	latest   subject
}

// tally counts findings by kind, in memory that does not grow with their number.
// The zero value is ready for use.
type tally struct {
	totals      map[kind]*total
	findings    int
	lineEndings int
}

// add counts a finding, and returns the total of its kind so far.
func (t *tally) add(f rules.Finding) *total {
	sum := t.totals[kindOf(f)]
	if sum == nil {
		if t.totals == nil {
			t.totals = map[kind]*total{}
		}
		sum = &total{kind: kindOf(f)}
		t.totals[sum.kind] = sum
	}
	if subject := subjectOf(f); sum.subjects == 0 || subject != sum.latest {
		sum.latest, sum.inLatest = subject, 0
		sum.subjects++
		if inObject(f) {
			sum.objects++
		}
	}
	sum.inLatest += faultCount(f)
	sum.findings += faultCount(f)
	t.findings += faultCount(f)
	if f.Cause == lineEndingsCause {
		t.lineEndings += faultCount(f)
	}
	return sum
}

// sorted lists the totals, the most severe first and then by code.
func (t *tally) sorted() []*total {
	return slices.SortedFunc(maps.Values(t.totals), func(a, b *total) int {
		return cmp.Or(cmp.Compare(severityIndex(a.severity), severityIndex(b.severity)), cmp.Compare(a.code, b.code))
	})
}

var severities = [...]rules.Severity{rules.Error, rules.Warning, rules.Note}

// severityIndex is a severity's index in severities.
func severityIndex(s rules.Severity) int { return max(slices.Index(severities[:], s), 0) }

// gitAttributesLine stops git from converting any file beneath its directory.
const gitAttributesLine = "STORE/** -text -filter -ident -working-tree-encoding"

// lineEndingsAdvice is to be followed by gitAttributesLine. It is empty if no
// finding has that cause.
func (t *tally) lineEndingsAdvice() []string {
	if t.lineEndings == 0 {
		return nil
	}
	return []string{
		"Converted line endings explain " + count(t.lineEndings, "finding") +
			". Git converts files that look like text.",
		"Add the line below to .gitattributes. Replace STORE with the store's path, and leave out -filter",
		"if you use Git LFS. Then check the files out again, or restore them from an intact copy.",
	}
}
