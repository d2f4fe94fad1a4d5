package lint

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/version"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// night is a run with a ledger.
type night struct {
	*engine
	log   *ledger.Run
	start *start
	roots map[string]*openRoot
	// unseen are the keys beneath which the listing was not complete.
	unseen target.Scope
	// empty are the empty directories outside roots, where a store may not be mounted.
	empty []node
}

// ledgerPath returns the ledger's name for the object at a key, and keyOf the reverse.
func ledgerPath(key string) string { return cmp.Or(key, ".") }

func keyOf(path string) string {
	if path == "." {
		return ""
	}
	return path
}

func (e *engine) checkWithLedger(starts []*start) (err error) {
	if len(starts) != 1 || starts[0].File != "" {
		return errors.New("--ledger: a ledger serves one store, so name one storage root, or one directory that holds them all")
	}
	if store := target.StoreAround(e.options.Ledger); store != "" {
		return fmt.Errorf("--ledger: %s lies inside the store %s, and nothing is ever written there", e.options.Ledger, store)
	}
	book, err := ledger.Open(e.options.Ledger)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, book.Close()) }()
	if err := widenToLedger(starts[0], book); err != nil {
		return err
	}
	log, err := book.Begin(ledger.Plan{
		Budget: e.budget, MaxAge: e.maxAge, ShardIndex: e.shard.Index, ShardCount: e.shard.Count, NoFixity: !e.verifies("E092") && !e.verifies("DFT009"),
		Partial: !starts[0].Scope.Whole(), ByID: len(e.options.IDs) > 0, Tool: version.String(), Store: starts[0].Address(),
	})
	if err != nil {
		return err
	}
	n := &night{engine: e, log: log, start: starts[0], roots: map[string]*openRoot{}}
	if e.budget.IsZero() {
		err = e.walk(topsOf(starts), n.checkingPass())
	} else {
		err = n.checkWithinBudget(starts)
	}
	if err == nil {
		err = n.reportLeftovers()
	}
	return cmp.Or(err, n.end(book, err != nil))
}

func (n *night) checkingPass() pass {
	return pass{object: n.owned(n.checking(n.recall)), deliver: func(o *outcome) error { return n.deliverTo(n.record, o) }}
}

func (n *night) end(book *ledger.Ledger, cutShort bool) error {
	t := &n.tally
	err := n.log.End(ledger.Totals{
		Errors: t.Errors, Warnings: t.Warnings, BytesVerified: t.BytesVerified, Failed: t.Failed, Complete: t.Complete && !cutShort, Interrupted: cutShort,
	})
	if err != nil {
		return err
	}
	coverage, err := book.Coverage(time.Now())
	t.Ledger = &report.Ledger{Objects: coverage.Objects, NeverVerified: coverage.NeverVerified, Failed: coverage.Failed, OldestVerified: coverage.OldestVerified}
	for _, band := range coverage.Ages {
		t.Ledger.Ages = append(t.Ledger.Ages, report.AgeBand(band))
	}
	return err
}

// deliverTo delivers an outcome, notes where the run has looked, and hands an object to keep.
func (n *night) deliverTo(keep func(*outcome) error, o *outcome) error {
	if err := n.deliver(o); err != nil {
		return err
	}
	switch {
	case o.object != nil && o.object.forLedger != nil:
		return keep(o)
	case o.unseen:
		n.unseen.Add(o.key)
		return n.recordUnread(o)
	case o.empty:
		n.empty = append(n.empty, o.node)
	case o.root != nil:
		n.roots[o.root.at.key] = o.root
	}
	return nil
}

// nodeAt returns the node of an object that the ledger names.
func (n *night) nodeAt(path string) node {
	at := node{start: n.start, key: keyOf(path), wanted: &target.Scope{Role: ocfl.ObjectRole}, changed: target.Everything}
	for key := at.key; key != "" && at.root == nil; {
		key = slash.Parent(key)
		at.root = n.roots[key]
	}
	return at
}
