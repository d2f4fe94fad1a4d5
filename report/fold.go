package report

import (
	"fmt"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/inert"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// allowance says how much of one code is shown in full.
type allowance struct{ perSubject, subjects int }

var (
	seriousAllowance = allowance{perSubject: 20, subjects: 20}
	// Real stores give a warning such as W005 on every object.
	mildAllowance = allowance{perSubject: 3, subjects: 3}
)

const (
	// subjectBytes is how much text one subject gets before each further code is shown once only.
	subjectBytes = 32 << 10
	// namedSubjects is how many subjects past the allowance are still named, for each serious code.
	namedSubjects = 500
)

const namedHeading = "The same faults are also in"

// folder decides which findings people are shown, and accounts for the others.
// Allowances are by code, so that a common fault never crowds out a rare one.
type folder struct {
	settings
	tally
	folded int

	// current is the first finding of the current subject.
	current rules.Finding
	spent   int
	// rest counts the current subject's folded findings.
	rest []remainder

	// named lists the subjects with serious findings of which none is shown.
	named   []namedSubject
	unnamed int
}

// remainder counts the folded findings of one kind in one subject.
type remainder struct {
	total    *total
	findings int
	serious  bool
	// someShown is true if the subject's first findings of the kind are shown.
	someShown bool
}

type namedSubject struct{ path, id, codes string }

// leaves reports whether f belongs to another subject than the findings before
// it. The caller must then call endSubject first.
func (d *folder) leaves(f rules.Finding) bool {
	return d.findings > 0 && subjectOf(f) != subjectOf(d.current)
}

// admit counts a finding, and reports whether to show it.
func (d *folder) admit(f rules.Finding) bool {
	if d.findings == 0 || d.leaves(f) {
		d.current = f
	}
	sum, allowed := d.add(f), mildAllowance
	if d.serious(f) {
		allowed = seriousAllowance
	}
	inFull := sum.subjects <= allowed.subjects
	first := sum.here == weight(f)
	if d.Verbose || inFull && (first || sum.here <= allowed.perSubject && d.spent < subjectBytes) {
		d.spent += textSize(f)
		return true
	}
	d.folded += weight(f)
	for i := range d.rest {
		if d.rest[i].total == sum {
			d.rest[i].findings += weight(f)
			return false
		}
	}
	d.rest = append(d.rest, remainder{sum, weight(f), d.serious(f), inFull})
	return false
}

// endSubject returns what to say after the subject's findings, if some were cut short.
func (d *folder) endSubject() string {
	var more, unseen []string
	worthNaming := false
	for _, r := range d.rest {
		code := inert.Text(r.total.code)
		switch {
		case r.someShown:
			more = append(more, number(r.findings)+" more "+code)
		case r.serious:
			if r.findings > 1 {
				code += " ×" + number(r.findings)
			}
			unseen = append(unseen, code)
			worthNaming = worthNaming || r.total.subjects <= seriousAllowance.subjects+namedSubjects
		}
	}
	if worthNaming {
		d.named = append(d.named, namedSubject{d.name(subjectOf(d.current).path), d.name(d.current.Object), strings.Join(unseen, ", ")})
	} else if unseen != nil {
		d.unnamed++
	}
	d.rest, d.spent = d.rest[:0], 0
	if more == nil {
		return ""
	}
	where := "file"
	if inObject(d.current) {
		where = "object"
	}
	return fmt.Sprintf("%s and %s in this %s", ellipsis, strings.Join(more, ", "), where)
}

func (d *folder) foldedNotice() string {
	return fmt.Sprintf("Folded %s of %s. To see them all, add -v or use --format json.", number(d.folded), count(d.findings, "finding"))
}
