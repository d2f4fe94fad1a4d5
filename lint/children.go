package lint

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/internal/walk"
)

type children = walk.Children[node]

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
func thenLast(next children, parent node, last func(*outcome)) children {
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
