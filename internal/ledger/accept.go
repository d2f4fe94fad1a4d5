package ledger

import (
	"database/sql"
	"fmt"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
)

// Accepted is the kind of event that records a decision.
const Accepted = "accepted"

// Decision is a keeper's word that what stands against an object is in order.
type Decision struct {
	Time       time.Time
	Reason, By string
}

// Acceptance says what a decision settled for one object.
type Acceptance struct {
	ID   string `json:"id,omitzero"`
	Path string `json:"path"`
	// Accepted holds phrases such as "that it is gone".
	Accepted []string `json:"accepted"`
}

// Accept records a decision on the objects that have these ids or, failing that,
// these paths: on all of them or on none. A gone object is no longer expected, a
// changed history becomes the known one, errors stand no longer until a check
// meets them again, and the age starts anew. None of it counts as a verification.
func (l *Ledger) Accept(d Decision, names ...string) (all []Acceptance, err error) {
	err = transact(l.db, func(tx *sql.Tx) error {
		for _, name := range names {
			settled, err := d.accept(tx, name)
			if err != nil {
				return err
			}
			all = append(all, settled...)
		}
		return nil
	})
	return all, l.explain(err)
}

func (d Decision) accept(tx *sql.Tx, name string) (settled []Acceptance, err error) {
	found, err := named(tx, name)
	if err != nil {
		return nil, err
	}
	cutoff, err := overdueCutoff(tx, d.Time)
	if err != nil {
		return nil, err
	}
	var lastRun int64
	if err := tx.QueryRow("SELECT max(run) FROM runs").Scan(&lastRun); err != nil {
		return nil, err
	}
	var b batch
	for _, o := range found {
		what, err := o.forgive(cutoff, d.Time)
		if err != nil {
			return nil, err
		}
		if len(what) == 0 {
			continue
		}
		detail := fmt.Sprintf("%s, by %s: %s", strings.Join(what, " and "), d.By, d.Reason)
		b.objects = append(b.objects, o)
		b.events = append(b.events, event{object: o.number, run: lastRun, time: d.Time.Unix(), kind: Accepted, detail: detail})
		settled = append(settled, Acceptance{ID: o.id, Path: o.path, Accepted: what})
	}
	if len(settled) == 0 {
		return nil, fmt.Errorf("nothing stands against %q; a change can be accepted once a run has reported it", name)
	}
	return settled, b.write(tx)
}

// forgive clears what stands against an object, and says what that was.
func (o *object) forgive(cutoff int64, now time.Time) (what []string, err error) {
	switch o.state {
	case closed:
		return nil, nil
	case gone, displaced:
		o.state = closed
		return []string{"that it is gone"}, nil
	}
	if o.disputed != "" {
		record, err := history.Decode(o.id, o.disputed)
		if err != nil {
			return nil, err
		}
		o.head, o.history, o.disputed = record.Head(), o.disputed, ""
		what = append(what, "its changed history, up to "+o.head)
	}
	if o.errors != "" {
		what = append(what, "its errors ("+o.errors+")")
		o.errors, o.contentFailed = "", false
	}
	if o.ageFrom <= cutoff {
		what = append(what, "that it is overdue")
		o.ageFrom = now.Unix()
	}
	return what, nil
}
