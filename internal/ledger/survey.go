package ledger

import "database/sql"

// Survey notes that an object is in the store, before a run with a budget
// chooses. The stamp is the start of the digest in the root inventory's sidecar,
// 16 digits or more, or is empty if that cannot be read. It shows that an object
// has changed, and finds one that has moved without reading it.
//
// Any order works, and that of a walk is fastest.
func (r *Run) Survey(path, stamp string) error {
	s, err := r.rotation.scout.at(path)
	if err != nil {
		return r.ledger.explain(err)
	}
	switch {
	case s == nil:
		c := change{object: r.newObject(path)}
		c.stamp = stamp
		s = &standing{number: c.number, stamp: stamp, firstRun: r.number}
		err = r.writer.add(&c)
	case s.number == r.rotation.stuck:
		err = r.sendToBack(s, stamp)
	}
	r.seen.add(s.number)
	r.rotation.enqueue(s, stamp, r.plan.NoFixity)
	return r.ledger.explain(err)
}

// stuckObject returns the object that the last two runs were both waiting on
// when they were stopped, or zero. It takes longer than the scheduler allows, and
// would hold up all others for ever.
func stuckObject(tx *sql.Tx) (int64, error) {
	last, err := collect(tx, only[int64], "SELECT waiting_on FROM runs WHERE budget != '' AND NOT no_fixity ORDER BY run DESC LIMIT 2")
	if len(last) < 2 || last[0] != last[1] {
		return 0, err
	}
	return last[0], nil
}

func (r *Run) sendToBack(s *standing, stamp string) error {
	found, err := objectsNumbered(r.ledger.db, []int64{s.number})
	if err != nil || r.plan.NoFixity {
		return err
	}
	c := change{object: found[0]}
	c.stamp, c.changed, c.turn, c.incomplete = stamp, false, r.number, true
	c.events = []event{r.event(&c.object, "not fully checked", "two runs in a row were stopped while they read it")}
	s.stamp, s.changed, s.turn = c.stamp, c.changed, c.turn
	return r.writer.add(&c)
}

// standing is the part of an object that decides its place in the queue.
type standing struct {
	number                     int64
	path, stamp                string
	changed                    bool
	firstRun, checkedRun, turn int64
}

func (s *standing) fields() []any {
	return []any{&s.number, &s.path, &s.stamp, &s.changed, &s.firstRun, &s.checkedRun, &s.turn}
}

const standingColumns = "object, path, stamp, changed, first_run, checked_run, turn"
