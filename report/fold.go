package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// allowance says how much of one code is shown in full: perSubject findings in each
// of the first subjects, and in further ones until there have been so many findings.
type allowance struct{ perSubject, subjects, findings int }

var (
	seriousAllowance = allowance{perSubject: 20, subjects: 20, findings: 100}
	// Real stores give a warning such as W005, or have converted line endings, in every object.
	mildAllowance = allowance{perSubject: 3, subjects: 3}
)

// covers reports whether the latest subject of a total is within the allowance.
func (a allowance) covers(sum *total) bool {
	return sum.subjects <= a.subjects || sum.findings-sum.here < a.findings
}

const (
	// subjectBytes is how much text one subject gets before each further code is shown once only.
	subjectBytes = 32 << 10
	// namedSubjects is how many subjects are at least named, for each serious code.
	namedSubjects = 500
)

const namedHeading = "The same faults are also in"

// folder decides which findings people are shown, and accounts for the others.
// Allowances are by code, so that a common fault never crowds out a rare one.
type folder struct {
	settings
	tally
	folded int
	// repeats counts as the tally does, but keeps apart what line endings explain,
	// so that true damage stands out in a store that git has converted.
	repeats tally

	// current is the first finding of the current subject.
	current rules.Finding
	spent   int
	// open is true once a finding of the current subject has been shown.
	open bool
	// held waits for that. A subject shown for one fault shows its other serious ones
	// too, however common, since half an account of the damage would mislead.
	held []rules.Finding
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
}

type namedSubject struct{ path, id, codes string }

// leaves reports whether f belongs to another subject than the findings before
// it. The caller must then call endSubject first.
func (d *folder) leaves(f rules.Finding) bool {
	return d.findings > 0 && subjectOf(f) != subjectOf(d.current)
}

// admit counts a finding, and returns the findings that are now to be shown.
func (d *folder) admit(f rules.Finding) (shown []rules.Finding) {
	if d.findings == 0 || d.leaves(f) {
		d.current = f
	}
	d.add(f)
	sum, allowed := d.repeats.add(labelled(f)), mildAllowance
	if d.serious(f) && f.Cause != lineEndingsCause {
		allowed = seriousAllowance
	}
	fits := sum.here == weight(f) || sum.here <= allowed.perSubject && d.spent < subjectBytes
	due := d.Verbose || fits && allowed.covers(sum)
	if !due && (!fits || !d.serious(f)) {
		d.fold(f)
		return nil
	}
	d.spent += textSize(f)
	d.held = append(d.held, f)
	if d.open = d.open || due; d.open {
		shown, d.held = d.held, nil
	}
	return shown
}

// labelled gives a finding the code under which it is folded.
func labelled(f rules.Finding) rules.Finding {
	if f.Cause == lineEndingsCause {
		f.Code += " (line endings)"
	}
	return f
}

func (d *folder) fold(f rules.Finding) {
	d.folded += weight(f)
	sum := d.repeats.totals[kindOf(labelled(f))]
	for i := range d.rest {
		if d.rest[i].total == sum {
			d.rest[i].findings += weight(f)
			return
		}
	}
	d.rest = append(d.rest, remainder{sum, weight(f), d.serious(f)})
}

// endSubject returns what to say after the subject's findings, if some were cut short.
func (d *folder) endSubject() string {
	for _, f := range d.held {
		d.fold(f)
	}
	var more string
	if d.open {
		more = d.sayMore()
	} else {
		d.nameSubject()
	}
	d.spent, d.open, d.held, d.rest = 0, false, d.held[:0], d.rest[:0]
	return more
}

func (d *folder) sayMore() string {
	var more []string
	for _, r := range d.rest {
		if r.serious || mildAllowance.covers(r.total) {
			more = append(more, number(r.findings)+" more "+escape.Text(r.total.code))
		}
	}
	if more == nil {
		return ""
	}
	where := "file"
	if inObject(d.current) {
		where = "object"
	}
	return fmt.Sprintf("%s and %s in this %s", ellipsis, strings.Join(more, ", "), where)
}

// nameSubject notes a subject of which nothing was shown, if it has serious findings.
func (d *folder) nameSubject() {
	var codes []string
	worthNaming := false
	for _, r := range d.rest {
		if !r.serious {
			continue
		}
		code := escape.Text(r.total.code)
		if r.findings > 1 {
			code += " ×" + number(r.findings)
		}
		codes = append(codes, code)
		worthNaming = worthNaming || r.total.subjects <= namedSubjects
	}
	if worthNaming {
		slices.Sort(codes)
		d.named = append(d.named, namedSubject{d.name(subjectOf(d.current).path), d.name(d.current.Object), strings.Join(codes, ", ")})
	} else if codes != nil {
		d.unnamed++
	}
}

func (d *folder) foldedNotice() string {
	return fmt.Sprintf("Folded %s of %s. To see them all, add -v or use --format json.", number(d.folded), count(d.findings, "finding"))
}
