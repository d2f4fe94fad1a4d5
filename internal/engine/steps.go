package engine

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/walk"
)

// step is a node to visit, or an outcome that only has to be delivered at this point of the walk.
type step struct {
	node  Node
	ready *Outcome
}

type steps = walk.Children[step]

func stepsOf(nodes ...Node) steps {
	all := make([]step, len(nodes))
	for i, n := range nodes {
		all[i].node = n
	}
	return walk.Of(all...)
}

func ready(o *Outcome) steps { return walk.Of(step{node: o.Node, ready: o}) }

// chain yields the steps of first, and then those of second, which may be nil.
func chain(first, second steps) steps {
	return func() (step, bool) {
		if next, more := first(); more || second == nil {
			return next, more
		}
		return second()
	}
}

// subdirectories yields those that are in scope and that enter accepts.
func subdirectories(n Node, entries []store.Entry, enter func(name string) bool) steps {
	rest := entries
	return func() (step, bool) {
		for len(rest) > 0 {
			entry := rest[0]
			rest = rest[1:]
			inScope := n.Wanted.Part(entry.Name) != nil && n.Selected.Part(entry.Name) != nil
			if entry.Kind != store.Directory || !inScope || !enter(entry.Name) {
				continue
			}
			return step{node: n.child(entry.Name)}, true
		}
		return step{}, false
	}
}

// includesOwnFiles reports whether the node's scopes include files of the directory itself,
// and not only what lies in its branches.
func (n Node) includesOwnFiles(entries []store.Entry, isBranch func(name string) bool) bool {
	byName := func(entry store.Entry, name string) int { return strings.Compare(entry.Name, name) }
	isOwn := func(name string) bool {
		at, found := slices.BinarySearchFunc(entries, name, byName)
		return !found || entries[at].Kind != store.Directory || !isBranch(name)
	}
	includes := func(scope *target.Scope) bool { return scope.Whole() || slices.ContainsFunc(scope.Names(), isOwn) }
	return includes(n.Wanted) && includes(n.Selected)
}
