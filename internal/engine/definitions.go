package engine

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// checkDefinitions checks the definitions of extensions in a directory that holds no store, and reports whether
// there are any. Each is NAME.md or NAME/NAME.md. It looks no deeper, so that a project whose store is gone does not
// pass because of its docs.
func (r *Run) checkDefinitions(end *Outcome, batch *policy.Batch) (found bool) {
	n := end.Node
	source, err := n.Open()
	if err != nil {
		r.Checks.Tree.Run(ocfl.UnreadTree(err), &batch.Reporter)
		return false
	}
	defer source.Close()
	// A root may keep copies of the specification and of definitions. They may be all that is left of it.
	if slices.ContainsFunc(source.Entries, func(e store.Entry) bool { return strings.HasPrefix(e.Name, "ocfl_") }) {
		return false
	}
	for _, entry := range source.Entries {
		file := entry.Name
		if entry.Kind == store.Directory {
			file += "/" + entry.Name + ".md"
			if _, err := source.Dir.Stat(file); errors.Is(err, fs.ErrNotExist) {
				continue
			}
		}
		shown := target.Show(n.Shown(), file)
		if !target.IsMarkdown(file) || r.Config.Excludes(shown) {
			continue
		}
		definition, tree := r.Loader.Definition(ocfl.Source{Dir: source.Dir, Entries: []store.Entry{{Name: file}}})
		tree.Top.SetListing(nil) // outside a store, a link is no fault
		r.Checks.Tree.Run(tree, &batch.Reporter)
		if definition == nil || !definition.IsMeantAsOne(path.Base(file)) {
			r.Log.Debug("skipped a Markdown file, because it is no extension's definition", "path", shown)
			continue
		}
		r.Log.Debug("found an extension's definition", "path", shown)
		r.Checks.Definition.Run(definition, &batch.Reporter)
		r.lone.definitions++
		r.found++
		// The search saw everything here, so a ledger must report the objects that it knows as gone.
		found, end.Unseen = true, false
	}
	return found
}
