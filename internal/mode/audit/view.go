package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

// view is a ledger as the ledger command sees it: outside any run, and without a policy.
type view struct {
	ledger.Tables
	copies []ledger.Copy
	runs   []ledger.Run
	// limits go by the last maximum age that a run was given.
	limits ledger.Times
}

func newView(t ledger.Tables, now time.Time) (v *view, err error) {
	v = &view{Tables: t}
	if v.copies, err = t.Copies(); err != nil {
		return nil, err
	}
	v.runs, err = t.Runs()
	maxAge := int64(0)
	for i := range v.runs {
		maxAge = cmp.Or(v.runs[i].MaxAge, maxAge)
	}
	v.limits = limitsAt(now, maxAge)
	return v, err
}

// withView does all its work in one transaction.
func withView(db *ledger.Ledger, now time.Time, work func(*view) error) error {
	return db.Explain(db.Transact(func(t ledger.Tables) error {
		v, err := newView(t, now)
		if err != nil {
			return err
		}
		return work(v)
	}))
}

// copyIndex orders the copies, those of the latest run first.
func (v *view) copyIndex(number int64) int {
	return slices.IndexFunc(v.copies, func(c ledger.Copy) bool { return c.Number == number })
}

// isCurrent reports whether the latest run checked a copy.
func (v *view) isCurrent(number int64) bool {
	return v.copies[v.copyIndex(number)].LastRun == v.copies[0].LastRun
}

// run returns the zero Run for a number that no run has.
func (v *view) run(number int64) ledger.Run {
	byNumber := func(r ledger.Run, number int64) int { return cmp.Compare(r.Number, number) }
	if i, found := slices.BinarySearchFunc(v.runs, number, byNumber); found {
		return v.runs[i]
	}
	return ledger.Run{}
}

// named returns the objects of all copies that have an id or, if there are none, a path.
// A directory stands for the gone objects beneath it.
func (v *view) named(name string) ([]ledger.Object, error) {
	found, err := v.WithID(name)
	for _, atPath := range []func(int64, string) ([]ledger.Object, error){v.AtPath, v.GoneBeneath} {
		if len(found) > 0 || err != nil {
			break
		}
		for _, c := range v.copies {
			more, moreErr := atPath(c.Number, strings.TrimSuffix(name, "/"))
			found, err = append(found, more...), cmp.Or(err, moreErr)
		}
	}
	if err == nil && len(found) == 0 {
		err = fmt.Errorf("no object has the id %q, or that path from the top of the store", name)
	}
	slices.SortStableFunc(found, func(a, b ledger.Object) int { return v.copyIndex(a.Copy) - v.copyIndex(b.Copy) })
	return found, err
}

// Object is what the ledger holds of one object in one copy.
type Object struct {
	ID string `json:"id,omitzero"`
	// Copy is the address of the store, and Path leads from there.
	Copy      string           `json:"copy"`
	Path      string           `json:"path"`
	Head      string           `json:"head,omitzero"`
	Condition ledger.Condition `json:"condition"`
	// Errors are the codes that fail it, under the policy of the latest run.
	Errors []string `json:"errors,omitempty"`
	// Faults has those, and also the errors that policy hides and what could not be checked.
	Faults []Fault `json:"faults,omitempty"`
	// Verified is the time of the last good verification, and Verifications counts them all.
	Verified      time.Time `json:"lastVerified,omitzero"`
	Verifications int64     `json:"verifications"`
	// CheckedRun is the last run that checked it, with whatever result.
	CheckedRun int64 `json:"lastCheckedRun,omitzero"`
	// Events are in order. Only [History] gives them.
	Events []Event `json:"events,omitzero"`
}

// Fault is an open fault of an object.
type Fault struct {
	Code string `json:"code"`
	// File leads from the object's directory.
	File    string `json:"file,omitzero"`
	Message string `json:"message,omitzero"`
}

func (v *view) describe(o *ledger.Object) (Object, error) {
	described := Object{
		ID: o.ID, Copy: v.copies[v.copyIndex(o.Copy)].Address, Path: o.Path, Head: o.Head, Condition: o.Condition,
		Errors: strings.Fields(o.Errors), Verified: timeOf(o.Verified), Verifications: o.PassCount,
		CheckedRun: o.CheckedRun,
	}
	if o.Condition == ledger.Verified && o.Verified > v.limits.Future {
		described.Condition = ledger.Unverified
	}
	stored, err := storedFaults(o)
	for _, f := range stored {
		if isError(ruleOf(f.code)) || slices.Contains(described.Errors, f.code) {
			described.Faults = append(described.Faults, Fault{f.code, f.path, f.message})
		}
	}
	return described, err
}
