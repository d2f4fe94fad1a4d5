package audit

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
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

// promoteUnequal moves forward the objects whose copies the survey found to differ. Without that, a first night
// would pass although a replica lacks objects. Once such an object is checked, its difference stands as a fault.
func (r *ledgerRun) promoteUnequal() error {
	if r.cannotCompare {
		return nil
	}
	place := rank{tier: unequal}
	for _, c := range r.copies {
		for _, other := range r.copies {
			if other == c {
				continue
			}
			numbers, err := r.db.UncheckedAndUnequal(c.Number, other.Number)
			if err != nil {
				return err
			}
			r.queue.ranks[place] = append(r.queue.ranks[place], numbers...)
		}
	}
	return nil
}

// expects reports whether an object belongs to this copy, and is not closed.
func (c *storeCopy) expects(o ledger.Object) bool {
	return o.Copy == c.Number && o.State != ledger.Closed
}

// recordMissing remembers that this copy lacks an object which another copy has. If the ledger knows that this copy
// once had it, the object is gone, and that is remembered already.
func (c *storeCopy) recordMissing(o *engine.Outcome) error {
	sameID, err := c.r.db.WithID(o.Object.ID)
	if err != nil || len(o.Faults()) == 0 {
		return err
	}
	var u *update
	switch at := slices.IndexFunc(sameID, c.expects); {
	case at < 0:
		u = c.newObject(ledgerPath(o.Key))
		u.ID = o.Object.ID
	case sameID[at].State == ledger.Missing:
		u = updateOf(&sameID[at])
	default:
		c.foundMissing.add(sameID[at].Number)
		return nil
	}
	c.seen.add(u.Number)
	c.checked.add(u.Number)
	found := c.r.faultsOf(o.Batch, false)
	open := c.r.applyPolicy(o.Node, u.ID, found)
	return c.r.save(u.apply(c.r.now(), departed{state: ledger.Missing}, replacedFaults(found), open.status()))
}

// countDifferences keeps the figures of a copy from falling to zero on a night that does not reach an object.
func (c *storeCopy) countDifferences(n engine.Node, standing openFaults) {
	if c.r.Replicas > 0 {
		for _, code := range standing.failed.codes() {
			c.r.CountDifference(n, code)
		}
	}
}

// countIfOthersHaveIt counts a gone object as one that the copy lacks, unless this run's comparison has done so.
func (c *storeCopy) countIfOthersHaveIt(n engine.Node, gone *ledger.Object) error {
	if c.r.Replicas == 0 || gone.ID == "" || c.foundMissing.has(gone.Number) {
		return nil
	}
	sameID, err := c.r.db.WithID(gone.ID)
	isElsewhere := func(o ledger.Object) bool {
		other := c.r.copyNumbered(o.Copy)
		return other != nil && other != c && o.State == ledger.Present && other.seen.has(o.Number)
	}
	if slices.ContainsFunc(sameID, isElsewhere) {
		c.countDifferences(n, c.r.applyPolicy(n, gone.ID, faults{{code: catalog.CodesWith(trait.CopyLacksObject)[0]}}))
	}
	return err
}

// reconcileMissing lets a missing object stand as a problem, until no copy in the run has it any more.
func (c *storeCopy) reconcileMissing(o *ledger.Object) error {
	sameID, err := c.r.db.WithID(o.ID)
	if err != nil {
		return err
	}
	isHeld := func(other ledger.Object) bool { return other.State == ledger.Present || other.State == ledger.Gone }
	if !slices.ContainsFunc(sameID, isHeld) {
		return c.r.save(updateOf(o).apply(c.r.now(), departed{state: ledger.Closed}))
	}
	return c.letStand(o)
}
