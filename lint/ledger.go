package lint

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/version"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// night is a run with a ledger. Its methods take nil for a run without.
type night struct {
	run   *ledger.Run
	start *start
	// surveying is true while a run with a budget looks at what is there.
	surveying bool
	roots     map[string]*openRoot
	postponed []*openRoot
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
	run, err := book.Begin(ledger.Plan{
		Budget: e.budget, MaxAge: e.maxAge, ShardIndex: e.shard.index, ShardCount: e.shard.count, NoFixity: e.loader.NoFixity,
		Partial: !starts[0].Scope.Whole(), Tool: version.String(), Store: starts[0].Shown,
	})
	if err != nil {
		return err
	}
	e.night = &night{run: run, start: starts[0], roots: map[string]*openRoot{}}
	if e.budget.IsZero() {
		err = e.walk(starts, e.checkObject, e.deliver)
	} else {
		err = e.checkWithinBudget(starts)
	}
	if err == nil {
		err = e.reportLeftovers()
	}
	return cmp.Or(err, e.endNight(book, err != nil))
}

func (e *engine) endNight(book *ledger.Ledger, cutShort bool) error {
	t := e.tally
	err := e.night.run.End(ledger.Totals{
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

// note takes a delivered outcome.
func (n *night) note(o *outcome) error {
	switch {
	case n == nil:
	case o.object != nil && o.object.forLedger != nil && n.surveying:
		return n.run.Survey(o.object.forLedger.Path, o.object.forLedger.Stamp)
	case o.object != nil && o.object.forLedger != nil:
		return n.run.Record(*o.object.forLedger)
	case o.unseen:
		n.unseen.Add(o.key)
		if o.due {
			return n.run.Record(ledger.Outcome{Path: ledgerPath(o.key)}) // so that it starves no other
		}
	case o.root != nil:
		n.roots[o.root.key] = o.root
	}
	return nil
}

// nodeAt returns the node of an object that the ledger names.
func (n *night) nodeAt(path string) node {
	at := node{start: n.start, key: keyOf(path), wanted: &target.Scope{Role: ocfl.ObjectRole}, changed: target.Everything}
	for key := at.key; key != "" && at.root == nil; {
		key = parentKey(key)
		at.root = n.roots[key]
	}
	return at
}

func parentKey(key string) string { return key[:max(strings.LastIndexByte(key, '/'), 0)] }
