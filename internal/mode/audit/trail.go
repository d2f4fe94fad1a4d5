package audit

import (
	"cmp"
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Trail is the audit trail of a ledger: each reading of each object, and all else that happened to it.
// It can be walked several times, and gives the same each time, also while a run adds to the ledger.
type Trail struct {
	v     *view
	since time.Time
	// lastRun and lastObject are the last that had been logged when the trail was opened.
	lastRun, lastObject int64
	// chosen has the numbers of the objects that were named, or is nil for all.
	chosen []int64
}

// Subject is an object of one copy. Its Number is zero, and it has no path, for the files of the storage roots.
type Subject struct {
	Number         int64
	ID, Copy, Path string
}

// Entry is one event in the audit trail.
type Entry struct {
	Time time.Time
	Run  int64
	// Tool is the version of ocfl-lint that made the run.
	Tool string
	// Event is FixityCheck, Validation, or another kind of event. Outcome is one of the outcomes.
	Event, Outcome, Detail string
}

// The events of a reading, in the words of PREMIS.
const (
	FixityCheck = "fixity check"
	Validation  = "validation"
)

// The outcomes.
const (
	Success    = "success"
	Failure    = "failure"
	NotChecked = "not checked"
	// Recorded is the outcome of an event that is neither good nor bad.
	Recorded = "recorded"
)

// OpenTrail returns the entries from a time on, of the objects with some ids or paths, or of all if there are none.
func OpenTrail(db *ledger.Ledger, since time.Time, names []string) (t *Trail, err error) {
	t = &Trail{since: since}
	if t.v, err = newView(db.Tables, time.Time{}); err != nil {
		return nil, err
	}
	if len(t.v.runs) > 0 {
		t.lastRun = t.v.runs[len(t.v.runs)-1].Number
	}
	for _, name := range names {
		found, err := t.v.named(name)
		if err != nil {
			return nil, db.Explain(err)
		}
		for i := range found {
			t.chosen = append(t.chosen, found[i].Number)
		}
	}
	slices.Sort(t.chosen)
	t.chosen = slices.Compact(t.chosen)
	t.lastObject, err = db.LastObject()
	return t, err
}

// Address returns where the latest run found the store, or "".
func (t *Trail) Address() string { return t.v.run(t.lastRun).Store }

// Tools returns the versions of ocfl-lint that have written to the ledger.
func (t *Trail) Tools() (tools []string) {
	for i := range t.v.runs {
		tools = append(tools, t.v.runs[i].Tool)
	}
	return sortedSet(tools)
}

// Walk calls visit for each subject, with its entries in the order of time. There may be none.
// It holds no lock between calls, so a slow reader does not hold up a run.
func (t *Trail) Walk(visit func(Subject, []Entry) error) error {
	for _, number := range t.chosen {
		if err := t.walkRange(number, number, visit); err != nil {
			return err
		}
	}
	if t.chosen != nil {
		return nil
	}
	ofRoots, err := t.v.Events(0, 0)
	if err == nil {
		err = visit(Subject{Copy: t.Address()}, t.entries(objectLog{events: ofRoots}))
	}
	const atOnce = 256
	for first := int64(1); first <= t.lastObject && err == nil; first += atOnce {
		err = t.walkRange(first, min(first+atOnce-1, t.lastObject), visit)
	}
	return err
}

func (t *Trail) walkRange(first, last int64, visit func(Subject, []Entry) error) error {
	events, err := t.v.Events(first, last)
	if err != nil {
		return err
	}
	byObject := map[int64][]ledger.Event{}
	for _, e := range events {
		byObject[e.Object] = append(byObject[e.Object], e)
	}
	var numbers []int64
	for n := first; n <= last; n++ {
		numbers = append(numbers, n)
	}
	for o, err := range t.v.Objects(numbers) {
		if err != nil {
			return err
		}
		at := t.v.copyIndex(o.Copy)
		if at < 0 { // a run has added the copy since the trail was opened
			continue
		}
		subject := Subject{o.Number, o.ID, t.v.copies[at].Address, o.Path}
		if err := visit(subject, t.entries(logOf(&o, byObject[o.Number]))); err != nil {
			return err
		}
	}
	return nil
}

// outcomes has the outcome of each kind of event that is not Recorded.
var outcomes = map[string]string{
	EventCleared: Success, EventRepaired: Success,
	EventHistoryChanged: Failure, EventGone: Failure, EventRepairFailed: Failure,
}

func (t *Trail) entries(log objectLog) (all []Entry) {
	add := func(e *ledger.Event, event, outcome, detail string) {
		if e.Run <= t.lastRun {
			all = append(all, Entry{t.v.timeOfEvent(e), e.Run, t.v.run(e.Run).Tool, event, outcome, detail})
		}
	}
	addFailure := func(e *ledger.Event, readInFull bool) {
		switch readsContent := func(rule *rules.Rule) bool { return trait.Has(rule, trait.ReadsContent) }; {
		case anyCode(e.Codes, readsContent) && !t.v.run(e.Run).NoFixity:
			add(e, FixityCheck, Failure, e.Detail)
		case readInFull:
			add(e, FixityCheck, Success, "")
		}
		add(e, Validation, Failure, e.Detail)
	}
	failedReadings := runsIn(log.failures)
	for _, e := range log.events {
		switch _, isReading := slices.BinarySearch(failedReadings, e.Run); {
		case e.Kind == EventUnread:
			add(&e, FixityCheck, NotChecked, e.Detail)
		case e.Kind != EventFailed:
			add(&e, e.Kind, cmp.Or(outcomes[e.Kind], Recorded), e.Detail)
		case !isReading:
			addFailure(&e, false)
		}
	}
	for _, run := range failedReadings {
		addFailure(lastFailure(log.events, run), true)
	}
	for _, run := range runsIn(log.passes) {
		add(&ledger.Event{Run: run}, FixityCheck, Success, "")
		add(&ledger.Event{Run: run}, Validation, Success, "")
	}
	slices.SortStableFunc(all, func(a, b Entry) int {
		return cmp.Compare(position(a.Run, a.Event), position(b.Run, b.Event))
	})
	// A reading has the start of its run as its time, but is not earlier than what the run logged before it.
	for i := 1; i < len(all); i++ {
		if before := &all[i-1]; before.Run == all[i].Run && before.Time.After(all[i].Time) {
			all[i].Time = before.Time
		}
	}
	return slices.DeleteFunc(all, func(e Entry) bool { return e.Time.Before(t.since) })
}

// lastFailure returns the event of a failed reading. A fault that lasts is stored only for the run that found it.
func lastFailure(events []ledger.Event, run int64) *ledger.Event {
	for _, e := range slices.Backward(events) {
		if e.Kind == EventFailed && e.Run <= run {
			if e.Run < run {
				e.Run, e.Time = run, 0
			}
			return &e
		}
	}
	return &ledger.Event{Run: run}
}

func runsIn(spans []span) (runs []int64) {
	for _, s := range spans {
		for run := s.first; run <= s.last; run++ {
			runs = append(runs, run)
		}
	}
	return runs
}
