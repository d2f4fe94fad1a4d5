package lint

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/walk"
)

// objectVisitor does a walk's work on each object. The source is the caller's to close.
type objectVisitor func(node, ocfl.Source) *outcome

type children = walk.Children[node]

// walk finds and checks all but the objects beneath the starts, and hands those to onObject.
func (e *engine) walk(starts []*start, onObject objectVisitor, deliver func(*outcome) error) error {
	var tops []node
	for _, s := range starts {
		if top := s.top(); top.inScope() || s.Err != nil {
			tops = append(tops, top)
		}
	}
	return e.walkNodes(walk.Of(tops...), onObject, deliver)
}

func (e *engine) walkNodes(tops children, onObject objectVisitor, deliver func(*outcome) error) error {
	return walk.Walk[node, *outcome]{
		Jobs:  e.jobs,
		Visit: func(n node) (*outcome, children) { return e.visit(n, onObject) },
		Weigh: func(o *outcome) int {
			if o == nil {
				return 0
			}
			return len(o.findings)
		},
		Deliver: func(o *outcome) error {
			if o == nil {
				return nil
			}
			err := o.err
			if err == nil {
				err = deliver(o)
			}
			if err != nil {
				e.stop() // do not wait for a huge file
			}
			return err
		},
	}.Run(e.ctx, tops)
}

func (e *engine) visit(n node, onObject objectVisitor) (out *outcome, beneath children) {
	defer func() {
		if problem := recover(); problem != nil {
			s := n.sheet()
			reportCrash(&s.Reporter, "loading", problem)
			out, beneath = &outcome{node: n, verdict: e.policy.judge(s), unseen: true}, nil
		}
	}()
	switch {
	case n.last != nil:
		return &outcome{node: n, delivered: n.last}, nil
	case len(e.policy.config.Exclude) > 0 && e.policy.config.Excludes(target.Show(n.shown(), n.start.File)):
		return &outcome{node: n, unseen: true}, nil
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
		out = e.visitObject(n, source, onObject)
	case n.root != nil:
		out, beneath = e.visitBranch(n, source)
	case role == ocfl.RootRole:
		out, beneath = e.visitRoot(n, source)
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
	e.checks.tree.run(ocfl.UnreadTree(err), &s.Reporter)
	return &outcome{node: n, verdict: e.policy.judge(s), unseen: true}
}

func (e *engine) withArchiveProblems(n node, out *outcome) *outcome {
	if n.key != "" || len(n.start.Volume.Problems) == 0 {
		return out
	}
	s := n.sheet()
	for _, problem := range n.start.Volume.Problems {
		s.Report(ruleOf("RUN001"), ocfl.Place{}, "the archive's entry %q was not checked: %v", problem.Name, problem.Err).Identify(problem.Name)
	}
	if out == nil {
		out = &outcome{node: n}
	}
	out.add(e.policy.judge(s))
	return out
}

func (e *engine) visitObject(n node, source ocfl.Source, onObject objectVisitor) *outcome {
	if !e.shard.owns(n.key) {
		return &outcome{node: n, found: true, object: &objectOutcome{}}
	}
	return onObject(n, source)
}

// subdirectories yields those that are in scope and that enter accepts.
func subdirectories(n node, entries []store.Entry, enter func(name string) bool) children {
	rest := entries
	return func() (node, bool) {
		for len(rest) > 0 {
			entry := rest[0]
			rest = rest[1:]
			if entry.Kind != store.Directory || n.wanted.Part(entry.Name) == nil || n.changed.Part(entry.Name) == nil || !enter(entry.Name) {
				continue
			}
			child := n.child(entry.Name)
			if n.root == nil {
				child.siblings = entries
			}
			return child, true
		}
		return node{}, false
	}
}

// thenLast adds a step that runs when all of a node's children have been delivered.
func thenLast(next children, parent node, last func() *outcome) children {
	parent.last = last
	final := walk.Of(parent)
	return func() (node, bool) {
		if child, more := next(); more {
			return child, true
		}
		return final()
	}
}

// namesOwnFile reports whether a scope takes in a directory's own files, and not
// only what lies in its branches.
func namesOwnFile(scope *target.Scope, entries []store.Entry, isBranch func(string) bool) bool {
	return scope.Whole() || slices.ContainsFunc(scope.Names(), func(name string) bool {
		at, found := slices.BinarySearchFunc(entries, name, func(e store.Entry, name string) int { return strings.Compare(e.Name, name) })
		return !found || entries[at].Kind != store.Directory || !isBranch(name)
	})
}
