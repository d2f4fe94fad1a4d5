package audit

import (
	"slices"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/quantity"
)

// budgetTracker spends a run's budget.
type budgetTracker struct {
	r              *ledgerRun
	objects, bytes int64
}

// pay reports whether the budget is enough for one more object with all its copies. It always is for the first.
func (b *budgetTracker) pay(o *ledger.Object, copies []ledger.Object) bool {
	r, before := b.r, b.objects
	b.objects += int64(len(copies))
	switch budget := r.Budget; {
	case budget.Bytes > 0:
		return b.payBytes(o, copies, before == 0)
	case budget.Share > 0:
		return before*quantity.WholeShare < budget.Share*int64(r.queue.size)
	case budget.Time > 0:
		return before == 0 || time.Since(r.started) < budget.Time
	default:
		return true
	}
}

// payBytes turns an object away only once. Otherwise a few new objects each night would keep a large old one,
// and all behind it, waiting for ever.
func (b *budgetTracker) payBytes(o *ledger.Object, copies []ledger.Object, isFirst bool) bool {
	left, size := b.r.Budget.Bytes-b.bytes, int64(0)
	if left <= 0 {
		return false
	}
	for i := range copies {
		size += b.sizeOf(&copies[i])
	}
	earlier := &b.r.queue.turnedAway
	wasTurnedAway := slices.ContainsFunc(copies, func(o ledger.Object) bool {
		return o.Number == earlier.TurnedAway && o.Turn < earlier.Number
	})
	if size > left && !isFirst && !wasTurnedAway {
		b.r.entry.TurnedAway = o.Number
		return false
	}
	b.bytes += size
	return true
}

// sizeOf gives 0 for an object that cannot be read. Its check will report that.
func (b *budgetTracker) sizeOf(o *ledger.Object) int64 {
	if o.Bytes != ledger.Unknown {
		return o.Bytes
	}
	source, err := b.r.copyNumbered(o.Copy).nodeAt(o.Path).Open()
	if err != nil {
		return 0
	}
	defer source.Close()
	return b.r.run.Loader.Size(source)
}
