package git

import (
	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var git002 = trait.With(trait.NeedsMode, &rules.Rule{
	Code:     "GIT002",
	Severity: rules.Warning,
	Title:    "A file in the store is ignored by git",
	Explanation: "\"git add\" skips ignored files silently, so the store is complete on this disk but not in a " +
		"clone. Common patterns such as logs/ and *.log cause this, and so may a .gitignore that an object holds " +
		"as content. This is checked with --staged and --changed-since, in the objects that changed.",
	Remedy: "Add the file with \"git add --force\", and change the pattern so that it does not match the store. " +
		"If the file does not belong in the store, delete it.",
	Citation: shared.OwnRule("Files that git leaves out", "hook.md#files-that-git-leaves-out"),
})

func checkIgnored(facts *git.Facts, r *check.Reporter) {
	for _, file := range facts.Ignored {
		fault := r.Report(git002, ocfl.Place{Path: facts.InStore(file.Path)}, check.ListKey(),
			"git ignores this file because of %q in %s:%d, so a clone will lack it",
			file.Pattern, file.Source, file.Line)
		if origin := cause.OfStray(file.Path); origin != "" {
			fault.Hint("%s", origin)
		} else {
			fault.Hint("if it belongs in the store, add it with git add --force")
		}
	}
}
