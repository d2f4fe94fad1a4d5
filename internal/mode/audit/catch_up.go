package audit

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

// catchUp makes a copy expect all the objects and versions that the ledger knows from another copy.
// Nothing changes for that other copy.
func (c *storeCopy) catchUp(t ledger.Tables, other int64) error {
	numbers, err := t.Differing(other, c.Number)
	if err != nil {
		return err
	}
	c.r.run.Log.Debug("taking over what the ledger knows from another copy", "copy", other, "objects", len(numbers))
	own, err := t.Sample(c.Number, "")
	if err != nil {
		return err
	}
	u := catcher{c: c, t: t, lastOwn: c.r.lastObject, hasOwn: len(own) > 0}
	for theirs, err := range t.Objects(numbers) {
		if err == nil {
			err = u.takeOver(&theirs)
		}
		if err == nil && u.batch.IsFull() {
			err = t.Write(&u.batch)
		}
		if err != nil {
			return err
		}
	}
	return t.Write(&u.batch)
}

// catcher is one catchUp.
type catcher struct {
	c *storeCopy
	t ledger.Tables
	// hasOwn says that the copy had objects before, and lastOwn is the highest number that one of them can have.
	hasOwn  bool
	lastOwn int64
	batch   ledger.Batch
}

func (u *catcher) takeOver(theirs *ledger.Object) error {
	if theirs.State == ledger.Missing || theirs.State == ledger.Closed && u.hasOwn {
		return nil
	}
	if !u.hasOwn {
		u.expect(theirs, false)
		return nil
	}
	sameID, err := u.t.WithID(theirs.ID)
	if err != nil {
		return err
	}
	// An object that was withdrawn here is expected again only if its id has come back since.
	sameID = slices.DeleteFunc(sameID, func(o ledger.Object) bool {
		return o.Copy != u.c.Number || o.Number > u.lastOwn || o.State == ledger.Closed &&
			o.ChangedRun < theirs.FirstRun
	})
	if len(sameID) > 0 {
		return u.extend(sameID, theirs)
	}
	atPath, err := u.t.AtPath(u.c.Number, theirs.Path)
	taken := slices.ContainsFunc(atPath, func(o ledger.Object) bool { return o.State == ledger.Present })
	if theirs.ID != "" || len(atPath) == 0 {
		u.expect(theirs, taken)
	}
	return err
}

// expect adds an object that this copy should have too. It has the history and the open problems, and keeps its place
// in the queue and its age, but it has never been verified.
func (u *catcher) expect(theirs *ledger.Object, pathIsTaken bool) {
	o := ledger.Object{Number: u.c.r.newNumber(), Facts: theirs.Facts}
	o.Copy, o.FirstRun, o.Listing = u.c.Number, u.c.r.entry.Number, 0
	o.Turn, o.AgeFrom = theirs.Turn, theirs.AgeFrom
	if o.State == ledger.Present && pathIsTaken {
		o.State = ledger.Displaced
	}
	o, _ = transition(o, u.c.r.now())
	u.batch.Add(&o, nil)
}

// extend gives objects the later versions that another copy of them is known to have.
func (u *catcher) extend(own []ledger.Object, theirs *ledger.Object) error {
	longer, err := history.Decode(theirs.ID, theirs.History)
	if longer == nil {
		return err
	}
	for i := range own {
		o := &own[i]
		known, err := history.Decode(o.ID, o.History)
		if err != nil {
			return err
		}
		if extended := extendWith(known, longer.Confirmed()); extended != known && o.State != ledger.Closed {
			next, _ := transition(*o, u.c.r.now(), learned{extended})
			u.batch.Add(&next, o)
		}
	}
	return nil
}

// extendWith returns known with the later versions of other, if other continues it. Otherwise it returns known.
func extendWith(known, other *history.Record) *history.Record {
	if known == nil {
		return other
	}
	if d := history.Compare(known, other); d.Contradicts() || len(d.Added) == 0 {
		return known
	}
	return history.Remember(known, other)
}
