package audit

import (
	"errors"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// reconcile decides what became of the known objects that the walk should have met, and did not.
// Those that it met at other paths have been followed already.
func (c *storeCopy) reconcile() error {
	db := c.r.db
	unseen := numbersUpTo(c.r.lastObject, func(n int64) bool {
		return !slices.ContainsFunc(c.r.copies, func(each *storeCopy) bool { return each.seen.has(n) })
	})
	if len(unseen) == 0 || c.start.Dir == nil {
		return nil
	}
	if err := c.r.writer.Flush(); err != nil {
		return err
	}
	expected, err := db.NotClosed(c.Number, unseen)
	if err != nil {
		return err
	}
	var missed, passedOver []int64
	if err := db.Refs(expected, func(ref ledger.Ref) {
		if c.covers(ref.Path) {
			missed = append(missed, ref.Number)
		} else if c.passesOver(ref.Path) {
			passedOver = append(passedOver, ref.Number)
		}
	}); err != nil {
		return err
	}
	if err := c.each(passedOver, c.letStand); err != nil {
		return err
	}
	return c.each(missed, c.lookFor)
}

func (c *storeCopy) each(numbers []int64, visit func(*ledger.Object) error) error {
	for o, err := range c.r.db.Objects(numbers) {
		if err == nil {
			err = visit(&o)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// letStand has the open problems of an object reported, although the run has not met it.
func (c *storeCopy) letStand(o *ledger.Object) error {
	stored, err := storedFaults(o)
	if err != nil {
		return c.r.db.Explain(err)
	}
	u := updateOf(o).apply(c.r.now(), c.r.applyPolicy(c.nodeAt(o.Path), o.ID, stored).status())
	if u.HasProblem() || u.State == ledger.Gone {
		c.open.add(u.Number)
	}
	return c.r.save(u)
}

func (c *storeCopy) lookFor(o *ledger.Object) error {
	if o.State == ledger.Missing {
		c.stillMissing = append(c.stillMissing, o.Number)
		return nil
	}
	if done, err := c.leaveToDuplicate(o); done || err != nil {
		return err
	}
	if done, err := c.leaveToIdentified(o); done || err != nil {
		return err
	}
	for _, path := range c.likelyPaths(o) {
		if done, err := c.lookAt(o, path); done || err != nil {
			return err
		}
	}
	sameSidecar, err := c.r.db.WithoutID(c.Number, o.SidecarDigest)
	wasSeen := func(other ledger.Object) bool { return c.seen.has(other.Number) }
	if at := slices.IndexFunc(sameSidecar, wasSeen); at >= 0 {
		return c.takePlaceOf(o, &sameSidecar[at])
	}
	if err != nil || o.State == ledger.Displaced && c.r.ByID { // a run by id has not looked for it anywhere else
		return err
	}
	if c.open.add(o.Number); o.State == ledger.Gone {
		return nil
	}
	c.r.run.Log.Debug("a known object is gone", "id", o.ID, "path", o.Path)
	return c.r.save(updateOf(o).apply(c.r.now(), departed{ledger.Gone, EventGone, "from " + o.Path}))
}

// leaveToDuplicate closes an object if its root has another with the same id and all its history.
// Nothing was lost then. In another root, that would be a replica, which does not make up for the loss.
func (c *storeCopy) leaveToDuplicate(o *ledger.Object) (done bool, err error) {
	root := c.nodeAt(o.Path).Root
	if root == nil || o.ID == "" {
		return false, nil
	}
	known, err := history.Decode(o.ID, o.History)
	if err != nil {
		return false, c.r.db.Explain(err)
	}
	sameID, err := c.r.db.WithID(o.ID)
	for i := range sameID {
		other := &sameID[i]
		if other.Copy != c.Number || other.State != ledger.Present || c.nodeAt(other.Path).Root != root ||
			!c.seen.has(other.Number) && (c.covers(other.Path) || c.hasLeft(other)) {
			continue
		}
		theirs, err := history.Decode(other.ID, other.History)
		if err != nil {
			return false, c.r.db.Explain(err)
		}
		if !history.Compare(known, theirs).Contradicts() {
			return true, c.handOver(o, other, known)
		}
	}
	return false, err
}

// leaveToIdentified closes an object whose id was never readable, if its path now holds one that the ledger learnt of
// later, from another copy. Where an id is not known, the same path shows that it is the same object.
func (c *storeCopy) leaveToIdentified(o *ledger.Object) (done bool, err error) {
	if o.ID != "" {
		return false, nil
	}
	other, err := c.queryPath(o.Path)
	if err != nil || other == nil || other.ID == "" || other.FirstRun < o.FirstRun || !c.seen.has(other.Number) {
		return false, err
	}
	return true, c.handOver(o, other, nil)
}

// handOver closes an object. What is known of it passes to its duplicate, as far as that has not been checked itself.
func (c *storeCopy) handOver(o, duplicate *ledger.Object, known *history.Record) error {
	now, remaining := c.r.now(), updateOf(duplicate)
	if duplicate.History == "" && known != nil {
		remaining.apply(now, learned{known})
	}
	if duplicate.Turn == 0 {
		if err := c.setFaults(remaining, duplicate, o); err != nil {
			return err
		}
	}
	closed := departed{ledger.Closed, EventRemoved, "the copy at " + duplicate.Path + " remains"}
	return errors.Join(c.r.save(updateOf(o).apply(now, closed), remaining), c.r.writer.Flush())
}

// setFaults joins the faults of two rows that are one object: the row that the run has met, and an earlier one.
func (c *storeCopy) setFaults(u *update, met, earlier *ledger.Object) error {
	own, err := storedFaults(met)
	theirs, otherErr := storedFaults(earlier)
	if err := errors.Join(err, otherErr); err != nil {
		return c.r.db.Explain(err)
	}
	all := merge(theirs, own, &reach{unreadOther: true})
	if u.apply(c.r.now(), replacedFaults(all), c.r.applyPolicy(c.nodeAt(u.Path), u.ID, all).status()); u.HasProblem() {
		c.open.add(u.Number)
	}
	return nil
}

// takePlaceOf moves an object to where the run has met one whose id cannot be read.
func (c *storeCopy) takePlaceOf(o, there *ledger.Object) error {
	now := c.r.now()
	closed := updateOf(there).apply(now, departed{ledger.Closed, EventRemoved, "it proved to be " + o.ID})
	u := updateOf(o).apply(now, foundAt{there.Path, o.ID, there.Root},
		surveyed{sidecarDigest: there.SidecarDigest, top: there.Top})
	if err := c.setFaults(u, there, o); err != nil {
		return err
	}
	if c.checked.has(there.Number) {
		c.checked.add(o.Number)
	}
	c.seen.remove(there.Number)
	c.open.remove(there.Number)
	c.seen.add(o.Number)
	return c.r.save(closed, u)
}

// likelyPaths returns an object's own path, and where the layouts put its id. Another root counts only if it is new,
// since an old one may have held a replica all along.
func (c *storeCopy) likelyPaths(o *ledger.Object) (paths []string) {
	if o.State == ledger.Present || o.State == ledger.Elsewhere {
		paths = append(paths, o.Path)
	}
	for _, root := range append([]*engine.Root{c.nodeAt(o.Path).Root}, c.scan.newRoots...) {
		if root == nil || root.Layout == nil || o.ID == "" {
			continue
		}
		if location, err := root.Layout.Path(o.ID); err == nil {
			paths = append(paths, slash.Join(root.Node.Key, location))
		}
	}
	return slices.Compact(paths)
}

// lookAt looks for an object at a path, which may lie outside this run's part of the store.
func (c *storeCopy) lookAt(o *ledger.Object, path string) (done bool, err error) {
	other, err := c.queryPath(path)
	switch {
	case err != nil:
		return false, err
	case other != nil && other.ID == "" && c.seen.has(other.Number):
		return true, c.takePlaceOf(o, other)
	case other != nil && other.Number != o.Number:
		return false, nil
	}
	err = c.visit(path, o.ID, func(source ocfl.Source) error { return c.follow(o, path, source) })
	switch {
	case errors.Is(err, errNotThere):
		return false, nil
	case errors.Is(err, errCannotTell):
		return c.scan.unseen.At(keyOf(path)).Whole(), nil // the run has then reported that it could not look there
	default:
		return true, err
	}
}

// follow records an object that the walk has not met, because it lies outside this run's part of the store.
func (c *storeCopy) follow(o *ledger.Object, path string, source ocfl.Source) error {
	r := c.r
	r.run.Log.Debug("found a known object outside this run's part of the store", "id", o.ID, "path", path)
	s := &foundObject{node: c.nodeAt(path), id: o.ID, origins: []ledger.Object{*o}}
	look := r.look(source)
	if err := c.completeLook(s, source, &look); err != nil {
		return r.db.Explain(err)
	}
	u, err := c.recordSurvey(s, look)
	if err != nil || r.shard() == "" || !c.covers(path) {
		return err
	}
	return c.passToOtherShard(&u.Object, o.State == ledger.Elsewhere, source)
}

// passToOtherShard gives up an object that another shard now reads. That shard's ledger knows neither its history nor
// its faults, so this one keeps it as long as it has an error. It then keeps it for one more run, by when the other
// shard has met it.
func (c *storeCopy) passToOtherShard(o *ledger.Object, secondTime bool, source ocfl.Source) (err error) {
	r := c.r
	known, err := history.Decode(o.ID, o.History)
	if err != nil {
		return r.db.Explain(err)
	}
	observed := history.Of(r.run.Loader.Inventories(source))
	d := history.Compare(known, observed)
	isNewlyDisputed := d.Contradicts() && history.Encode(observed) != o.Disputed
	if isNewlyDisputed || d.Unproven || o.HasProblem() && o.UrgentRun > o.Turn {
		if o, err = c.checkQuietly(o, source); err != nil {
			return err
		}
	}
	if o.HasProblem() || anyCode(o.Codes, isDamage) {
		return nil
	}
	c.seen.remove(o.Number)
	next := departed{state: ledger.Elsewhere}
	if secondTime {
		next = departed{ledger.Closed, EventRemoved, "it is now in the part of another shard"}
	}
	u := &update{Object: *o}
	return r.save(u.apply(r.now(), next))
}

// checkQuietly checks an object only for the ledger, and returns it as it then is.
func (c *storeCopy) checkQuietly(o *ledger.Object, source ocfl.Source) (*ledger.Object, error) {
	r := c.r
	c.due[o.Path] = o // no worker is left that could read it
	err := errors.Join(r.writer.Flush(), r.run.CheckQuietly(c.nodeAt(o.Path), source), r.writer.Flush())
	if err != nil {
		return nil, err
	}
	// Its findings were not emitted, so all its faults are still to be reported.
	c.checked.remove(o.Number)
	c.open.add(o.Number)
	after, err := r.db.Object(o.Number)
	return &after, err
}
