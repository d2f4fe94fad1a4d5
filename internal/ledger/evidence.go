package ledger

import (
	"cmp"
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Object is what the ledger holds of one object.
type Object struct {
	ID   string `json:"id,omitzero"`
	Path string `json:"path"`
	Head string `json:"head,omitzero"`
	// Condition is verified, changed, unverified, incomplete, failed, displaced, gone or closed.
	Condition string   `json:"condition"`
	Errors    []string `json:"errors,omitempty"`
	// Verified is the time of the last good verification, and Verifications counts them all.
	Verified      time.Time `json:"lastVerified,omitzero"`
	Verifications int64     `json:"verifications"`
	// CheckedRun is the last run that checked it, with whatever result.
	CheckedRun int64 `json:"lastCheckedRun,omitzero"`
	// Events are in order. Only History gives them.
	Events []Event `json:"events,omitzero"`
}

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

func (o *object) describe() Object {
	return Object{
		ID: o.id, Path: o.path, Head: o.head, Condition: o.condition(), Errors: strings.Fields(o.errors),
		Verified: timeOf(o.verified), Verifications: o.passCount, CheckedRun: o.checkedRun,
	}
}

func (o *object) condition() string {
	switch {
	case o.state != present:
		return o.state
	case o.errors != "":
		return "failed"
	case o.incomplete:
		return "incomplete"
	case o.verified == 0 || lastPass(o.passes) < o.turn:
		return "unverified"
	case o.changed:
		return "changed"
	}
	return "verified"
}

// History returns the objects that have this id or, failing that, this path,
// with their events. There are several if the id was used twice.
func (l *Ledger) History(name string) (objects []Object, err error) {
	err = transact(l.db, func(tx *sql.Tx) error {
		found, err := named(tx, name)
		if err != nil {
			return err
		}
		runs, err := loggedRuns(tx)
		if err != nil {
			return err
		}
		for i := range found {
			described := found[i].describe()
			if described.Events, err = eventsOf(tx, &found[i], runs); err != nil {
				return err
			}
			objects = append(objects, described)
		}
		return nil
	})
	return objects, l.explain(err)
}

func named(q querier, name string) ([]object, error) {
	found, err := selectObjects(q, withID+" ORDER BY object", name)
	if err == nil && len(found) == 0 {
		found, err = selectObjects(q, "path = ? ORDER BY object", strings.TrimSuffix(name, "/"))
	}
	if err == nil && len(found) == 0 {
		err = fmt.Errorf("no object has the id %q, or that path from the top of the store", name)
	}
	return found, err
}

func eventsOf(q querier, o *object, runs []LoggedRun) ([]Event, error) {
	stored, err := collect(q, func(e *Event) []any { return []any{&e.Run, (*storedTime)(&e.Time), &e.Kind, &e.Detail} },
		"SELECT run, time, kind, detail FROM events WHERE object = ? ORDER BY event", o.number)
	if err != nil {
		return nil, err
	}
	started := func(run int64) time.Time {
		if i, ok := slices.BinarySearchFunc(runs, run, func(r LoggedRun, run int64) int { return cmp.Compare(r.Run, run) }); ok {
			return runs[i].Started
		}
		return time.Time{}
	}
	events := append([]Event{{Time: started(o.firstRun), Run: o.firstRun, Kind: "first seen"}}, stored...)
	for _, s := range splitAt(parseSpans(o.passes), stored) {
		e := Event{Time: started(s.first), Run: s.first, Kind: "verified"}
		if s.last > s.first {
			e.LastRun, e.Until = s.last, started(s.last)
		}
		events = append(events, e)
	}
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.position(), b.position()) })
	return events, nil
}

// position puts a decision between the run that it follows and the next.
func (e *Event) position() int64 {
	if e.Kind == Accepted {
		return 2*e.Run + 1
	}
	return 2 * e.Run
}

// splitAt breaks spans where something else happened, so that all reads in order.
func splitAt(spans []span, events []Event) (parts []span) {
	for _, s := range spans {
		for i := range events {
			if next := (events[i].position() + 1) / 2; s.first < next && next <= s.last {
				parts = append(parts, span{s.first, next - 1})
				s.first = next
			}
		}
		parts = append(parts, s)
	}
	return parts
}
