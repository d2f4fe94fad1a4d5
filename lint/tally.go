package lint

import (
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// tally counts findings on their way to the caller.
type tally struct {
	report.Summary
	failOn rules.Severity
	emit   func(rules.Finding) error
	// found counts what was OCFL, or might have been.
	found int
}

func newTally(failOn rules.Severity, emit func(rules.Finding) error) *tally {
	return &tally{Summary: report.Summary{Complete: true}, failOn: failOn, emit: emit}
}

func (t *tally) add(v verdict) error {
	t.Suppressed += v.suppressed
	for _, finding := range v.findings {
		count := max(finding.Omitted, 1)
		switch finding.Severity {
		case rules.Error:
			t.Errors += count
		case rules.Warning:
			t.Warnings += count
		default:
			t.Notes += count
		}
		if finding.Unchecked() {
			t.Complete = false
		} else if finding.Severity.Reaches(t.failOn) {
			t.Failed = true
		}
		if err := t.emit(finding); err != nil {
			return err
		}
	}
	return nil
}

// deliver takes each outcome of the walk that checks, in order.
func (e *engine) deliver(o *outcome) error {
	if o.found || o.unseen {
		e.tally.found++
	}
	if o.object != nil {
		e.countObject(o)
	}
	e.sharing.note(o, e.shard)
	if err := e.tally.add(o.verdict); err != nil {
		return err
	}
	if err := e.night.note(o); err != nil {
		return err
	}
	if err := e.tally.add(e.changes.note(e, o)); err != nil {
		return err
	}
	if o.delivered != nil {
		if more := o.delivered(); more != nil {
			more.last = o.last
			return e.deliver(more)
		}
	}
	return nil
}

func (e *engine) countObject(o *outcome) {
	object, invalid := o.object, o.invalid()
	if o.root != nil {
		o.root.count(o.location(), object, object.checked && !invalid)
	}
	if !object.checked {
		return
	}
	e.meter.objects.Add(1)
	e.tally.Objects++
	e.tally.FilesVerified += object.files
	e.tally.BytesVerified += object.bytes
	if invalid {
		e.tally.InvalidObjects++
	}
}
