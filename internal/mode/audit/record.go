package audit

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/codes"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/fixity"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

const ledgerSource = "the ledger"

// objectCheck is what a worker learns for the ledger from the check of one object.
type objectCheck struct {
	foundObject
	c        *storeCopy
	top      int64
	compared compared
	reach    reach
	listing  int64
}

// afterLoad looks an object up before its content is read, since its known history may need other digests.
func (r *ledgerRun) afterLoad(i *engine.Inspection) {
	k := &objectCheck{c: r.copyOf(i.Node), foundObject: foundObject{node: i.Node, id: i.Object.ID}}
	err := k.lookUp(i.Object)
	i.Then(func() {
		if err == nil {
			err = k.compare(i)
		}
		i.OnDelivery(func(o *engine.Outcome) error {
			if err != nil {
				return r.db.Explain(err)
			}
			return k.record(o)
		})
	})
}

// afterCheck handles an object that kept changing. The engine has thrown its inspections away, and loaded no other.
func (r *ledgerRun) afterCheck(i *engine.Inspection) {
	if i.Reader == nil {
		c := r.copyOf(i.Node)
		i.OnDelivery(func(o *engine.Outcome) error { return c.recordUnopened(o) })
	}
}

// objectAt returns the ledger's present object at a path, or nil.
func (c *storeCopy) objectAt(path string) (*ledger.Object, error) {
	c.r.mu.Lock()
	o := c.due[path]
	c.r.mu.Unlock()
	switch {
	case o != nil:
		return o, nil
	case c.r.queue != nil:
		return c.queryPath(path)
	case c.r.wasEmpty:
		return nil, nil
	default:
		return c.objects.At(path)
	}
}

// queryPath is objectAt for a path that is out of the walk's order.
func (c *storeCopy) queryPath(path string) (*ledger.Object, error) {
	all, err := c.r.db.AtPath(c.Number, path)
	if at := slices.IndexFunc(all, func(o ledger.Object) bool { return o.State == ledger.Present }); at >= 0 {
		return &all[at], nil
	}
	return nil, err
}

func (k *objectCheck) lookUp(object *ocfl.Object) (err error) {
	if k.atPath, err = k.c.objectAt(k.path()); err != nil {
		return err
	}
	var own *history.Record
	if k.atPath != nil && k.atPath.ID == k.id {
		if own, err = history.Decode(k.id, k.atPath.History); err != nil {
			return err
		}
	}
	k.historyAtPath = own
	requestDigests(object, own)
	if own != nil && (!k.c.r.severalCopies || len(object.Current.Versions) <= len(own.Versions)) {
		return nil
	}
	if err := k.c.loadSameID(&k.foundObject); err != nil {
		return err
	}
	for i := range k.sameID {
		other, err := history.Decode(k.id, k.sameID[i].History)
		if err != nil {
			return err
		}
		requestDigests(object, other)
	}
	return nil
}

// requestDigests has the content hashed with the algorithms of a known history too.
func requestDigests(object *ocfl.Object, known *history.Record) {
	for algorithm := range known.EarlierAlgorithms(object).All() {
		for _, file := range object.Content.Files {
			fixity.Request(file, algorithm)
		}
	}
}

// compare runs after the object's own checks. It adds the faults of its history.
func (k *objectCheck) compare(i *engine.Inspection) error {
	r, object := k.c.r, i.Object
	k.observed = history.Of(object)
	k.sidecarDigest, k.top = shortDigest(object.SidecarDigest()), hashTop(i.Source.Entries)
	if err := k.c.findOrigins(&k.foundObject); err != nil {
		return err
	}
	known, err := k.c.knownHistory(&k.foundObject)
	if err != nil {
		return err
	}
	k.observed.Rehash(object, known)
	k.compared = compared{known, k.observed, history.Compare(known, k.observed)}
	if k.compared.difference.Contradicts() {
		r.run.Checks.History.Run(&history.Comparison{
			Source: ledgerSource, Remedy: remedy(k.id), Known: known, Observed: k.observed, Object: object,
		}, &i.Reporter)
	}
	k.reach = r.reachOf(i)
	k.reach.history = k.observed != nil && !k.compared.difference.Unproven
	// The engine looks for changes after this, so the listing is of the very state that has the faults.
	if slices.ContainsFunc(i.Reporter.Faults, func(f *check.Fault) bool { return r.mayFail(f.Rule) }) {
		k.listing, err = k.listAtFailure(i)
	}
	return err
}

func (r *ledgerRun) reachOf(i *engine.Inspection) reach {
	root := i.Root
	result := reach{
		content: !r.run.NoFixity && !slices.ContainsFunc(i.Reporter.Faults, stopsFixity),
		skipped: func(code string) bool {
			return r.run.Policy.IsOff(code) || root.Blocks(code) || r.cannotCompare &&
				catalog.Has(code, trait.NeedsReplicas)
		},
	}
	for _, f := range i.Reporter.Faults {
		if !engine.IsUnchecked(f) {
			continue
		}
		if node, _ := i.Object.Top.Find(f.Place.Path); f.Place.Path == "" || node == nil || node.ContentFile == nil {
			result.unreadOther = true
		} else if result.unreadContent == nil {
			result.unreadContent = map[string]bool{f.Place.Path: true}
		} else {
			result.unreadContent[f.Place.Path] = true
		}
	}
	return result
}

