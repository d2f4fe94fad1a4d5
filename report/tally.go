package report

import (
	"cmp"
	"fmt"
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
	// here counts those of the latest subject.
	here   int
	latest subject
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
		sum.latest, sum.here = subject, 0
		sum.subjects++
		if inObject(f) {
			sum.objects++
		}
	}
	sum.here += weight(f)
	sum.findings += weight(f)
	t.findings += weight(f)
	if f.Cause == lineEndingsCause {
		t.lineEndings += weight(f)
	}
	return sum
}

// sorted lists the totals, the most severe first and then by code.
func (t *tally) sorted() []*total {
	return slices.SortedFunc(maps.Values(t.totals), func(a, b *total) int {
		return cmp.Or(cmp.Compare(mildness(a.severity), mildness(b.severity)), cmp.Compare(a.code, b.code))
	})
}

var severities = [...]rules.Severity{rules.Error, rules.Warning, rules.Note}

// mildness is a severity's index in severities.
func mildness(s rules.Severity) int { return max(slices.Index(severities[:], s), 0) }

// gitAttributesLine stops git from converting any file beneath its directory.
const gitAttributesLine = "STORE/** -text -filter -ident -working-tree-encoding"

// lineEndingsAdvice is to be followed by gitAttributesLine. It is empty if no
// finding has that cause.
func (t *tally) lineEndingsAdvice() []string {
	if t.lineEndings == 0 {
		return nil
	}
	return []string{
		fmt.Sprintf("Converted line endings explain %s. Git does that when it takes a file for text.", count(t.lineEndings, "finding")),
		"Add this line to .gitattributes, with the store's path for STORE and without -filter if",
		"you use Git LFS. Then check the files out afresh, or restore them from an intact copy.",
	}
}
