package lint

import (
	"iter"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// checkWithinBudget first checks all but the objects, of which it only takes
// note, and then those that the ledger finds most pressing.
func (n *night) checkWithinBudget(starts []*start) error {
	// A root stays open while its objects are still to be chosen.
	var rootEnds []*outcome
	err := n.walk(topsOf(starts), pass{object: n.owned(n.survey), deliver: func(o *outcome) error {
		if o.leavesRoot() {
			rootEnds = append(rootEnds, o)
			return nil
		}
		return n.deliverTo(n.enqueue, o)
	}})
	if err != nil {
		return err
	}
	if err := n.checkDue(); err != nil {
		return err
	}
	if err := n.countDeferred(); err != nil {
		return err
	}
	for _, end := range rootEnds {
		if err := n.deliver(end); err != nil {
			return err
		}
	}
	return nil
}

func (n *night) survey(at node, source ocfl.Source) *outcome {
	seen := &ledger.Outcome{Path: ledgerPath(at.key), Stamp: stampOf(n.loader.Stamp(source))}
	return &outcome{node: at, found: true, object: &objectOutcome{forLedger: seen}}
}

func (n *night) enqueue(o *outcome) error {
	return n.log.Survey(o.object.forLedger.Path, o.object.forLedger.Stamp)
}

func (n *night) checkDue() (failure error) {
	pull, stop := iter.Pull2(n.log.Due(n.sizeOf))
	defer stop()
	due := func() (node, bool) {
		path, err, more := pull()
		if failure = err; err != nil || !more {
			return node{}, false
		}
		at := n.nodeAt(path)
		at.due = true
		return at, true
	}
	if err := n.walk(due, n.checkingPass()); err != nil {
		return err
	}
	return failure
}

// sizeOf gives 0 for what cannot be read, which its check will then report.
func (n *night) sizeOf(path string) int64 {
	source, err := n.nodeAt(path).open()
	if err != nil {
		return 0
	}
	defer source.Close()
	return n.loader.Measure(source)
}

// countDeferred adds to the census the objects that were not reached, with the ids that the ledger knows.
func (n *night) countDeferred() error {
	n.tally.DeferredObjects = n.log.Deferred()
	return n.log.DeferredObjects(func(path, id string, changed bool) {
		at := n.nodeAt(path)
		if at.root == nil {
			return
		}
		if changed && !at.root.Holds(id, at.location()) {
			id = n.IDAt(path)
		}
		at.root.roll.Count(ocfl.Resident{ID: id, Location: at.location()}, id != "" && at.root.Holds(id, at.location()), false)
	})
}

// IDAt gives "" for what cannot be read, which its check will then report.
func (n *night) IDAt(path string) string {
	source, err := n.nodeAt(path).open()
	if err != nil {
		return ""
	}
	defer source.Close()
	id, _ := n.loader.ID(source)
	return id
}
