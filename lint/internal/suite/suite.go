package lint

import (
	"fmt"
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// suites holds the checks by their subject.
type suites struct {
	tree       suite[*ocfl.Tree]
	root       suite[*ocfl.Root]
	branch     suite[*ocfl.Branch]
	census     suite[*ocfl.Census]
	resident   suite[check.Housed]
	object     suite[*ocfl.Object]
	draft      suite[check.Drafted]
	inventory  suite[*ocfl.Inventory]
	extension  suite[*ocfl.Extension]
	definition suite[*ocfl.Definition]
	void       suite[check.Nothing]
	history    suite[*history.Memory]
	git        suite[*git.Facts]
}

func newSuites(checks []rules.Check) *suites {
	s := &suites{}
	for _, one := range []interface{ pick([]rules.Check) }{
		&s.tree, &s.root, &s.branch, &s.census, &s.resident, &s.object, &s.draft,
		&s.inventory, &s.extension, &s.definition, &s.void, &s.history, &s.git,
	} {
		one.pick(checks)
	}
	return s
}

// suite is the checks of one kind of subject.
type suite[Subject any] []boundCheck[Subject]

type boundCheck[Subject any] struct {
	rules []*rules.Rule
	run   check.On[Subject]
}

func (s *suite[Subject]) pick(checks []rules.Check) {
	for _, c := range checks {
		if run, fits := c.Run.(check.On[Subject]); fits {
			*s = append(*s, boundCheck[Subject]{c.Rules, run})
		}
	}
}

// run adds the subject's faults to r.
func (s suite[Subject]) run(subject Subject, r *check.Reporter) {
	for _, c := range s {
		c.guarded(subject, r)
	}
}

// runLarge is run with the checks side by side, if the subject is large. The
// faults come in the same order either way.
func (s suite[Subject]) runLarge(large bool, subject Subject, r *check.Reporter) {
	if !large {
		s.run(subject, r)
		return
	}
	reporters := make([]check.Reporter, len(s))
	var running sync.WaitGroup
	for i, c := range s {
		running.Go(func() { c.guarded(subject, &reporters[i]) })
	}
	running.Wait()
	for _, one := range reporters {
		r.Faults = append(r.Faults, one.Faults...)
	}
}

// maxFaults bounds the memory of one check, since policy must see a fault before the cap may drop it.
const maxFaults = 500_000

// guarded turns a panic into a fault in place of the check's own.
func (c boundCheck[Subject]) guarded(subject Subject, r *check.Reporter) {
	before := len(r.Faults)
	r.Limit, r.Dropped = before+maxFaults, 0
	defer func() {
		if r.Limit = 0; r.Dropped > 0 {
			r.Report(ruleOf("RUN002"), ocfl.Place{}, "the check for %s found more than %d faults, and left out the other %d", r.Faults[before].Rule, maxFaults, r.Dropped).
				Identify(c.rules[0].Code)
		}
		if problem := recover(); problem != nil {
			r.Faults = r.Faults[:before]
			reportCrash(r, "the check for "+c.rules[0].Code, problem)
		}
	}()
	c.run(subject, r)
	for _, fault := range r.Faults[before:] {
		if rule, _ := fault.Rule.(*rules.Rule); !slices.Contains(c.rules, rule) {
			panic(fmt.Sprintf("it does not declare %s", fault.Rule))
		}
	}
}

func reportCrash(r *check.Reporter, what string, problem any) {
	r.Report(ruleOf("RUN001"), ocfl.Place{}, "%s crashed, so this was not fully checked: %v", what, problem).
		Identify(what).Hint("that is a bug in ocfl-lint; please report it")
}
