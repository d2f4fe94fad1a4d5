// Package suite runs the checks of one subject, so that none can end the run or exhaust its memory.
package suite

import (
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// All holds the checks by their subject.
type All struct {
	Tree         Suite[*ocfl.Tree]
	Root         Suite[*ocfl.Root]
	Branch       Suite[*ocfl.Branch]
	ObjectIndex  Suite[*ocfl.ObjectIndex]
	InRoot       Suite[check.ObjectInRoot]
	Object       Suite[*ocfl.Object]
	Draft        Suite[check.DraftObject]
	Inventory    Suite[*ocfl.Inventory]
	Extension    Suite[*ocfl.Extension]
	Bag          Suite[*versionbag.Version]
	LargeObjects Suite[*dans.LargeObjectSearch]
	Definition   Suite[*ocfl.Definition]
	NoStore      Suite[check.DirWithoutStore]
	Search       Suite[*check.SearchedDir]
	History      Suite[*history.Comparison]
	Copies       Suite[*copies.Comparison]
	Git          Suite[*git.Facts]
}

// Of sorts checks by their subject.
func Of(checks []rules.Check) *All {
	s := &All{}
	for _, one := range []interface{ pick([]rules.Check) }{
		&s.Tree, &s.Root, &s.Branch, &s.ObjectIndex, &s.InRoot, &s.Object, &s.Draft,
		&s.Inventory, &s.Extension, &s.Bag, &s.LargeObjects,
		&s.Definition, &s.NoStore, &s.Search, &s.History, &s.Copies, &s.Git,
	} {
		one.pick(checks)
	}
	return s
}

// Suite is the checks of one kind of subject.
type Suite[Subject any] []boundCheck[Subject]

type boundCheck[Subject any] struct {
	rules []*rules.Rule
	run   check.On[Subject]
}

func (s *Suite[Subject]) pick(checks []rules.Check) {
	for _, c := range checks {
		if run, fits := c.Run.(check.On[Subject]); fits {
			*s = append(*s, boundCheck[Subject]{c.Rules, run})
		}
	}
}

// Run adds the subject's faults to r.
func (s Suite[Subject]) Run(subject Subject, r *check.Reporter) {
	for _, c := range s {
		c.runSafely(subject, r, len(r.Faults))
	}
}

// RunLarge is Run with the checks side by side, if the subject is large. The
// faults come in the same order either way.
func (s Suite[Subject]) RunLarge(large bool, subject Subject, r *check.Reporter) {
	if !large {
		s.Run(subject, r)
		return
	}
	reporters := make([]check.Reporter, len(s))
	var running sync.WaitGroup
	for i, c := range s {
		running.Go(func() { c.runSafely(subject, &reporters[i], len(r.Faults)) })
	}
	running.Wait()
	for _, one := range reporters {
		r.Faults = append(r.Faults, one.Faults...)
	}
}

// These bound the memory of a subject's faults. The cap on findings cannot, since it comes after policy.
const (
	maxFaults       = 500_000
	maxMessageBytes = 128 << 20
	// leastFaults lets each check report some faults, even after a common fault has used up the limit.
	leastFaults = 2_000
)

// runSafely replaces the check's faults with one RUN001 if it panics. Held is how many the subject has already.
func (c boundCheck[Subject]) runSafely(subject Subject, r *check.Reporter, held int) {
	before := len(r.Faults)
	r.Limit(max(maxFaults-held, leastFaults), maxMessageBytes)
	defer func() {
		r.Unlimit()
		if len(r.Dropped) > 0 { // sorting allocates, even with nothing to sort
			reportDropped(r)
		}
		if problem := recover(); problem != nil {
			r.Faults = r.Faults[:before]
			ReportCrash(r, "the check for "+c.rules[0].Code, problem)
		}
	}()
	c.run(subject, r)
	for _, fault := range r.Faults[before:] {
		if !slices.Contains(c.rules, fault.Rule) {
			panic(fmt.Sprintf("it does not declare %s", fault.Rule))
		}
	}
}

func reportDropped(r *check.Reporter) {
	for _, code := range slices.Sorted(maps.Keys(r.Dropped)) {
		fault := r.Report(catalog.Rule("RUN002"), ocfl.Place{}, check.ListKey(code),
			"there are too many faults to keep in memory, so %d with the code %s were left out", r.Dropped[code], code)
		fault.DroppedCode = code
	}
}

// ReportCrash records that a part of the run panicked.
func ReportCrash(r *check.Reporter, what string, problem any) {
	r.Report(catalog.Rule("RUN001"), ocfl.Place{}, check.ListKey(what),
		"%s crashed, so this was not fully checked: %v", what, problem).
		Hint("that is a bug in ocfl-lint; please report it")
}
