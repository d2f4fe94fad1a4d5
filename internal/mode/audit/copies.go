package audit

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// storeCopy is one copy of the store during a run.
type storeCopy struct {
	ledger.Copy
	r     *ledgerRun
	start *engine.Start
	isNew bool

	objects *ledger.PathIndex[ledger.Object]
	briefs  *ledger.PathIndex[ledger.Brief]
	// due has, by path, the objects that the queue has given out. ledgerRun.mu guards it.
	due map[string]*ledger.Object

	// Only delivery uses the rest.

	// seen has the objects that the run has met, and checked those that it has checked or tried to.
	// moved has those that it has met at new paths, and open those that have something to report at the end.
	seen, checked, moved, open numberSet
	// foundMissing has the known objects of which this run's comparison has said that the copy lacks them.
	foundMissing numberSet
	// stillMissing has the objects that the copy never had. They are settled last, since the other copies decide.
	stillMissing []int64
	scan         scanCoverage
}

// ledgerPath returns the ledger's name for the object at a key, and keyOf does the reverse.
func ledgerPath(key string) string { return cmp.Or(key, ".") }

func keyOf(path string) string {
	if path == "." {
		return ""
	}
	return path
}

func (c *storeCopy) nodeAt(path string) engine.Node { return c.start.ObjectAt(keyOf(path)) }

// findCopies finds the ledger's copy for each start. A start that is not known gets a new one.
func (r *ledgerRun) findCopies(t ledger.Tables, known []ledger.Copy) error {
	if len(known) > 0 {
		r.formerCopy = known[0].Address
		if err := widenToLedger(r.run.Starts[0], t, known[0].Number); err != nil {
			return err
		}
	}
	for _, start := range r.run.Starts {
		r.copies = append(r.copies, &storeCopy{r: r, start: start, due: map[string]*ledger.Object{}})
	}
	// The identity comes first: two copies may have swapped their names.
	free := slices.Clone(known)
	for _, matches := range []func(*engine.Start, ledger.Copy) bool{hasIdentity, hasAddress} {
		for _, c := range r.copies {
			at := slices.IndexFunc(free, func(known ledger.Copy) bool { return matches(c.start, known) })
			if c.Number == 0 && at >= 0 {
				c.Copy = free[at]
				free = slices.Delete(free, at, at+1)
			}
		}
	}
	if first := r.copies[0]; first.Number == 0 && len(free) > 0 {
		// Nothing is known of an address that cannot be opened, and nothing will be recorded for it.
		if first.start.Err != nil || mayBeRenamed(free[0]) {
			first.Copy, free = free[0], free[1:]
		}
	}
	r.severalCopies = len(r.copies)+len(free) > 1
	return nil
}

// mayBeRenamed is for the store of a ledger of format 1, which has no identity. It counts as renamed if nothing is
// left at its address.
func mayBeRenamed(known ledger.Copy) bool {
	_, err := os.Lstat(known.Address)
	return known.Identity == "" && store.IsDiskPath(known.Address) && errors.Is(err, fs.ErrNotExist)
}

func hasIdentity(s *engine.Start, known ledger.Copy) bool {
	return s.Err == nil && s.Identity() == known.Identity
}

// hasAddress finds a copy whose identity has changed, as that of a disk may when it is mounted again.
// Two servers can have buckets of one name, so there the address is not enough.
func hasAddress(s *engine.Start, known ledger.Copy) bool {
	return s.Address() == known.Address && (s.Err != nil || known.Identity == "" || !store.IsRemote(known.Address))
}

// saveCopies stores where the copies are now, and tells the first what the ledger knows from copies outside this run.
func (r *ledgerRun) saveCopies(t ledger.Tables, known []ledger.Copy) error {
	first := r.copies[0]
	// A new copy needs only the last run's copies, since those know all that earlier ones did.
	since := first.CaughtUp
	if first.Number == 0 && len(known) > 0 {
		since = known[0].LastRun - 1
	}
	first.CaughtUp = r.entry.Number
	for _, c := range r.copies {
		if c.isNew = c.Number == 0; c.isNew || c.start.Err == nil {
			c.Address, c.Identity = c.start.Address(), c.start.Identity()
		}
		c.LastRun = r.entry.Number
		if err := t.SaveCopy(&c.Copy); err != nil {
			return err
		}
		c.objects, c.briefs = r.db.ObjectIndex(c.Number), r.db.BriefIndex(c.Number)
		r.run.Log.Debug("found a copy in the ledger", "address", c.Address, "copy", c.Number, "new", c.isNew)
	}
	for _, other := range known {
		if other.LastRun > since && r.copyNumbered(other.Number) == nil {
			if err := first.catchUp(t, other.Number); err != nil {
				return err
			}
		}
	}
	return nil
}

// widenToLedger handles a start that is only a part of the ledger's store, such as one of several roots. It makes the
// whole store the start, with a narrower scope, so that the ledger's paths still fit. The store may have moved,
// so it is recognized by the objects that the ledger knows.
func widenToLedger(s *engine.Start, t ledger.Tables, copyNumber int64) error {
	if s.Err != nil {
		return nil
	}
	for _, top := range slices.Backward(append(slash.Ancestors(s.Path), s.Path)) {
		paths, err := t.Sample(copyNumber, slash.Rel(top, s.Path))
		if err != nil {
			return err
		}
		isThere := func(path string) bool { return holdsObject(s.Volume.Top, slash.Join(top, keyOf(path))) }
		if !slices.ContainsFunc(paths, isThere) {
			continue
		}
		if top != s.Path {
			engine.CloseStarts([]*engine.Start{s})
			*s = *engine.OpenStarts([]*target.Target{s.WidenTo(top)}, target.Everything)[0]
		}
		break
	}
	return nil
}

func holdsObject(dir store.Dir, path string) bool {
	source, err := ocfl.OpenSource(dir, path)
	if err != nil {
		return false
	}
	defer source.Close()
	return detect.IsObject(source)
}
