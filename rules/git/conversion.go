package git

import (
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var git001 = trait.With(trait.NeedsMode, &rules.Rule{
	Code:     "GIT001",
	Severity: rules.Warning,
	Title:    "Git may convert the files of the store",
	Explanation: "A digest covers the exact bytes of a file. Git changes line endings where core.autocrlf or the " +
		"attribute text tells it to. The attributes ident, filter and working-tree-encoding change bytes too. " +
		"The store can then be sound on one machine and damaged in every clone. Only a .gitattributes that is " +
		"committed protects it everywhere. This is checked with --staged and --changed-since.",
	Remedy: "Run \"ocfl-lint init\", or end .gitattributes with the line " +
		"\"STORE/** -text -filter -ident -working-tree-encoding\". Leave out -filter if the store uses Git LFS. " +
		"Then run \"git add --renormalize STORE\" in a work tree where the store is sound.",
	Citation: shared.OwnRule("Keep git from converting the store", "hook.md#keep-git-from-converting-the-store"),
})

func checkConversion(facts *git.Facts, r *check.Reporter) {
	c := facts.Conversion
	if c == nil {
		return
	}
	var problem string
	switch example := facts.InStore(c.Files[0]); {
	case c.Attribute != "":
		problem = fmt.Sprintf("git converts files of the store: %s has the attribute %s", example, c.Attribute)
	case c.AutoCRLF != "":
		problem = "git converts the line endings of the store's files, since core.autocrlf is " + c.AutoCRLF
	default:
		problem = "nothing keeps git from converting the line endings of the store's files on another machine"
	}
	fault := r.Report(git001, ocfl.Place{}, check.ListKey(), "%s; a converted file fails its digest", problem)
	switch {
	case c.Overrider != "":
		fault.Hint("%s overrides any .gitattributes above it, so each clone needs this line in %s: %s",
			c.Overrider, c.AddTo, c.Line)
	case c.AddTo == git.LocalAttributes:
		fault.Hint("an object cannot hold a .gitattributes, so move it into a directory, "+
			"or give each clone this line in %s: %s", c.AddTo, c.Line)
	default:
		fault.Hint("put this line at the end of %s, and add that file to git: %s", c.AddTo, c.Line)
	}
}
