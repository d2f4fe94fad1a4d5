package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// foldLimit says how many findings of one code are shown in full.
type foldLimit struct {
	// perSubject is the limit within one subject.
	perSubject int
	// The first subjects are always shown. Later ones are shown until there have been this many findings.
	subjects, findings int
}

var (
	seriousLimit = foldLimit{perSubject: 20, subjects: 20, findings: 100}
	// A real store may have a warning such as W005, or converted line endings, in every object.
	mildLimit = foldLimit{perSubject: 3, subjects: 3}
)

// covers reports whether the latest subject of a total is within the foldLimit.
func (a foldLimit) covers(sum *total) bool {
	return sum.subjects <= a.subjects || sum.findings-sum.inLatest < a.findings
}

const (
	// subjectBytes is how much text one subject gets. After that, each code is shown only once.
	subjectBytes = 32 << 10
	// namedSubjects is how many subjects are at least named, for each serious code.
	namedSubjects = 500
)

const namedHeading = "The same faults are also in"

// folder decides which findings are shown, and counts the others.
// Each code has its own limits, so that a common fault never hides a rare one.
type folder struct {
	settings
	tally
	folded int
	// repeats is like the tally, but counts findings caused by line endings separately.
	// So real damage is still shown in a store whose line endings git has converted.
	repeats tally

	// current is the first finding of the current subject.
	current rules.Finding
	// textBytes is the size of its text so far.
	textBytes int
	// open is true once a finding of the current subject has been shown.
	open bool
	// held are serious findings that are past their limit. They are shown if another finding of the subject is,
	// because a partial list of an object's damage would mislead.
	held []rules.Finding
	// rest counts the current subject's folded findings.
	rest []foldedCount

	// named lists the subjects with serious findings of which none is shown.
	named   []namedSubject
	unnamed int
}

// foldedCount counts the folded findings of one kind in one subject.
type foldedCount struct {
	total    *total
	findings int
	serious  bool
}

type namedSubject struct{ path, id, codes string }

// startsSubject reports whether f belongs to another subject than the findings before
// it. The caller must then call endSubject first.
func (d *folder) startsSubject(f rules.Finding) bool {
	return d.findings > 0 && subjectOf(f) != subjectOf(d.current)
}

// filter counts a finding, and returns the findings that are now to be shown.
func (d *folder) filter(f rules.Finding) (shown []rules.Finding) {
	if d.findings == 0 || d.startsSubject(f) {
		d.current = f
	}
	d.add(f)
	sum, allowed := d.repeats.add(withFoldingCode(f)), mildLimit
	if d.serious(f) && f.Cause != lineEndingsCause {
		allowed = seriousLimit
	}
	fits := sum.inLatest == faultCount(f) || sum.inLatest <= allowed.perSubject && d.textBytes < subjectBytes
	due := d.Verbose || fits && allowed.covers(sum)
	if !due && (!fits || !d.serious(f)) {
		d.fold(f)
		return nil
	}
	d.textBytes += textSize(f)
	d.held = append(d.held, f)
	if d.open = d.open || due; d.open {
		shown, d.held = d.held, nil
	}
	return shown
}

// withFoldingCode gives a finding the code under which it is folded.
func withFoldingCode(f rules.Finding) rules.Finding {
	if f.Cause == lineEndingsCause {
		f.Code += " (line endings)"
	}
	return f
}

func (d *folder) fold(f rules.Finding) {
	d.folded += faultCount(f)
	sum := d.repeats.totals[kindOf(withFoldingCode(f))]
	for i := range d.rest {
		if d.rest[i].total == sum {
			d.rest[i].findings += faultCount(f)
			return
		}
	}
	d.rest = append(d.rest, foldedCount{sum, faultCount(f), d.serious(f)})
}

// endSubject returns what to say after the subject's findings, if some were cut short.
func (d *folder) endSubject() string {
	for _, f := range d.held {
		d.fold(f)
	}
	var more string
	if d.open {
		more = d.moreLine()
	} else {
		d.nameSubject()
	}
	d.textBytes, d.open, d.held, d.rest = 0, false, d.held[:0], d.rest[:0]
	return more
}

func (d *folder) moreLine() string {
	var more []string
	for _, r := range d.rest {
		if r.serious || mildLimit.covers(r.total) {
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
		path, id := d.name(subjectOf(d.current).path), d.name(d.current.Object)
		d.named = append(d.named, namedSubject{path, id, strings.Join(codes, ", ")})
	} else if codes != nil {
		d.unnamed++
	}
}

func (d *folder) foldedNotice() string {
	return fmt.Sprintf("Folded %s of %s. To see them all, add -v or use --format json.", number(d.folded),
		count(d.findings, "finding"))
}
