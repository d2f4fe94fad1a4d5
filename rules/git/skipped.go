package git

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var git003 = trait.With(trait.NeedsMode, &rules.Rule{
	Code:     "GIT003",
	Severity: rules.Note,
	Title:    "Git's own directories were skipped",
	Explanation: "The storage root or object is the top of a git work tree. OCFL allows neither .git nor .github " +
		"there. They belong to the repository and not to the store, so ocfl-lint skips them. " +
		"Other OCFL tools may refuse them.",
	Remedy:   "Keep the store in a directory of the repository, or leave these out of any copy that you share.",
	Citation: shared.OwnRule("A store at the top of the repository", "hook.md#a-store-at-the-top-of-the-repository"),
})

func checkSkipped(tree *ocfl.Tree, r *check.Reporter) {
	if len(tree.GitDirectories) > 0 {
		r.Report(git003, ocfl.Place{Path: tree.GitDirectories[0]}, check.ListKey(),
			"this is the top of a git work tree, so the check skipped %s", strings.Join(tree.GitDirectories, " and "))
	}
}
