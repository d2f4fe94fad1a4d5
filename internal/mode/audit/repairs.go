package audit

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// repaired logs what "ocfl-lint fix" has changed in the store, or has failed to change.
type repaired []report.Repair

func (repairs repaired) apply(*ledger.Object, moment) (events []ledger.Event) {
	for i := range repairs {
		r := &repairs[i]
		detail := r.Path + " " + r.Problem + "; " + r.Remedy +
			labelled("proof", r.Proof) + labelled("backup", r.Backup) + labelled("error", r.Error)
		switch r.Status {
		case report.RepairDone:
			events = append(events, event(EventRepaired, detail)...)
		case report.RepairFailed:
			events = append(events, event(EventRepairFailed, detail)...)
		default: // the store is as it was
		}
	}
	return events
}

func labelled(label, text string) string {
	if text == "" {
		return ""
	}
	return "; " + label + ": " + text
}

// recordOtherRepairs logs the repairs that come with no check of an object: those of a root's files,
// and the return of a whole object.
func (c *storeCopy) recordOtherRepairs(repairs []report.Repair) error {
	for i := range repairs {
		sameID, err := c.r.db.WithID(repairs[i].Object)
		if err != nil {
			return err
		}
		var subject ledger.Object
		if at := slices.IndexFunc(sameID, c.expects); at >= 0 {
			subject = sameID[at]
		}
		_, events := transition(subject, c.r.now(), repaired(repairs[i:i+1]))
		if err := c.r.writer.Change(func(b *ledger.Batch) { b.AddEvents(events...) }); err != nil {
			return err
		}
	}
	return nil
}