// stopsFixity reports whether a fault, such as a broken inventory, left content unread.
func stopsFixity(f *check.Fault) bool {
	return slices.ContainsFunc(f.Blocked, func(name string) bool {
		return codes.Matches(name, "E092") || codes.Matches(name, "DFT009")
	})
}

// listAtFailure returns the listing that a later survey compares with.
// Files that are unread for the first time count as unreadable, so that the object is tried again when they open.
// If they fail again, it waits for its turn.
func (k *objectCheck) listAtFailure(i *engine.Inspection) (int64, error) {
	var stored faults
	if o := k.likeliest(); o != nil {
		var err error
		if stored, err = storedFaults(o); err != nil {
			return 0, err
		}
	}
	// The survey tries all stored files, also those that this check did not get to.
	known := stored.unreadPaths()
	isNew := func(f *check.Fault) bool {
		_, found := slices.BinarySearch(known, f.Place.Path)
		return engine.IsUnchecked(f) && !found
	}
	readable := !slices.ContainsFunc(i.Reporter.Faults, isNew) && canOpen(i.Source.Dir, known)
	return k.c.hashListing(i.Node, i.Source, readable), nil
}

func shortDigest(sidecarDigest string) string {
	const digits = 32
	return strings.Clone(strings.ToLower(sidecarDigest[:min(len(sidecarDigest), digits)]))
}

// record stores what the check found. It runs when the outcome is delivered.
func (k *objectCheck) record(o *engine.Outcome) error {
	c, r := k.c, k.c.r
	if err := r.run.Context.Err(); err != nil {
		return err // its reads may have failed only because the run was stopped
	}
	u, former, stored, err := c.place(&k.foundObject)
	if err != nil {
		return err
	}
	now := r.now()
	if r.queue == nil || u.Top == 0 {
		// Otherwise the survey's view stays, so that the next survey is compared with its like.
		u.apply(now, surveyed{sidecarDigest: k.sidecarDigest, top: k.top})
	}
	if u.History == "" && k.observed != nil {
		r.mu.Lock()
		r.firstHistory.add(u.Number)
		r.mu.Unlock()
	}
	found := r.faultsOf(o.Batch, !r.run.NoFixity)
	u.apply(now, repaired(o.Repairs), k.compared)
	c.finishCheck(u, o.Node, checked{
		before: stored, after: merge(stored, found, &k.reach), bytes: o.Object.Bytes, listing: k.listing,
		wantsContent: !r.run.NoFixity, complete: k.reach.content && len(found.with(isUnchecked)) == 0,
	})
	return r.save(former, u)
}

func (c *storeCopy) finishCheck(u *update, n engine.Node, result checked) {
	v := c.r.applyPolicy(n, u.ID, result.after)
	u.apply(c.r.now(), result, v.status())
	c.checked.add(u.Number)
	if c.open.remove(u.Number); v.carried().status().isProblem() {
		c.open.add(u.Number)
	}
	c.r.writer.EndCheck(u.Number, len(v.failed) > len(v.carried().failed))
	if c.r.queue != nil {
		c.r.mu.Lock()
		delete(c.due, u.Path)
		c.r.mu.Unlock()
	}
}

// recordUnopened records a directory that could not be checked at all, if it is an object.
func (c *storeCopy) recordUnopened(o *engine.Outcome) error {
	path := ledgerPath(o.Key)
	known, err := c.objectAt(path)
	if err != nil || c.r.run.Context.Err() != nil {
		return err
	}
	var u *update
	switch {
	case known != nil && !c.checked.has(known.Number):
		u = updateOf(known)
	case known == nil && o.IsObject():
		u = c.newObject(path).apply(c.r.now(), foundAt{path, o.Object.ID, rootLength(o.Node)})
	default:
		return nil
	}
	stored, err := storedFaults(&u.Object)
	if err != nil {
		return c.r.db.Explain(err)
	}
	c.seen.add(u.Number)
	if o.Kind == engine.CheckedObject {
		u.apply(c.r.now(), repaired(o.Repairs))
	}
	found := c.r.faultsOf(o.Batch, !c.r.run.NoFixity)
	c.finishCheck(u, o.Node, checked{
		before: stored, after: merge(stored, found, &reach{unreadOther: true}), wantsContent: !c.r.run.NoFixity,
		listing: noListing,
	})
	return c.r.save(u)
}

// observe notes where the run has looked, and where it could not.
func (r *ledgerRun) observe(o *engine.Outcome) error {
	c := r.copyOf(o.Node)
	if o.Kind != engine.CheckedObject {
		if err := c.recordOtherRepairs(o.Repairs); err != nil {
			return err
		}
	}
	switch {
	case o.Kind == engine.MissingObject:
		return c.recordMissing(o)
	case o.Unseen:
		c.scan.addUnseen(o)
		if o.ReadFailure() != nil && !o.IsObject() {
			return c.recordUnopened(o)
		}
	case o.Kind == engine.EmptyDirectory:
		c.scan.addEmpty(o.Node)
	case o.Kind == engine.RootStart:
		return c.noteRoot(o.Root)
	}
	return nil
}
