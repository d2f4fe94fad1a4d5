package lint

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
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
			e.checks.Definition.Run(definition, &s.Reporter)
		}
	} else {
		var inv *ocfl.Inventory
		if inv, tree = e.loader.LoneInventory(source); inv.Doc != nil {
			e.checks.Inventory.RunLarge(isLarge(inv), inv, &s.Reporter)
		}
		s.Spec, s.ID = inv.Spec, inv.ObjectID()
	}
	s.Anchor, tree.Top.Children = n.start.File, nil // outside a store, a link is no fault
	e.checks.Tree.Run(tree, &s.Reporter)
	return &outcome{node: n, Verdict: e.policy.Judge(s), found: true}
}

func (e *engine) visitExtension(n node, source ocfl.Source) *outcome {
	extension, tree := e.loader.LoneExtension(source, n.siblings)
	s := n.sheet()
	s.Anchor, s.Location = anchorIn(tree), source.Name
	e.checks.Tree.Run(tree, &s.Reporter)
	e.checks.Extension.Run(extension, &s.Reporter)
	return &outcome{node: n, Verdict: e.policy.Judge(s), found: true}
}

// search looks for stores beneath a directory that is nothing OCFL itself.
func (e *engine) search(n node, source ocfl.Source) (*outcome, children) {
	next := subdirectories(n, source.Entries, func(name string) bool { return name != ".git" })
	out := &outcome{node: n, empty: !slices.ContainsFunc(source.Entries, isData)}
	if !n.wanted.Required || e.options.usesGit() { // a change may rightly touch nothing
		return out, next
	}
	var foundBefore int
	out.complete = func(*outcome) { foundBefore = e.found }
	return out, thenLast(next, n, func(last *outcome) {
		if e.found == foundBefore {
			last.Verdict, last.unseen = e.void(n, check.DirWithoutStore{Empty: len(source.Entries) == 0}), true
		}
	})
}

func (e *engine) void(n node, nothing check.DirWithoutStore) policy.Verdict {
	s := n.sheet()
	e.checks.Void.Run(nothing, &s.Reporter)
	return e.policy.Judge(s)
}

// isData is false for what a bare mount point may hold.
func isData(entry store.Entry) bool {
	return cause.OfStray(entry.Name) == "" && (entry.Kind == store.Directory || !strings.HasPrefix(entry.Name, "."))
}
