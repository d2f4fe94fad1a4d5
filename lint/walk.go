package lint

import (
	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/suite"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/walk"
)

// objectVisitor does a walk's work on each object. The source is the caller's to close.
type objectVisitor func(node, ocfl.Source) *outcome

// pass is one walk over the stores. A run may take several, to look for ids or to
// survey before it checks. Each finds and checks all but the objects in the same way.
type pass struct {
	object objectVisitor
	// deliver gets the outcomes in order, on the run's own goroutine.
	deliver func(*outcome) error
	// enterRoot, if set, may change the faults of a root and what is wanted of it.
	enterRoot func(*node, *policy.Sheet)
}

func (e *engine) walk(tops children, p pass) error {
	return walk.Walk[node, *outcome]{
		Jobs:  e.jobs,
		Visit: func(n node) (*outcome, children) { return e.visit(n, p) },
		Weigh: func(o *outcome) int {
			if o == nil {
				return 0
			}
			return len(o.Findings)
		},
		Deliver: func(o *outcome) error {
			if o == nil {
				return nil
			}
			err := o.err
			if err == nil {
				err = p.deliver(o)
			}
			if err != nil {
				e.stop() // do not wait for a huge file
			}
			return err
		},
	}.Run(e.ctx, tops)
}

func (e *engine) visit(n node, p pass) (out *outcome, beneath children) {
	defer func() {
		if problem := recover(); problem != nil {
			s := n.sheet()
			suite.ReportCrash(&s.Reporter, "loading", problem)
			out, beneath = &outcome{node: n, Verdict: e.policy.Judge(s), unseen: true}, nil
		}
	}()
	switch {
	case n.last != nil:
		return &outcome{node: n, complete: n.last}, nil
	case len(e.config.Exclude) > 0 && e.config.Excludes(target.Show(n.shown(), n.start.File)):
		return &outcome{node: n, unseen: true, excluded: true}, nil
	case n.start.File != "" && n.start.Err == nil:
		return e.visitFile(n), nil
	}
	source, err := n.open()
	if err != nil {
		return e.unread(n, err), nil
	}
	defer source.Close()
	role, err := roleOf(n, source)
	switch {
	case err != nil:
		return e.unread(n, err), nil
	case role == ocfl.ObjectRole:
		out = p.object(n, source)
	case n.root != nil:
		out, beneath = e.visitBranch(n, source)
	case role == ocfl.RootRole:
		out, beneath = e.visitRoot(n, source, p)
	case role == ocfl.ExtensionRole:
		out = e.visitExtension(n, source)
	default:
		out, beneath = e.search(n, source)
	}
	return e.withArchiveProblems(n, out), beneath
}

func roleOf(n node, source ocfl.Source) (ocfl.Role, error) {
	switch {
	case n.wanted.Role != ocfl.PlainRole:
		return n.wanted.Role, nil
	case n.root == nil:
		return ocfl.Recognize(source)
	case ocfl.IsObject(source):
		return ocfl.ObjectRole, nil
	default:
		return ocfl.PlainRole, nil
	}
}

func (e *engine) unread(n node, err error) *outcome {
	s := n.sheet()
	e.checks.Tree.Run(ocfl.UnreadTree(err), &s.Reporter)
	return &outcome{node: n, Verdict: e.policy.Judge(s), unseen: true}
}

func (e *engine) withArchiveProblems(n node, out *outcome) *outcome {
	if n.key != "" || len(n.start.Volume.Problems) == 0 {
		return out
	}
	s := n.sheet()
	for _, problem := range n.start.Volume.Problems {
		s.Report(catalog.Rule("RUN001"), ocfl.Place{}, check.ListKey(problem.Name), "the archive's entry %q was not checked: %v", problem.Name, problem.Err)
	}
	if out == nil {
		out = &outcome{node: n}
	}
	out.Add(e.policy.Judge(s))
	out.unseen = !out.found // a store may be among those entries
	return out
}

// owned passes over the objects of other shards.
func (e *engine) owned(visit objectVisitor) objectVisitor {
	return func(n node, source ocfl.Source) *outcome {
		if !e.shard.Owns(n.key) {
			return &outcome{node: n, found: true, object: &objectOutcome{}}
		}
		return visit(n, source)
	}
}
