package audit

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/quantity"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/version"
)

// Options say how a run uses its ledger.
type Options struct {
	File string
	// Required refuses to start a new ledger.
	Required bool
	Budget   quantity.Budget
	// Recheck checks only the objects that have an open problem.
	Recheck bool
	// MaxAge is how long ago an object may have been read in full. Zero means any time.
	MaxAge time.Duration
	// ShardIndex is from 0 to ShardCount-1. A count below 2 means the whole store.
	ShardIndex, ShardCount int
	// ByID says that the run was asked for some ids only.
	ByID bool
	// Replicas counts the run's last starts that are other copies of its first.
	Replicas int
	// CountDifference is given the code of each fault that stands from an earlier run, in a run with replicas.
	CountDifference func(n engine.Node, code string)
}

// ledgerRun is a run with a ledger.
type ledgerRun struct {
	Options
	run    *engine.Run
	db     *ledger.Ledger
	writer *ledger.Writer
	// entry is the run's entry in the log of runs.
	entry   ledger.Run
	started time.Time
	// copies has one for each start of the run.
	copies []*storeCopy
	// formerCopy is the address of the copy that the last run checked. It is "" if this run starts the ledger.
	formerCopy string
	// wasEmpty says that the ledger had no objects, and severalCopies that it has more than one copy.
	wasEmpty, severalCopies bool
	// cannotCompare says that one of the run's copies is not available.
	cannotCompare bool
	// queue is nil if the run checks all that it meets.
	queue *queue

	// lastObject is the highest number that an object has. Only delivery uses it.
	lastObject int64

	mu sync.Mutex
	// firstHistory has the objects whose history was first stored by this run. Nothing is compared with those,
	// so that no finding depends on how far the commits have come.
	firstHistory numberSet
}

// Mode compares objects with what the ledger knows, and records what the run finds.
func Mode(o Options) engine.Mode {
	return func(run *engine.Run) error {
		r, err := newLedgerRun(o, run)
		if err != nil {
			return err
		}
		hooks := engine.Hooks{
			AfterLoad: r.afterLoad, AfterCheck: r.afterCheck, Observe: r.observe, AfterWalk: r.afterWalk,
			End: func(cutShort bool) error { return cmp.Or(r.end(cutShort), r.db.Close()) },
		}
		if r.queue != nil {
			hooks.Scheduler, hooks.Incremental = r, o.Recheck
		}
		run.Summary.Partial = run.Summary.Partial || o.Recheck
		run.Attach(hooks)
		return nil
	}
}

func newLedgerRun(o Options, run *engine.Run) (r *ledgerRun, err error) {
	r = &ledgerRun{Options: o, run: run, started: time.Now()}
	if r.db, err = r.open(); err != nil {
		return nil, err
	}
	if err := r.db.Transact(r.begin); err != nil {
		return nil, errors.Join(r.db.Explain(err), r.db.Close())
	}
	r.writer = r.db.StartWriter(r.entry.Number)
	return r, nil
}

func (r *ledgerRun) open() (*ledger.Ledger, error) {
	if starts := r.run.Starts; len(starts) != 1+r.Replicas || starts[0].File != "" {
		return nil, errors.New(
			"--ledger: a ledger serves one store, so name one storage root, or one directory that holds them all")
	}
	if store := target.StoreAround(r.File); store != "" {
		return nil, fmt.Errorf("--ledger: %s lies inside the store %s, and nothing is ever written there", r.File,
			store)
	}
	if _, err := os.Stat(r.File); errors.Is(err, fs.ErrNotExist) && r.needsOldLedger() != "" {
		return nil, fmt.Errorf("%s: the ledger %s does not exist", r.needsOldLedger(), r.File)
	}
	return ledger.Open(r.File)
}

// needsOldLedger returns the flag that makes no sense with a new ledger, or "".
func (r *ledgerRun) needsOldLedger() string {
	switch {
	case r.Required:
		return "--require-ledger"
	case r.Recheck:
		return "--recheck"
	default:
		return ""
	}
}

