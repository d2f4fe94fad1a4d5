package audit

import (
	"cmp"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

// Event is something that happened to an object.
type Event struct {
	Time time.Time `json:"time"`
	// Run is the run that saw it, or that a decision followed.
	Run    int64  `json:"run"`
	Kind   string `json:"kind"`
	Detail string `json:"detail,omitzero"`
	// LastRun and Until are set where each run from Run to LastRun verified it.
	LastRun int64     `json:"lastRun,omitzero"`
	Until   time.Time `json:"until,omitzero"`
}

// History returns the objects that have an id or a path, with their events.
// There are several if the id is in several copies, or was used twice.
func History(db *ledger.Ledger, name string, now time.Time) (objects []Object, err error) {
	err = withView(db, now, func(v *view) error {
		found, err := v.named(name)
		for i := 0; i < len(found) && err == nil; i++ {
			o := &found[i]
			described, describeErr := v.describe(o)
			stored, eventsErr := v.Events(o.Number, o.Number)
			if o.State == ledger.Closed && len(stored) == 0 && eventsErr == nil && len(found) > 1 {
				continue // nothing has happened to it in this copy
			}
			described.Events = v.eventsOf(logOf(o, stored))
			objects, err = append(objects, described), cmp.Or(describeErr, eventsErr)
		}
		return err
	})
	return objects, err
}

// objectLog is all that is recorded of what happened to an object.
type objectLog struct {
	// events are in order, and start with the one that first saw it.
	events           []ledger.Event
	passes, failures []span
}

func logOf(o *ledger.Object, stored []ledger.Event) (log objectLog) {
	if o.State != ledger.Missing {
		log.events = []ledger.Event{{Run: o.FirstRun, Kind: EventFirstSeen}}
	}
	for _, e := range stored {
		switch e.Kind {
		case eventPasses:
			log.passes = append(log.passes, parseSpans(e.Detail)...)
		case eventFailures:
			log.failures = append(log.failures, parseSpans(e.Detail)...)
		default:
			log.events = append(log.events, e)
		}
	}
	log.passes = append(log.passes, parseSpans(o.Passes)...)
	log.failures = append(log.failures, parseSpans(o.Failures)...)
	return log
}

// timeOfEvent gives the start of its run for an event that has no time of its own.
func (v *view) timeOfEvent(e *ledger.Event) time.Time {
	return timeOf(cmp.Or(e.Time, v.run(e.Run).Started))
}

func (v *view) eventsOf(log objectLog) (events []Event) {
	for _, e := range log.events {
		events = append(events, Event{Time: v.timeOfEvent(&e), Run: e.Run, Kind: e.Kind, Detail: e.Detail})
	}
	for _, s := range splitAt(log.passes, log.events) {
		e := Event{Time: timeOf(v.run(s.first).Started), Run: s.first, Kind: EventVerified}
		if s.last > s.first {
			e.LastRun, e.Until = s.last, timeOf(v.run(s.last).Started)
		}
		events = append(events, e)
	}
	slices.SortStableFunc(events, func(a, b Event) int {
		return cmp.Compare(position(a.Run, a.Kind), position(b.Run, b.Kind))
	})
	return events
}

// position orders events. It puts a decision between the run that it follows and the next.
func position(run int64, kind string) int64 {
	if kind == EventAccepted {
		return 2*run + 1
	}
	return 2 * run
}

// splitAt breaks spans where something else happened, so that everything can be shown in order.
func splitAt(spans []span, events []ledger.Event) (parts []span) {
	for _, s := range spans {
		for i := range events {
			if next := (position(events[i].Run, events[i].Kind) + 1) / 2; s.first < next && next <= s.last {
				parts = append(parts, span{s.first, next - 1})
				s.first = next
			}
		}
		parts = append(parts, s)
	}
	return parts
}
