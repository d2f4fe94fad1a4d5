package audit

import (
	"cmp"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

// moment says when something happens: in which run, and at what time in seconds since 1970.
type moment struct{ run, time int64 }

// A change is something that happens to an object. It edits the object, and returns the events to log.
type change interface {
	apply(o *ledger.Object, at moment) []ledger.Event
}

// transition returns an object after some changes, in its new condition, and the events to log.
// It uses nothing but its arguments.
func transition(o ledger.Object, at moment, changes ...change) (ledger.Object, []ledger.Event) {
	events := transitionInPlace(&o, at, changes)
	return o, events
}

// transitionInPlace is transition without the copy, which would cost a run much time.
func transitionInPlace(o *ledger.Object, at moment, changes []change) (events []ledger.Event) {
	for _, c := range changes {
		events = append(events, c.apply(o, at)...)
	}
	for i := range events {
		events[i].Object, events[i].Run, events[i].Time = o.Number, at.run, at.time
	}
	o.Condition = conditionOf(o)
	return events
}

func conditionOf(o *ledger.Object) ledger.Condition {
	switch {
	case o.State != ledger.Present:
		return ledger.Condition(o.State)
	case o.Errors != "":
		return ledger.Failed
	case o.Incomplete:
		return ledger.Unread
	case o.ReadRun == 0 || o.ReadRun < o.Turn || anyCode(o.Codes, isUnchecked):
		return ledger.Unverified
	case o.ChangedRun > o.Turn:
		return ledger.Changed
	case anyCode(o.Codes, isDamage):
		return ledger.Waived
	case lastRunIn(o.Passes) != o.ReadRun: // its errors were cleared without a new reading
		return ledger.Unverified
	default:
		return ledger.Verified
	}
}

// The kinds of event. Ledgers keep these words, and the ledger command prints them.
const (
	EventFirstSeen      = "first seen"
	EventVerified       = "verified"
	EventFailed         = "failed"
	EventCleared        = "mended"
	EventUnread         = "not fully checked"
	EventNewVersion     = "new version"
	EventHistoryChanged = "history changed"
	EventMoved          = "moved"
	EventGone           = "gone"
	EventReturned       = "returned"
	EventRemoved        = "removed"
	EventRepaired       = "repaired"
	EventRepairFailed   = "repair failed"
	EventAccepted       = "accepted"

	// These hold the older part of an object's Passes and Failures.
	eventPasses   = "earlier passes"
	eventFailures = "earlier failures"
)

func event(kind, detail string) []ledger.Event { return []ledger.Event{{Kind: kind, Detail: detail}} }

// foundAt is an object found at a path. The id may be "".
type foundAt struct {
	path, id string
	root     int
}

func (f foundAt) apply(o *ledger.Object, at moment) (events []ledger.Event) {
	switch {
	case o.State == ledger.Missing:
		o.ChangedRun = at.run
	case o.Path != f.path:
		o.ChangedRun, events = at.run, event(EventMoved, "from "+o.Path+" to "+f.path)
	case o.State == ledger.Gone || o.State == ledger.Displaced:
		o.ChangedRun, events = at.run, event(EventReturned, "to "+f.path)
	}
	if o.State == ledger.Gone {
		o.UrgentRun = at.run
	}
	o.Path, o.Root, o.State = f.path, f.root, ledger.Present
	if o.History == "" { // an id from a damaged inventory never replaces one from a sound inventory
		o.ID = cmp.Or(f.id, o.ID)
	}
	return events
}

// surveyed is a look at an object that reads no content.
type surveyed struct {
	sidecarDigest string
	top           int64
	// lacksKnown says that the directory lacks the inventory or a known version.
	lacksKnown bool
	// listing is zero unless the object has a problem.
	listing int64
}

func (s surveyed) apply(o *ledger.Object, at moment) []ledger.Event {
	newSidecar, newTop := o.SidecarDigest != s.sidecarDigest, o.Top != s.top && (o.Top != 0 || s.lacksKnown)
	if newSidecar || newTop {
		o.ChangedRun, o.Bytes = at.run, ledger.Unknown
	}
	// A new version changes both the sidecar and the directory, and takes nothing away.
	// Anything else looks like damage.
	looksDamaged := o.Top != 0 && newTop != newSidecar || newTop && s.lacksKnown || newSidecar && s.sidecarDigest == ""
	mayBeRepaired := s.listing != 0 && s.listing != o.Listing
	if looksDamaged || mayBeRepaired {
		o.UrgentRun = at.run
	}
	o.SidecarDigest, o.Top, o.Listing = s.sidecarDigest, s.top, cmp.Or(s.listing, o.Listing)
	return nil
}

// compared is a comparison of an object's history with the known one, which may be nil.
type compared struct {
	known, observed *history.Record
	difference      history.Difference
}

func (c compared) apply(o *ledger.Object, _ moment) (events []ledger.Event) {
	if c.observed == nil {
		return nil
	}
	remembered := history.Remember(c.known, c.observed)
	head := remembered.Confirmed().Head()
	if o.Head != "" && o.Head != head {
		events = event(EventNewVersion, "from "+o.Head+" to "+head)
	}
	o.Head, o.History = head, history.Encode(remembered)
	switch {
	case c.difference.Contradicts():
		if disputed := history.Encode(c.observed); disputed != o.Disputed {
			o.Disputed = disputed
			events = append(events, event(EventHistoryChanged, "it contradicts what was known up to "+head)...)
		}
	case !c.difference.Unproven:
		o.Disputed = ""
	}
	return events
}

// checked is a check of an object, or an attempt at one.
type checked struct {
	// before has the stored faults. after has those that the check found, and those that it could not clear.
	before, after faults
	// wantsContent is false in a run that reads no content. complete is true if all of the object was read.
	wantsContent, complete bool
	bytes                  int64
	// listing is zero if it was not taken.
	listing int64
}

func (c checked) apply(o *ledger.Object, at moment) []ledger.Event {
	events := c.events()
	c.after.storeIn(o)
	o.CheckedRun = at.run
	if !c.wantsContent && c.listing != 0 && o.Listing != 0 && c.listing != o.Listing {
		o.UrgentRun = at.run // only a full check can show whether this was a repair
	}
	if o.Listing = cmp.Or(c.listing, o.Listing); len(c.after) == 0 {
		o.Listing = 0
	}
	if !c.wantsContent {
		return events
	}
	// Whatever the result, it goes to the back of the queue, so that it does not keep others waiting.
	o.Turn = at.run
	if !c.complete {
		return events
	}
	o.ReadRun, o.AgeFrom, o.Bytes = at.run, at.time, c.bytes
	if anyCode(o.Codes, isDamage) {
		return append(events, addRun(&o.Failures, at.run, eventFailures)...)
	}
	o.Verified = at.time
	o.PassCount++
	return append(events, addRun(&o.Passes, at.run, eventPasses)...)
}

// events has only what is new, so that a lasting fault is one event.
func (c checked) events() (events []ledger.Event) {
	// A replica that is behind within its grace is no event.
	isFailure := func(f *fault) bool {
		return isError(ruleOf(f.code)) && !isUnchecked(ruleOf(f.code)) && f.flags&wasWithinGrace == 0
	}
	was, now := c.before.where(isFailure), c.after.where(isFailure)
	switch {
	case len(now) > 0 && !sameFaults(was, now):
		events = append(events, now.event(EventFailed))
	case len(now) == 0 && len(was) > 0:
		events = append(events, was.event(EventCleared))
	}
	if unread := c.after.with(isUnchecked); len(unread) > 0 && !sameFaults(c.before.with(isUnchecked), unread) {
		events = append(events, unread.event(EventUnread))
	}
	return events
}

// replacedFaults replaces an object's faults without a check of it.
type replacedFaults faults

func (f replacedFaults) apply(o *ledger.Object, _ moment) []ledger.Event {
	faults(f).storeIn(o)
	return nil
}

// policyStatus is what a run's policy makes of an object's faults.
type policyStatus struct {
	// errors has the codes that fail the object. incomplete says that something counts as not checked.
	errors     string
	incomplete bool
}

func (j policyStatus) apply(o *ledger.Object, _ moment) []ledger.Event {
	o.Errors, o.Incomplete = j.errors, j.incomplete
	return nil
}

func (j policyStatus) isProblem() bool { return j != policyStatus{} }

// departed is an object that is no longer at its path. If kind is "", no event is logged.
type departed struct {
	state        ledger.State
	kind, detail string
}

func (d departed) apply(o *ledger.Object, at moment) []ledger.Event {
	if o.State = d.state; d.state == ledger.Closed {
		o.ChangedRun = at.run
	}
	if d.kind == "" {
		return nil
	}
	return event(d.kind, d.detail)
}

// learned gives an object the history that is known for its id from elsewhere, or from a decision.
type learned struct{ record *history.Record }

func (l learned) apply(o *ledger.Object, at moment) []ledger.Event {
	o.Head, o.History, o.Disputed = l.record.Confirmed().Head(), history.Encode(l.record), ""
	o.UrgentRun = max(at.run, o.Turn+1) // it may have had its turn in this very run
	return nil
}

// accepted is a decision that some faults, a changed history or an object's age are in order.
// It never counts as a verification.
type accepted struct {
	// remaining has the faults that still stand.
	remaining faults
	// history, if set, becomes the known one. stillDisputed says that the object contradicts that one too.
	history       *history.Record
	stillDisputed bool
	overdue       bool
	// detail says what was accepted, by whom and why.
	detail string
}

func (a accepted) apply(o *ledger.Object, at moment) []ledger.Event {
	before := o.Codes
	if a.remaining.storeIn(o); o.Codes != before {
		o.ReadRun = 0
	}
	remains := func(code string) bool { return slices.Contains(a.remaining.codes(), code) }
	o.Errors = keepCodes(o.Errors, remains)
	o.Incomplete = o.Incomplete && len(a.remaining) > 0
	if a.history != nil {
		o.Head, o.History = a.history.Confirmed().Head(), history.Encode(a.history)
		if !a.stillDisputed {
			o.Disputed = ""
		}
	}
	if a.overdue {
		o.AgeFrom = at.time
	}
	return event(EventAccepted, a.detail)
}
