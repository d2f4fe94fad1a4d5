package ledger

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
)

// Outcome is what the check of one object showed.
type Outcome struct {
	Path string
	// ID is empty if it could not be read.
	ID string
	// Observed is nil if the inventory cannot be trusted.
	Observed *history.Record
	// Contradicts says that Observed contradicts what Known gave. The known record
	// is then kept, until the object is mended or the change is accepted.
	Contradicts bool
	// RewriteIgnored says that policy lets the contradiction pass. Later versions are then still learned.
	RewriteIgnored bool
	// Stamp is as for [Run.Survey].
	Stamp string
	// ContentRead says that the content was read and hashed, and Bytes how much.
	ContentRead bool
	Bytes       int64
	// Complete says that nothing was left unchecked against the run's will.
	Complete bool
	// Errors are the codes of the errors that policy left, without those that only
	// say that something was not checked.
	Errors []string
	// Unsought reports whether the check did not look for a code. It may be nil.
	Unsought func(code string) bool
	// Suppressed says that policy hid some findings.
	Suppressed bool
	// ContentFailed says that only reading the content can show one of them mended.
	ContentFailed bool
}

// Record takes note of a check that ran to its end, once for each path. It is
// committed within about a second.
func (r *Run) Record(out Outcome) error {
	return r.ledger.explain(r.record(&out))
}

func (r *Run) record(out *Outcome) error {
	stored, err := r.finder.at(out.Path)
	if err != nil {
		return err
	}
	if stored != nil && !r.plan.Budget.IsZero() {
		// The next survey will read the stamp as this one did. A check that reads it
		// otherwise must not make the object seem changed, and so first, each night.
		out.Stamp = r.rotation.surveyedStamp(stored)
	}
	var c change
	if stored != nil && out.Observed != nil && stored.isOther(out.ID) {
		c.displaced = new(*stored)
		c.displaced.state = displaced
		r.seen.remove(stored.number)
		stored = nil
	}
	var before object
	if stored != nil {
		before = *stored
	} else {
		before = r.newObject(out.Path)
	}
	c.object = before
	if err := r.noteHistory(&c.object, out); err != nil {
		return err
	}
	r.noteErrors(&c.object, out)
	r.noteTurn(&c.object, out)
	c.marksOnly = stored != nil && c.facts == before.facts
	c.checked, c.failed = true, len(out.Errors) > 0
	if !c.marksOnly {
		c.events = r.eventsBetween(&before, &c.object, out.Suppressed)
	}
	r.seen.add(c.number)
	r.finder.release(&c.object, before.history == "")
	return r.writer.add(&c)
}

func (r *Run) noteHistory(o *object, out *Outcome) error {
	if o.history == "" {
		// An id from an inventory that cannot be trusted never replaces one that could.
		o.id = cmp.Or(out.ID, o.id)
	}
	if out.Observed == nil {
		return nil
	}
	observed := history.Encode(out.Observed)
	if out.Contradicts {
		o.disputed = observed
		return r.keepKnown(o, out)
	}
	if o.history != "" && o.history != observed {
		known, err := history.Decode(o.id, o.history)
		if err != nil {
			return err
		}
		observed = history.Encode(history.Remember(known, out.Observed))
	}
	o.head, o.history, o.disputed = out.Observed.Head(), observed, ""
	return nil
}

// keepKnown holds on to the history that the object contradicts, wherever it was learned.
func (r *Run) keepKnown(o *object, out *Outcome) error {
	if o.history == "" {
		source, err := r.finder.elsewhere(out.ID)
		if source == nil || err != nil {
			return err
		}
		o.head, o.history = source.head, source.history
	}
	if !out.RewriteIgnored {
		return nil
	}
	known, err := history.Decode(o.id, o.history)
	if err != nil {
		return err
	}
	later := out.Observed.Versions[min(len(known.Versions), len(out.Observed.Versions)):]
	known.Versions = append(known.Versions, later...)
	o.head, o.history = known.Head(), history.Encode(known)
	return nil
}

// noteErrors lets earlier errors stand unless this check would have met them again.
func (r *Run) noteErrors(o *object, out *Outcome) {
	found := joinCodes(out.Errors)
	if out.Complete && (out.ContentRead || !o.contentFailed) {
		kept := slices.DeleteFunc(strings.Fields(o.errors), func(code string) bool { return out.Unsought == nil || !out.Unsought(code) })
		o.errors, o.contentFailed = joinCodes(kept, out.Errors), out.ContentFailed || o.contentFailed && len(kept) > 0
	} else {
		o.errors = joinCodes(strings.Fields(o.errors), out.Errors)
		o.contentFailed = o.contentFailed || out.ContentFailed
	}
	if o.errors == found {
		r.told.add(o.number)
	}
	// A run that reads no content does not show that the content can be read again.
	o.incomplete = !out.Complete || o.incomplete && r.plan.NoFixity
}

func (r *Run) noteTurn(o *object, out *Outcome) {
	if o.stamp != out.Stamp {
		o.stamp, o.changed, o.bytes = out.Stamp, true, unknownSize
	}
	o.checkedRun = r.number
	if r.plan.NoFixity {
		return
	}
	// Whatever the result, it goes to the back of the queue, and so starves no other.
	o.turn, o.changed = r.number, false
	if !out.ContentRead || !out.Complete {
		return
	}
	o.bytes = out.Bytes
	if o.errors == "" {
		o.verified = r.plan.Now().Unix()
		o.ageFrom = o.verified
		o.passCount++
		o.passes = withPass(o.passes, r.number)
	}
}

// eventsBetween tells only what is new, so that a lasting fault is one event.
func (r *Run) eventsBetween(before, after *object, suppressed bool) (events []event) {
	note := func(kind, detail string) { events = append(events, r.event(after, kind, detail)) }
	if before.head != "" && before.head != after.head {
		note("new version", "from "+before.head+" to "+after.head)
	}
	if after.disputed != "" && after.disputed != before.disputed {
		note("history changed", "it contradicts what was known up to "+after.head)
	}
	switch after.errors {
	case before.errors:
	case "":
		if suppressed {
			note("mended", before.errors+", or hidden by policy")
		} else {
			note("mended", before.errors)
		}
	default:
		note("failed", after.errors)
	}
	if after.incomplete && !before.incomplete {
		note("not fully checked", "")
	}
	return events
}
