package audit

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

// update is the change of one object, on its way to the ledger.
type update struct {
	ledger.Object
	// stored is nil for a new object, and for one whose row may have changed since it was read.
	stored *ledger.Object
	events []ledger.Event
}

func updateOf(stored *ledger.Object) *update { return &update{Object: *stored, stored: stored} }

func (u *update) apply(at moment, changes ...change) *update {
	u.events = append(u.events, transitionInPlace(&u.Object, at, changes)...)
	return u
}

// save commits the updates together. They may be nil.
func (r *ledgerRun) save(updates ...*update) error {
	return r.writer.Change(func(b *ledger.Batch) {
		for _, u := range updates {
			if u != nil {
				b.Add(&u.Object, u.stored, u.events...)
			}
		}
	})
}

func (r *ledgerRun) newNumber() int64 {
	r.lastObject++
	return r.lastObject
}

func (c *storeCopy) newObject(path string) *update {
	o := ledger.Object{Number: c.r.newNumber()}
	o.Copy, o.Path, o.State, o.Bytes = c.Number, path, ledger.Present, ledger.Unknown
	o.FirstRun, o.AgeFrom = c.r.entry.Number, c.r.started.Unix()
	return &update{Object: o}
}

// place decides which of the ledger's objects a foundObject is, and returns that one with its stored faults. It also
// returns the update of the one that had the path before, or nil. It is called in the order of delivery.
func (c *storeCopy) place(s *foundObject) (u, former *update, stored faults, err error) {
	now, atPath := c.r.now(), s.atPath
	if atPath != nil && c.moved.has(atPath.Number) && s.isArrival() {
		atPath = nil
	}
	origin := slices.IndexFunc(s.origins, func(o ledger.Object) bool { return !c.moved.has(o.Number) })
	switch {
	case origin >= 0:
		u = &update{Object: s.origins[origin]}
		c.moved.add(u.Number)
		c.r.run.Log.Debug("found a known object at a new path", "id", u.ID, "from", u.Path, "to", s.path())
	case atPath == nil || s.displaces():
		u = c.newObject(s.path())
	default:
		u = updateOf(atPath)
	}
	if stored, err = storedFaults(&u.Object); err != nil {
		return nil, nil, nil, c.r.db.Explain(err)
	}
	if atPath != nil && atPath.Number != u.Number {
		c.seen.remove(atPath.Number)
		former = updateOf(atPath).apply(now, departed{state: ledger.Displaced})
		if !s.displaces() { // it stood in for this object while the id could not be read
			more, err := storedFaults(atPath)
			if err != nil {
				return nil, nil, nil, c.r.db.Explain(err)
			}
			stored = append(stored, more...)
			u.apply(now, replacedFaults(stored))
			former.apply(now, departed{ledger.Closed, EventRemoved, "it proved to be " + u.ID})
		}
	}
	c.seen.add(u.Number)
	return u.apply(now, foundAt{s.path(), s.id, rootLength(s.node)}), former, stored, nil
}

func rootLength(n engine.Node) int {
	if n.Root == nil {
		return ledger.Unknown
	}
	return len(n.Root.Node.Key)
}
