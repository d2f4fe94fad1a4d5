package ledger

import (
	"database/sql"

	"github.com/ocfl-lint/ocfl-lint/internal/quantity"
)

// purse spends a run's budget.
type purse struct {
	run            *Run
	sizeOf         func(path string) int64
	objects, bytes int64
}

// pay reports whether the budget reaches to one more object. It always reaches
// to the first.
func (p *purse) pay(o *object) bool {
	budget, first := p.run.plan.Budget, p.objects == 0
	p.objects++
	switch {
	case budget.Bytes > 0:
		// An object is turned away only once. Otherwise a few new objects each night
		// would keep a large old one, and all behind it, waiting for ever.
		return p.payBytes(o, budget.Bytes-p.bytes, first || o.number == p.run.rotation.owed)
	case budget.Share > 0:
		return (p.objects-1)*quantity.WholeShare < budget.Share*int64(p.run.rotation.surveyed)
	case budget.Time > 0:
		return first || p.run.plan.Now().Sub(p.run.started) < budget.Time
	}
	return true
}

func (p *purse) payBytes(o *object, left int64, mayOverdraw bool) bool {
	if left <= 0 {
		return false
	}
	size := o.bytes
	if size == unknownSize || p.run.rotation.hasChanged(o.number) {
		size = p.sizeOf(o.path)
	}
	if size > left && !mayOverdraw {
		p.run.rotation.turnedAway = o.number
		return false
	}
	p.bytes += size
	return true
}

// owedObject returns the object that last did not fit, if it is still waiting, or zero.
func owedObject(tx *sql.Tx) (owed int64, err error) {
	err = tx.QueryRow(`SELECT coalesce(max(object), 0)
		FROM (SELECT run, turned_away FROM runs WHERE turned_away != 0 AND NOT no_fixity ORDER BY run DESC LIMIT 1)
		JOIN objects ON object = turned_away AND turn < run`).Scan(&owed)
	return owed, err
}
