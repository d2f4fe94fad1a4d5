package audit

import (
	"slices"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

// Status is the state of a ledger. All but Copies and Runs are about the copies that the latest run checked.
type Status struct {
	Coverage
	// Shard is "I/N", or empty for a whole store.
	Shard string `json:"shard,omitzero"`
	// NightsToCycle is how many runs like the latest it takes to reach every object.
	// It is zero until a run over the whole store has read content.
	NightsToCycle int `json:"nightsToFullCycle,omitzero"`
	// Problems are the objects that are gone, have failed or were not fully checked.
	Problems   []Object    `json:"problems"`
	Duplicates []Duplicate `json:"duplicates"`
	// Copies has every copy that the ledger knows, those of the latest run first.
	Copies []CopyStatus `json:"copies"`
	// Runs are in order, so the last is the latest.
	Runs []LoggedRun `json:"runs"`
}

// Duplicate is an id that several objects of one storage root have.
type Duplicate struct {
	ID    string   `json:"id"`
	Paths []string `json:"paths"`
}

// CopyStatus is the state of one copy of the store.
type CopyStatus struct {
	Address string `json:"address"`
	LastRun int64  `json:"lastRun"`
	Coverage
}

// LoggedRun is an entry in the log of runs.
type LoggedRun struct {
	Run     int64     `json:"run"`
	Started time.Time `json:"started"`
	// Ended is the time of the last commit, if the run is unfinished.
	Ended time.Time `json:"ended"`
	// Result is passed, failed, incomplete, interrupted, or unfinished for a run that is under way or was killed.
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

// StatusOf describes a ledger at a time.
func StatusOf(db *ledger.Ledger, now time.Time) (*Status, error) {
	s := &Status{}
	return s, withView(db, now, s.read)
}

func (s *Status) read(v *view) error {
	for _, c := range v.copies {
		coverage, duplicates, err := coverageOf(v.Tables, c.Number, v.limits)
		if err != nil {
			return err
		}
		if s.Copies = append(s.Copies, CopyStatus{c.Address, c.LastRun, coverage}); !v.isCurrent(c.Number) {
			continue
		}
		s.add(&coverage)
		s.Duplicates = append(s.Duplicates, duplicates...)
		if err := s.readProblems(v, c.Number); err != nil {
			return err
		}
	}
	for _, r := range v.runs {
		s.Shard = strings.TrimPrefix(r.Shard, "shard ")
		s.Runs = append(s.Runs, LoggedRun{
			r.Number, timeOf(r.Started), timeOf(r.Ended), r.Result, r.Tool, r.Store, r.Budget, r.NoFixity, r.Partial,
			r.Checked, r.Failed, r.Deferred, r.Bytes, r.Errors, r.Warnings,
		})
	}
	s.NightsToCycle = nightsToCycle(s.Objects, v.runs)
	return nil
}

func (s *Status) readProblems(v *view, copyNumber int64) error {
	numbers, err := v.Problems(copyNumber)
	if err != nil {
		return err
	}
	for o, err := range v.Objects(numbers) {
		if err != nil {
			return err
		}
		described, err := v.describe(&o)
		if err != nil {
			return err
		}
		s.Problems = append(s.Problems, described)
	}
	return nil
}

// nightsToCycle goes by the last seven full runs that had the latest budget.
func nightsToCycle(objects int, runs []ledger.Run) int {
	var (
		budget          string
		nights, checked int
	)
	for _, r := range slices.Backward(runs) {
		if r.NoFixity || r.Partial || r.Checked == 0 || wasStopped(&r) {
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
