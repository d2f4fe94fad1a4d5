package ledger

// Copy is a row of the table copies.
type Copy struct {
	Number int64
	// Address says where it was last seen. Identity stays the same if it is renamed.
	Address, Identity string
	// LastRun is the last run that included it. CaughtUp is the last that told it what the other copies know.
	LastRun, CaughtUp int64
}

// Copies returns all copies, those of the latest run first.
func (t Tables) Copies() ([]Copy, error) {
	return collect(t, func(c *Copy) []any { return []any{&c.Number, &c.Address, &c.Identity, &c.LastRun, &c.CaughtUp} },
		"SELECT copy, address, identity, last_run, caught_up FROM copies ORDER BY last_run DESC, caught_up DESC, copy")
}

// SaveCopy writes a copy. It gives a new one its number.
func (t Tables) SaveCopy(c *Copy) (err error) {
	c.Number, err = t.number(`REPLACE INTO copies (copy, address, identity, last_run, caught_up)
		VALUES (nullif(?, 0), ?, ?, ?, ?) RETURNING copy`, c.Number, c.Address, c.Identity, c.LastRun, c.CaughtUp)
	return err
}

// Run is a row of the table runs. Its times are seconds since 1970.
type Run struct {
	Number, Started, Ended int64
	Result                 string

	// What it was asked to do.
	Tool, Store, Shard, Budget string
	MaxAge                     int64
	NoFixity, Partial          bool

	// What it did.
	Checked, Failed, Deferred, Errors, Warnings int
	Bytes                                       int64
	// WaitingOn is the object that it was reading at its last commit. TurnedAway did not fit into its budget.
	WaitingOn, TurnedAway int64
}

// Runs returns the log of runs, oldest first.
func (t Tables) Runs() ([]Run, error) {
	return collect(t, func(r *Run) []any {
		return []any{
			&r.Number, &r.Started, &r.Ended, &r.Result, &r.Tool, &r.Store, &r.Shard, &r.Budget, &r.MaxAge, &r.NoFixity,
			&r.Partial, &r.Checked, &r.Failed, &r.Deferred, &r.Errors, &r.Warnings, &r.Bytes, &r.WaitingOn,
			&r.TurnedAway,
		}
	}, `SELECT run, started, ended, result, tool, store, shard, budget, max_age, no_fixity, partial,
		checked, failed, deferred, errors, warnings, bytes, waiting_on, turned_away FROM runs ORDER BY run`)
}

// StartRun logs what a run was asked to do, and gives it its number.
func (t Tables) StartRun(r *Run) (err error) {
	r.Number, err = t.number(`INSERT INTO runs (started, ended, tool, store, shard, budget, max_age, no_fixity, partial)
		VALUES (?1, ?1, ?, ?, ?, ?, ?, ?, ?) RETURNING run`,
		r.Started, r.Tool, r.Store, r.Shard, r.Budget, r.MaxAge, r.NoFixity, r.Partial)
	return err
}

// EndRun logs how a run went. Its Writer has already logged Checked, Failed and WaitingOn.
func (t Tables) EndRun(r *Run) error {
	return t.exec(`UPDATE runs SET ended = ?, result = ?, deferred = ?, bytes = ?, errors = ?, warnings = ?,
		turned_away = ? WHERE run = ?`,
		r.Ended, r.Result, r.Deferred, r.Bytes, r.Errors, r.Warnings, r.TurnedAway, r.Number)
}

// Event is a row of the table events.
type Event struct {
	// Object is zero for an event of a storage root.
	Object, Run, Time int64
	Kind, Detail      string
	// Codes are those of the faults that the event is about, separated by spaces.
	Codes string
}

const eventColumns = "object, run, time, kind, detail, codes"

func (e *Event) appendValues(values []any) []any {
	return append(values, e.Object, e.Run, e.Time, e.Kind, e.Detail, e.Codes)
}

// Events returns the events of the objects from the number first to the number last: by object, and oldest first.
func (t Tables) Events(first, last int64) ([]Event, error) {
	return collect(t, func(e *Event) []any { return []any{&e.Object, &e.Run, &e.Time, &e.Kind, &e.Detail, &e.Codes} },
		"SELECT "+eventColumns+" FROM events WHERE object BETWEEN ? AND ? ORDER BY object, event", first, last)
}
