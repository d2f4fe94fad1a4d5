package lint

import (
	"iter"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// checkWithinBudget first checks all but the objects, of which it only takes
// note, and then those that the ledger finds most pressing.
func (e *engine) checkWithinBudget(starts []*start) error {
	n := e.night
	n.surveying = true
	if err := e.walk(starts, e.survey, e.deliver); err != nil {
		return err
	}
	n.surveying = false
	if err := e.checkDue(); err != nil {
		return err
	}
	e.tally.DeferredObjects = n.run.Deferred()
	err := n.run.DeferredObjects(func(path, id string) {
		if at := n.nodeAt(path); at.root != nil {
			at.root.count(at.location(), &objectOutcome{id: id, placed: at.root.Holds(id, at.location())}, false)
			e.sharing.notePlaced(at, id)
		}
	})
	for _, root := range n.postponed {
		if err == nil {
			err = e.deliver(&outcome{node: root.at, delivered: func() *outcome { return e.leaveRoot(root) }})
		}
	}
	return err
}

func (e *engine) survey(n node, source ocfl.Source) *outcome {
	seen := &ledger.Outcome{Path: ledgerPath(n.key), Stamp: stampOf(e.loader.Stamp(source))}
	return &outcome{node: n, found: true, object: &objectOutcome{forLedger: seen}}
}

func (e *engine) checkDue() (failure error) {
	pull, stop := iter.Pull2(e.night.run.Due(e.sizeOf))
	defer stop()
	due := func() (node, bool) {
		path, err, more := pull()
		if failure = err; err != nil || !more {
			return node{}, false
		}
		at := e.night.nodeAt(path)
		at.due = true
		return at, true
	}
	if err := e.walkNodes(due, e.checkObject, e.deliver); err != nil {
		return err
	}
	return failure
}

// sizeOf gives 0 for what cannot be read, which its check will then report.
func (e *engine) sizeOf(path string) int64 {
	source, err := e.night.nodeAt(path).open()
	if err != nil {
		return 0
	}
	defer source.Close()
	return e.loader.Measure(source)
}

// postpones keeps a root open while its objects are still to be chosen.
func (n *night) postpones(root *openRoot) bool {
	if n == nil || !n.surveying {
		return false
	}
	n.postponed = append(n.postponed, root)
	return true
}
