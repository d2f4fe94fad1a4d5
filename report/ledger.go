package report

import (
	"fmt"
	"strings"
	"time"
)

// condition is the number of objects that a ledger has in one condition.
type condition struct {
	Name, Meaning string
	Objects       int
	// Tone is the tone of the condition if any object is in it.
	Tone tone
}

// conditions lists every condition, the most serious first.
func (l Ledger) conditions() []condition {
	return []condition{
		{"failed", "Had errors when last checked", l.Failed, bad},
		{"gone", "No longer in the store", l.Gone, bad},
		{"unread", "Could not be checked in full", l.Unread, bad},
		{"waived", "Has errors that policy hides", l.Waived, doubtful},
		{"unverified", "New or changed, and not yet read", l.Unverified, neutral},
		{"verified", "Read in full, with no error", l.Verified, good},
	}
}

// coverage gives the sentences that say what the ledger knows.
func (l Ledger) coverage() []string {
	present := fmt.Sprintf("The ledger knows %s: %s verified, %s unverified, %s waived, %s failed, %s unread.",
		count(l.Objects, "object"), number(l.Verified), number(l.Unverified), number(l.Waived),
		number(l.Failed), number(l.Unread))
	others := fmt.Sprintf("Gone: %s. Duplicate ids: %s. ", number(l.Gone), number(l.DuplicateIDs))
	return []string{present, others + l.freshness()}
}

// freshness says how far verification lags behind.
func (l Ledger) freshness() string {
	text := fmt.Sprintf("Overdue: %s. Never verified: %s.", number(l.Overdue), number(l.NeverVerified))
	if !l.OldestVerified.IsZero() {
		text += " Oldest verification: " + l.OldestVerified.UTC().Format(time.DateOnly) + "."
	}
	return text
}

// openProblems lists what is wrong with the store, whether this run or an earlier one found it.
// It is empty if nothing is, or if there is no ledger.
func (l *Ledger) openProblems() string {
	if l == nil {
		return ""
	}
	var problems []string
	for _, c := range l.conditions() {
		if c.Tone == bad && c.Objects > 0 {
			problems = append(problems, count(c.Objects, "object")+" "+c.Name)
		}
	}
	if l.DuplicateIDs > 0 {
		problems = append(problems, count(l.DuplicateIDs, "duplicate id"))
	}
	return strings.Join(problems, ", ")
}
