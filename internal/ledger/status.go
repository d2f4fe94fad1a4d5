package ledger

import (
	"database/sql"
	"slices"
	"strings"
	"time"
)

// Status is the state of a ledger.
type Status struct {
	Coverage
	// Shard is "I/N", or empty for a whole store.
	Shard string `json:"shard,omitzero"`
	// Gone counts the objects that are missed. They are not among Objects.
	Gone int `json:"gone"`
	// Overdue counts the objects that are past the last run's maximum age.
	Overdue int `json:"overdue"`
	// NightsToCycle is how many runs like the latest reach every object. It is zero
	// until a run over all the store has read content.
	NightsToCycle int `json:"nightsToFullCycle,omitzero"`
	// Problems are the objects that are gone, have failed or were not fully checked.
	Problems []Object `json:"problems"`
	// Runs are in order, so the last is the latest.
	Runs []LoggedRun `json:"runs"`
}

// LoggedRun is an entry in the log of runs.
type LoggedRun struct {
	Run     int64     `json:"run"`
	Started time.Time `json:"started"`
	// Ended is the time of the last commit, if the run is unfinished.
	Ended time.Time `json:"ended"`
	// Result is passed, failed, incomplete, interrupted, or unfinished for a run
	// that is under way or was killed.
	Result   string `json:"result"`
	Tool     string `json:"tool"`
	Store    string `json:"store"`
	Budget   string `json:"budget,omitzero"`
	NoFixity bool   `json:"noFixity,omitzero"`
	Partial  bool   `json:"partial,omitzero"`
	Checked  int    `json:"objects"`
	Failed   int    `json:"failedObjects"`
	Deferred int    `json:"deferredObjects"`
	Bytes    int64  `json:"bytesVerified"`
	Errors   int    `json:"errors"`
	Warnings int    `json:"warnings"`
}

// Status describes the ledger at a time.
func (l *Ledger) Status(now time.Time) (*Status, error) {
	s := &Status{Problems: []Object{}}
	if err := transact(l.db, func(tx *sql.Tx) error { return s.read(tx, now) }); err != nil {
		return nil, l.explain(err)
	}
	return s, nil
}

func (s *Status) read(tx *sql.Tx, now time.Time) (err error) {
	if s.Coverage, err = coverage(tx, now); err != nil {
		return err
	}
	if s.Runs, err = loggedRuns(tx); err != nil {
		return err
	}
	s.NightsToCycle = nightsToCycle(s.Objects, s.Runs)
	cutoff, err := overdueCutoff(tx, now)
	if err != nil {
		return err
	}
	if err := tx.QueryRow(`SELECT count(*), coalesce((SELECT shard FROM runs LIMIT 1), '') FROM objects
		WHERE state = ? AND errors = '' AND age_from <= ?`, present, cutoff).Scan(&s.Overdue, &s.Shard); err != nil {
		return err
	}
	s.Shard = strings.TrimPrefix(s.Shard, "shard ")
	problems, err := selectObjects(tx, "state = ? OR state = ? AND (errors != '' OR incomplete) ORDER BY +path", gone, present)
	for i := range problems {
		s.Problems = append(s.Problems, problems[i].describe())
		if problems[i].state == gone {
			s.Gone++
		}
	}
	return err
}

// overdueCutoff returns the time up to which an object is overdue, by the last
// maximum age that a run was given. It is zero if none was.
func overdueCutoff(q querier, now time.Time) (int64, error) {
	ages, err := collect(q, only[int64], "SELECT max_age FROM runs WHERE max_age > 0 ORDER BY run DESC LIMIT 1")
	if len(ages) == 0 {
		return 0, err
	}
	return now.Unix() - ages[0], nil
}

func loggedRuns(q querier) ([]LoggedRun, error) {
	return collect(q, func(r *LoggedRun) []any {
		return []any{
			&r.Run, (*storedTime)(&r.Started), (*storedTime)(&r.Ended), &r.Result, &r.Tool, &r.Store, &r.Budget,
			&r.NoFixity, &r.Partial, &r.Checked, &r.Failed, &r.Deferred, &r.Bytes, &r.Errors, &r.Warnings,
		}
	}, `SELECT run, started, ended, result, tool, store, budget, no_fixity, partial,
		checked, failed, deferred, bytes, errors, warnings FROM runs ORDER BY run`)
}

// nightsToCycle goes by the last week of full runs that had the latest budget.
func nightsToCycle(objects int, runs []LoggedRun) int {
	var (
		budget          string
		nights, checked int
	)
	for _, r := range slices.Backward(runs) {
		if r.NoFixity || r.Partial || r.Checked == 0 || r.Result == "unfinished" || r.Result == "interrupted" {
			continue
		}
		if nights == 7 || nights > 0 && r.Budget != budget {
			break
		}
		if r.Budget == "" {
			return 1
		}
		budget, nights, checked = r.Budget, nights+1, checked+r.Checked
	}
	if checked == 0 {
		return 0
	}
	return (objects*nights + checked - 1) / checked
}

// storedTime reads seconds since 1970, or NULL.
type storedTime time.Time

func (t *storedTime) Scan(value any) error {
	seconds, _ := value.(int64)
	*t = storedTime(timeOf(seconds))
	return nil
}