// begin logs the start of the run, and finds its copies in the ledger.
func (r *ledgerRun) begin(t ledger.Tables) error {
	earlier, err := t.Runs()
	if err != nil {
		return err
	}
	if err := r.checkPurpose(earlier); err != nil {
		return err
	}
	if r.lastObject, err = t.LastObject(); err != nil {
		return err
	}
	known, err := t.Copies()
	if err != nil {
		return err
	}
	if err := r.findCopies(t, known); err != nil {
		return err
	}
	start := r.copies[0].start
	r.wasEmpty, r.entry = r.lastObject == 0, ledger.Run{
		Started: r.started.Unix(), Tool: version.String(), Store: start.Address(), Shard: r.shard(),
		Budget: r.Budget.String(), MaxAge: int64(math.Ceil(r.MaxAge.Seconds())), NoFixity: r.run.NoFixity,
		Partial: !start.Scope.Whole() || r.Recheck,
	}
	if err := t.StartRun(&r.entry); err != nil {
		return err
	}
	if err := r.saveCopies(t, known); err != nil {
		return err
	}
	r.cannotCompare = r.hasUnavailableCopy()
	if r.Recheck || !r.Budget.IsZero() {
		r.queue = newQueue(earlier)
	}
	if r.Recheck && len(r.copies) == 1 {
		return r.copies[0].narrowToProblems(t)
	}
	return nil
}

func (r *ledgerRun) shard() string {
	if r.ShardCount < 2 {
		return ""
	}
	return fmt.Sprintf("shard %d/%d", r.ShardIndex, r.ShardCount)
}

func (r *ledgerRun) checkPurpose(earlier []ledger.Run) error {
	const whole = "a whole store"
	switch {
	case len(earlier) == 0 && r.needsOldLedger() != "":
		return fmt.Errorf("it is empty, and %s needs one that a run has written", r.needsOldLedger())
	case len(earlier) > 0 && earlier[0].Shard != r.shard():
		return fmt.Errorf("it is for %s, and this run is for %s; each shard needs a ledger of its own",
			cmp.Or(earlier[0].Shard, whole), cmp.Or(r.shard(), whole))
	default:
		return nil
	}
}

func (r *ledgerRun) now() moment { return moment{r.entry.Number, time.Now().Unix()} }

func (r *ledgerRun) copyOf(n engine.Node) *storeCopy {
	return r.copies[slices.IndexFunc(r.copies, func(c *storeCopy) bool { return c.start == n.Start })]
}

// copyNumbered returns nil for a copy that is not in this run.
func (r *ledgerRun) copyNumbered(number int64) *storeCopy {
	if at := slices.IndexFunc(r.copies, func(c *storeCopy) bool { return c.Number == number }); at >= 0 {
		return r.copies[at]
	}
	return nil
}

// afterWalk decides what became of the objects that the run did not meet, and reports what only the ledger knows.
func (r *ledgerRun) afterWalk() error {
	for _, c := range r.copies {
		if err := c.reconcile(); err != nil {
			return err
		}
	}
	if err := r.writer.Flush(); err != nil {
		return err
	}
	for _, c := range r.copies {
		if err := c.each(c.stillMissing, c.reconcileMissing); err != nil {
			return err
		}
		if err := c.reportOpenProblems(); err != nil {
			return err
		}
	}
	return nil
}

// end logs how the run went, and adds the ledger's counts to the summary.
func (r *ledgerRun) end(cutShort bool) error {
	if err := r.writer.Stop(); err != nil {
		return err
	}
	s, e := r.run.Summary, &r.entry
	e.Ended, e.Deferred, e.Bytes = time.Now().Unix(), s.DeferredObjects, s.BytesVerified
	e.Errors, e.Warnings = s.Errors, s.Warnings
	switch {
	case cutShort:
		e.Result = resultInterrupted
	case s.Failed:
		e.Result = "failed"
	case !s.Complete:
		e.Result = "incomplete"
	default:
		e.Result = "passed"
	}
	if err := r.db.EndRun(e); err != nil {
		return err
	}
	return r.summarize()
}

// The results of a run that did not reach its end.
const (
	resultInterrupted = "interrupted"
	resultUnfinished  = "unfinished"
)

func wasStopped(run *ledger.Run) bool {
	return run.Result == resultInterrupted || run.Result == resultUnfinished
}

func (r *ledgerRun) summarize() error {
	s, total := r.run.Summary, Coverage{}
	for i, c := range r.copies {
		coverage, _, err := coverageOf(r.db.Tables, c.Number, r.limits())
		if err != nil {
			return err
		}
		total.add(&coverage)
		if len(s.Copies) == len(r.copies) {
			s.Copies[i].Ledger = coverage.forReport()
		}
	}
	s.Ledger = total.forReport()
	return nil
}

// limits count from the start of the run. What it has read or met for the first time is never overdue.
func (r *ledgerRun) limits() ledger.Times {
	times := limitsAt(time.Now(), 0)
	if r.MaxAge > 0 {
		times.Overdue = r.started.Add(-r.MaxAge).Unix()
	}
	return times
}
