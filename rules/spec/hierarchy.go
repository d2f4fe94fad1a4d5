package spec

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	e081 = &rules.Rule{
		Code: "E081", Severity: rules.Error, Citation: rootDeclaration,
		Title: "An object follows a later version of OCFL than its root",
		Explanation: "A client that can read a root must be able to read all its objects, so none may declare a " +
			"later version than the root does.",
		Remedy: "Upgrade the root's declaration.",
	}
	e083 = trait.With(trait.NeedsLayout, &rules.Rule{
		Code: "E083", Severity: rules.Error, Citation: rootHierarchies,
		Title: "An object is not where the root's layout puts it",
		Explanation: "Clients compute an object's path from its id. They do not find an object that is anywhere " +
			"else, and may create a second object with the same id.",
		Remedy: "Move the object to the path in the hint. If every object is misplaced, the layout's name or " +
			"its config is wrong instead.",
	})
	e084 = &rules.Rule{
		Code: "E084", Severity: rules.Error, Citation: rootHierarchies,
		Title: "A file is in an intermediate directory",
		Explanation: "The directories between a root and its objects contain only directories. A file there is part " +
			"of no object, and no digest covers it.",
		Remedy: "Move the file into an object or into the root itself, or remove it.",
	}
	e085 = &rules.Rule{
		Code: "E085", Severity: rules.Error, Citation: rootHierarchies,
		Title: "A branch of the hierarchy ends in no object",
		Explanation: "Every directory of a root, other than extensions, leads to objects. A directory that does not " +
			"is either no part of the store, or an object that has lost both its declaration and its inventory.",
		Remedy: "Restore the object from a replica, or move the directory out of the root.",
	}
)

func checkBranch(branch *ocfl.Branch, r *check.Reporter) {
	top := &branch.Top
	reportIfEmpty(top, r)
	if len(top.Children()) > 0 && !slices.ContainsFunc(top.Children(), func(n ocfl.Node) bool { return !n.IsFile() }) {
		r.Report(e085, top.Place(), check.Key{},
			"this branch of the hierarchy ends in no object: it has no declaration and no inventory").
			Hint("%s", cause.OfStray(branch.Location))
	}
	for node := range top.Entries() {
		if node.IsFile() {
			fault := r.Report(e084, node.Place(), check.Key{node.Name()},
				"the file %q is in the hierarchy, outside any object", node.Name())
			if shared.Stray(fault, node); strings.HasPrefix(node.Name(), "0="+ocfl.RootDeclarationPrefix) {
				fault.Hint("a storage root cannot be inside another one")
			}
		}
	}
}

func checkObjectNotNewer(o check.ObjectInRoot, r *check.Reporter) {
	if object, root := o.Declared(), o.Root.Declared(); root != "" && object > root {
		r.Report(e081, o.Top.Child("0="+ocfl.ObjectDeclarationPrefix+string(object)).Place(), check.Key{object, root},
			"the object declares OCFL %s, but its storage root declares only %s", object, root)
	}
}

func checkObjectPlace(o check.ObjectInRoot, r *check.Reporter) {
	if o.Root.Layout == nil || o.ID == "" {
		return
	}
	switch correct, err := o.Root.Layout.Path(o.ID); {
	case err != nil:
		r.Report(e083, o.Top.Place(), check.ListKey(),
			"the layout %s has no place for the id %q: %v", o.Root.LayoutName, o.ID, err)
	case correct != o.Location:
		fault := r.Report(e083, o.Top.Place(), check.ListKey(),
			"the object is not where the layout %s puts the id %q", o.Root.LayoutName, o.ID).
			Hint("it belongs at %s/ in the root", correct)
		if o.Root.MisspeltKey != "" {
			fault.Hint("but first check whether %q in the layout's config should be %q", o.Root.MisspeltKey,
				o.Root.MeantKey)
		}
		if cause.Fold(correct) == cause.Fold(o.Location) {
			fault.Hint("the two differ only in %s", cause.Difference(correct, o.Location))
		}
	}
}
