package ledger

import (
	"cmp"
	"database/sql"
	"fmt"
	"math"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/quantity"
)

// Plan says what a run sets out to do.
type Plan struct {
	// Now is the clock. Nil means time.Now.
	Now    func() time.Time
	Budget quantity.Budget
	// MaxAge is how old a verification may be. Zero means any age.
	MaxAge time.Duration
	// ShardIndex is from 0 to ShardCount-1. A count below 2 means the whole store.
	ShardIndex, ShardCount int
	NoFixity               bool
	// Partial says that the run was asked for some objects only, as by id or path, and ByID which.
	Partial, ByID bool
	// Tool and Store are for the log: ocfl-lint's version, and where the store is.
	Tool, Store string
}

// Totals are the outcome of a whole run.
type Totals struct {
	Errors, Warnings              int
	BytesVerified                 int64
	Failed, Complete, Interrupted bool
}

// Run is one run's use of a ledger.
//
// Known may be called from any goroutine, and Due may be ranged over in one while
// another calls Record. All other calls come from one goroutine at a time.
type Run struct {
	ledger  *Ledger
	plan    Plan
	number  int64
	started time.Time

	writer   *writer
	finder   *finder
	rotation rotation

	// lastObject is the highest object number given out.
	lastObject int64
	// seen holds the objects found in the store, and told those of them whose
	// standing errors this run has all reported itself.
	seen, told numberSet
}

// Begin logs the start of a run. A Ledger from [Open] serves one run.
func (l *Ledger) Begin(plan Plan) (*Run, error) {
	if plan.Now == nil {
		plan.Now = time.Now
	}
	r := &Run{ledger: l, plan: plan, started: plan.Now(), rotation: newRotation(l.db)}
	if err := transact(l.db, r.begin); err != nil {
		return nil, l.explain(err)
	}
	r.finder = newFinder(l.db, r.lastObject == 0)
	r.writer = startWriter(l.db, r.number, plan.Now)
	l.run = r
	return r, nil
}

func (r *Run) begin(tx *sql.Tx) error {
	earlier, err := collect(tx, only[string], "SELECT shard FROM runs ORDER BY run LIMIT 1")
	if err != nil {
		return err
	}
	p, shard := r.plan, ""
	if p.ShardCount > 1 {
		shard = fmt.Sprintf("shard %d/%d", p.ShardIndex, p.ShardCount)
	}
	if len(earlier) > 0 && earlier[0] != shard {
		const whole = "a whole store"
		return fmt.Errorf("it is for %s, and this run is for %s; each shard needs a ledger of its own",
			cmp.Or(earlier[0], whole), cmp.Or(shard, whole))
	}
	if r.rotation.stuck, err = stuckObject(tx); err != nil {
		return err
	}
	if r.rotation.owed, err = owedObject(tx); err != nil {
		return err
	}
	if err := tx.QueryRow("SELECT coalesce(max(object), 0) FROM objects").Scan(&r.lastObject); err != nil {
		return err
	}
	return tx.QueryRow(`INSERT INTO runs (started, ended, tool, store, shard, budget, max_age, no_fixity, partial)
		VALUES (?1, ?1, ?, ?, ?, ?, ?, ?, ?) RETURNING run`,
		r.started.Unix(), p.Tool, p.Store, shard, p.Budget.String(), int64(math.Ceil(p.MaxAge.Seconds())), p.NoFixity, p.Partial,
	).Scan(&r.number)
}

// End commits the rest, and logs how the run went.
func (r *Run) End(t Totals) error {
	err := r.writer.stop()
	if err == nil {
		_, err = r.ledger.db.Exec(`UPDATE runs SET ended = ?, result = ?, deferred = ?, bytes = ?, errors = ?, warnings = ?,
			turned_away = ? WHERE run = ?`,
			r.plan.Now().Unix(), t.result(), r.Deferred(), t.BytesVerified, t.Errors, t.Warnings, r.rotation.turnedAway, r.number)
	}
	return r.ledger.explain(err)
}

func (t Totals) result() string {
	switch {
	case t.Interrupted:
		return "interrupted"
	case t.Failed:
		return "failed"
	case !t.Complete:
		return "incomplete"
	}
	return "passed"
}

// newObject is an object of which only the path is known.
func (r *Run) newObject(path string) object {
	r.lastObject++
	return object{
		number: r.lastObject,
		facts:  facts{path: path, state: present, bytes: unknownSize, firstRun: r.number},
		marks:  marks{ageFrom: r.started.Unix()},
	}
}

func (r *Run) event(o *object, kind, detail string) event {
	return event{object: o.number, run: r.number, time: r.plan.Now().Unix(), kind: kind, detail: detail}
}
