// Package audit is the mode of --ledger.
package audit

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/quantity"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/version"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// Options say how a run uses its ledger.
type Options struct {
	File                   string
	Budget                 quantity.Budget
	MaxAge                 time.Duration
	ShardIndex, ShardCount int
	ByID                   bool
}

// night is a run with a ledger.
type night struct {
	run   *engine.Run
	book  *ledger.Ledger
	log   *ledger.Run
	start *engine.Start
	// checkingDue is true once the objects that a budget chose are being checked.
	checkingDue bool
	// unseen are the keys beneath which the listing was not complete.
	unseen target.Scope
	// empty are the empty directories outside roots, where a store may not be mounted.
	empty []engine.Node
}

// ledgerPath returns the ledger's name for the object at a key, and keyOf the reverse.
func ledgerPath(key string) string { return cmp.Or(key, ".") }

func keyOf(path string) string {
	if path == "." {
		return ""
	}
	return path
}

// Mode compares objects with what the ledger knows, and records what the run finds.
func Mode(o Options) engine.Mode {
	return func(run *engine.Run) (err error) {
		if len(run.Starts) != 1 || run.Starts[0].File != "" {
			return errors.New("--ledger: a ledger serves one store, so name one storage root, or one directory that holds them all")
		}
		if store := target.StoreAround(o.File); store != "" {
			return fmt.Errorf("--ledger: %s lies inside the store %s, and nothing is ever written there", o.File, store)
		}
		n := &night{run: run, start: run.Starts[0]}
		if n.book, err = ledger.Open(o.File); err != nil {
			return err
		}
		if err := n.begin(o); err != nil {
			return errors.Join(err, n.book.Close())
		}
		hooks := engine.Hooks{AfterCheck: n.recall, Observe: n.observe, AfterWalk: n.reportLeftovers}
		hooks.End = func(cutShort bool) error { return cmp.Or(n.end(cutShort), n.book.Close()) }
		if !o.Budget.IsZero() {
			hooks.Scheduler = n
		}
		run.Attach(hooks)
		return nil
	}
}

func (n *night) begin(o Options) (err error) {
	if err := widenToLedger(n.start, n.book); err != nil {
		return err
	}
	n.log, err = n.book.Begin(ledger.Plan{
		Budget: o.Budget, MaxAge: o.MaxAge, ShardIndex: o.ShardIndex, ShardCount: o.ShardCount,
		NoFixity: !n.verifies("E092") && !n.verifies("DFT009"),
		Partial:  !n.start.Scope.Whole(), ByID: o.ByID, Tool: version.String(), Store: n.start.Address(),
	})
	return err
}

func (n *night) end(cutShort bool) error {
	t := n.run.Summary
	err := n.log.End(ledger.Totals{
		Errors: t.Errors, Warnings: t.Warnings, BytesVerified: t.BytesVerified, Failed: t.Failed, Complete: t.Complete && !cutShort, Interrupted: cutShort,
	})
	if err != nil {
		return err
	}
	coverage, err := n.book.Coverage(time.Now())
	t.Ledger = &report.Ledger{Objects: coverage.Objects, NeverVerified: coverage.NeverVerified, Failed: coverage.Failed, OldestVerified: coverage.OldestVerified}
	for _, band := range coverage.Ages {
		t.Ledger.Ages = append(t.Ledger.Ages, report.AgeBand(band))
	}
	return err
}

// observe notes where the run could not look.
func (n *night) observe(o *engine.Outcome) error {
	switch {
	case o.Unseen:
		n.unseen.Add(o.Key)
		return n.recordUnread(o)
	case o.Kind == engine.EmptyDirectory:
		n.empty = append(n.empty, o.Node)
	}
	return nil
}

// nodeAt returns the node of an object that the ledger names.
func (n *night) nodeAt(path string) engine.Node { return n.start.ObjectAt(keyOf(path)) }
