package audit

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Survey notes that an object is there, and gives it its place in the queue. For most objects it reads only the
// sidecar of the root inventory. For one that is new or has changed it also reads the id. One with an open problem
// is listed in full.
func (r *ledgerRun) Survey(n engine.Node, source ocfl.Source) func() error {
	return r.copyOf(n).survey(n, source, r.look(source))
}

func (r *ledgerRun) look(source ocfl.Source) surveyed {
	return surveyed{sidecarDigest: shortDigest(r.run.Loader.SidecarDigest(source)), top: hashTop(source.Entries)}
}

func (c *storeCopy) survey(n engine.Node, source ocfl.Source, look surveyed) func() error {
	r := c.r
	var (
		brief *ledger.Brief
		err   error
	)
	if !r.wasEmpty {
		if brief, err = c.briefs.At(ledgerPath(n.Key)); err != nil {
			return func() error { return err }
		}
	}
	if brief != nil && brief.SidecarDigest == look.sidecarDigest && brief.Top == look.top && !brief.Problem &&
		!anyCode(brief.Codes, r.mayFail) && brief.Number != r.queue.stuck {
		return func() error {
			c.seen.add(brief.Number)
			r.enqueue(brief)
			return nil
		}
	}
	return c.surveyClosely(n, source, brief, look)
}

// surveyClosely is for an object that is new, has changed, or may have a problem.
func (c *storeCopy) surveyClosely(n engine.Node, source ocfl.Source, brief *ledger.Brief, look surveyed) func() error {
	r, s := c.r, &foundObject{node: n, sidecarDigest: look.sidecarDigest}
	err := c.lookCloser(s, source, brief, &look)
	return func() error {
		if err != nil || r.run.Context.Err() != nil {
			return r.db.Explain(err)
		}
		u, err := c.recordSurvey(s, look)
		if err != nil {
			return err
		}
		brief := u.Brief()
		if known := s.likeliest(); known != nil && known.State == ledger.Gone {
			brief.Problem = true // --recheck shows whether it was restored in full
		}
		r.enqueue(&brief)
		return nil
	}
}

func (c *storeCopy) lookCloser(s *foundObject, source ocfl.Source, brief *ledger.Brief, look *surveyed) error {
	if brief != nil {
		o, err := c.r.db.Object(brief.Number)
		if err != nil {
			return err
		}
		if s.id = o.ID; o.Path == s.path() { // or else it has just been found at another path
			s.atPath = &o
		}
	}
	if s.atPath == nil || s.atPath.SidecarDigest != s.sidecarDigest || s.id == "" {
		s.id, s.observed = c.identify(source, s.id)
	}
	if s.isArrival() {
		if err := c.loadSameID(s); err != nil {
			return err
		}
		if err := c.findOrigins(s); err != nil {
			return err
		}
	}
	return c.completeLook(s, source, look)
}

// completeLook adds what depends on the known object.
func (c *storeCopy) completeLook(s *foundObject, source ocfl.Source, look *surveyed) error {
	o := s.likeliest()
	if o == nil {
		return nil
	}
	known, err := history.Decode(o.ID, o.History)
	if err != nil {
		return err
	}
	look.lacksKnown = lacksKnown(source.Entries, known)
	stored, err := storedFaults(o)
	if c.r.applyPolicy(s.node, o.ID, stored).status().isProblem() || c.r.isStuck(o.Number) {
		look.listing = c.hashListing(s.node, source, canOpen(source.Dir, stored.unreadPaths()))
	}
	return err
}

func lacksKnown(entries []store.Entry, known *history.Record) bool {
	if known == nil || known.IsDraft() {
		return false
	}
	lacks := func(name string) bool {
		byName := func(entry store.Entry, name string) int { return strings.Compare(entry.Name, name) }
		_, found := slices.BinarySearchFunc(entries, name, byName)
		return !found
	}
	return lacks(ocfl.InventoryName) ||
		slices.ContainsFunc(known.Confirmed().Versions, func(v history.Version) bool { return lacks(v.Name) })
}

func (c *storeCopy) recordSurvey(s *foundObject, look surveyed) (*update, error) {
	u, former, stored, err := c.place(s)
	if err != nil {
		return nil, err
	}
	now := c.r.now()
	u.apply(now, look)
	if c.r.isStuck(u.Number) {
		// It takes longer than the job may run, and would keep all others waiting for ever.
		found := faults{{
			code: "RUN001", flags: needsContent,
			message: "two runs in a row were stopped while they read it; check it with --id in a job with more time",
		}}
		after := merge(stored, found, &reach{unreadOther: true})
		u.apply(now, checked{before: stored, after: after, wantsContent: true})
		stored = after
	}
	if u.apply(now, c.r.applyPolicy(s.node, u.ID, stored).status()); u.HasProblem() {
		c.open.add(u.Number)
	}
	return u, c.r.save(former, u)
}

// narrowToProblems spares --recheck the walk of the whole store. It does so only if every object that may have a
// problem is still at its path. One that is not must be looked for everywhere.
func (c *storeCopy) narrowToProblems(t ledger.Tables) error {
	numbers, err := t.WithFaults(c.Number)
	if err != nil || c.start.Err != nil {
		return err
	}
	duplicates, err := t.Duplicates(c.Number)
	if err != nil {
		return err
	}
	// One more object shows that the store is mounted.
	paths, err := t.Sample(c.Number, "")
	if err != nil {
		return err
	}
	paths = paths[:min(len(paths), 1)]
	for _, ref := range duplicates {
		paths = append(paths, ref.Path)
	}
	for o, err := range t.Objects(numbers) {
		if err != nil || o.State != ledger.Present {
			return err
		}
		if o.HasProblem() || anyCode(o.Codes, c.r.mayFail) {
			paths = append(paths, o.Path)
		}
	}
	scope := &target.Scope{Role: c.start.Scope.Role}
	for _, path := range paths {
		if !holdsObject(c.start.Dir, keyOf(path)) {
			return nil
		}
		if wanted := c.start.Scope.At(keyOf(path)); wanted.Whole() {
			scope.Add(keyOf(path)).Role = wanted.Role
		}
	}
	c.r.run.Log.Debug("walking only to the objects that may have a problem", "objects", len(paths))
	c.start.Scope = scope
	return nil
}
