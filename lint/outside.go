package lint

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

func (e *engine) visitFile(n node) *outcome {
	if n.changed.Part(n.start.File) == nil {
		return nil
	}
	s, source := n.sheet(), ocfl.Source{Dir: n.start.dir, Entries: []store.Entry{{Name: n.start.File}}}
	var tree *ocfl.Tree
	if target.IsMarkdown(n.start.File) {
		var definition *ocfl.Definition
		if definition, tree = e.loader.Definition(source); definition != nil {
			e.checks.definition.run(definition, &s.Reporter)
		}
	} else {
		var inv *ocfl.Inventory
		if inv, tree = e.loader.LoneInventory(source); inv.Doc != nil {
			e.checks.inventory.runLarge(isLarge(inv), inv, &s.Reporter)
		}
		s.spec, s.id = inv.Spec, inv.ObjectID()
	}
	s.anchor, tree.Top.Children = n.start.File, nil // outside a store, a link is no fault
	e.checks.tree.run(tree, &s.Reporter)
	return &outcome{node: n, verdict: e.policy.judge(s), found: true}
}

func (e *engine) visitExtension(n node, source ocfl.Source) *outcome {
	extension, tree := e.loader.LoneExtension(source, n.siblings)
	s := n.sheet()
	s.anchor, s.location = anchorIn(tree), source.Name
	e.checks.tree.run(tree, &s.Reporter)
	e.checks.extension.run(extension, &s.Reporter)
	return &outcome{node: n, verdict: e.policy.judge(s), found: true}
}

// search looks for stores beneath a directory that is nothing OCFL itself.
func (e *engine) search(n node, source ocfl.Source) (*outcome, children) {
	next := subdirectories(n, source.Entries, func(name string) bool { return name != ".git" })
	out := &outcome{node: n}
	if len(source.Entries) == 0 && e.night != nil {
		out.delivered = func() *outcome { e.night.empty = append(e.night.empty, n); return nil }
	}
	if !n.wanted.Required || e.options.usesGit() {
		return out, next
	}
	var foundBefore int
	out.delivered = func() *outcome { foundBefore = e.tally.found; return nil }
	return out, thenLast(next, n, func() *outcome {
		if e.tally.found > foundBefore {
			return nil
		}
		return e.void(n, source.Entries)
	})
}

func (e *engine) void(n node, entries []store.Entry) *outcome {
	s := n.sheet()
	e.checks.void.run(check.Nothing{Empty: len(entries) == 0}, &s.Reporter)
	return &outcome{node: n, verdict: e.policy.judge(s), unseen: true}
}
