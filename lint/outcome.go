package lint

import (
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/shard"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
)

// outcome is what the visit of a node gave.
type outcome struct {
	node
	policy.Verdict
	// found is true for something OCFL.
	found bool
	// unseen is true if objects may lie at or beneath the node that the walk did not see.
	unseen bool
	// excluded is true if the config leaves the node out.
	excluded bool
	// empty is true for a directory outside any root that holds nothing but litter.
	empty bool
	// late is true for what only the ledger knows, which comes after the walk.
	late   bool
	object *objectOutcome
	// complete, if set, fills in the rest once all earlier outcomes are delivered.
	complete func(*outcome)
	// err ends the run.
	err error
}

// objectOutcome is what is kept of an object once its model is gone.
type objectOutcome struct {
	id string
	// placed is true if the object is where its root's layout puts it.
	placed bool
	// checked is false if the object was only seen.
	checked      bool
	files, bytes int64
	// forLedger is set in a run with a ledger, and known in one over git's changes.
	forLedger *ledger.Outcome
	known     *knownObject
}

// leavesRoot reports whether this is the step after all the objects of a root.
func (o *outcome) leavesRoot() bool { return o.last != nil && o.root != nil }

func (o *outcome) position() shard.Position {
	return shard.Position{Start: o.start.index, Key: o.key, Last: o.last != nil, Late: o.late}
}

// deliver takes each outcome of a pass that checks, in order.
func (e *engine) deliver(o *outcome) error {
	if o.complete != nil {
		o.complete(o)
	}
	e.excluded = e.excluded || o.excluded
	if o.found || o.unseen {
		e.found++
	}
	if o.object != nil {
		e.countObject(o)
	}
	if e.forMerge != nil {
		e.recordForMerge(o)
	}
	return e.tally.add(o.Verdict)
}

func (e *engine) countObject(o *outcome) {
	object, invalid := o.object, o.Invalid()
	if o.root != nil {
		o.root.roll.Count(ocfl.Resident{ID: object.id, Location: o.location()}, object.placed, object.checked && !invalid)
	}
	if !object.checked {
		return
	}
	e.meter.CountObject()
	e.tally.Objects++
	e.tally.FilesVerified += object.files
	e.tally.BytesVerified += object.bytes
	if invalid {
		e.tally.InvalidObjects++
	}
}

func (e *engine) recordForMerge(o *outcome) {
	e.forMerge.AddFindings(o.position(), len(o.Findings))
	if o.object != nil {
		e.forMerge.AddObject(o.key)
	} else if !o.late && e.shard.Index != 0 {
		o.Suppressed = 0 // every shard sees it, and one counts it
	}
}
