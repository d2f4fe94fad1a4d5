package audit

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

// hasUnavailableCopy reports whether some copy cannot be listed or is empty. The run then cannot show that a
// difference between the copies has ended.
func (r *ledgerRun) hasUnavailableCopy() bool {
	return len(r.copies) > 1 && slices.ContainsFunc(r.copies, func(c *storeCopy) bool {
		if c.start.Err != nil {
			return true
		}
		entries, err := c.start.Dir.List()
		return err != nil || len(entries) == 0
	})
}

// recordMissing remembers that this copy lacks an object which another copy has. If the ledger knows that this copy
// once had it, the object is gone, and that is remembered already.
func (c *storeCopy) recordMissing(o *engine.Outcome) error {
	namesakes, err := c.r.db.WithID(o.Object.ID)
	if err != nil || len(o.Faults()) == 0 {
		return err
	}
	var u *update
	at := slices.IndexFunc(namesakes, func(n ledger.Object) bool { return n.Copy == c.Number && n.State != ledger.Closed })
	switch {
	case at < 0:
		u = c.newObject(ledgerPath(o.Key))
		u.ID = o.Object.ID
	case namesakes[at].State == ledger.Missing:
		u = updateOf(&namesakes[at])
	default:
		return nil
	}
	c.seen.add(u.Number)
	c.checked.add(u.Number)
	found := faultsOf(o.Batch, false)
	verdict := c.r.judge(o.Node, u.ID, found)
	return c.r.save(u.apply(c.r.now(), departed{state: ledger.Missing}, refaulted(found), verdict.judged()))
}

// reconcileMissing lets a missing object stand as a problem, until no copy in the run has it any more.
func (c *storeCopy) reconcileMissing(o *ledger.Object) error {
	namesakes, err := c.r.db.WithID(o.ID)
	if err != nil {
		return err
	}
	isHeld := func(other ledger.Object) bool { return other.State == ledger.Present || other.State == ledger.Gone }
	if !slices.ContainsFunc(namesakes, isHeld) {
		return c.r.save(updateOf(o).apply(c.r.now(), departed{state: ledger.Closed}))
	}
	return c.letStand(o)
}
