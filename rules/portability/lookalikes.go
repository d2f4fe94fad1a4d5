package portability

import (
	"iter"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	por001 = &rules.Rule{
		Code: "POR001", Severity: rules.Note, Citation: rules.Citation{Text: "OCFL 1.1, section 4.6", URL: "https://ocfl.io/1.1/spec/#filesystem-features"},
		Title: "Two paths differ only in letter case or Unicode form",
		Explanation: "The usual file systems of Windows and macOS take such names for one. A copy of the store, or an export " +
			"of the version, would silently lose a file or merge two directories there.",
		Remedy: "Keep the store on a case-sensitive file system, and avoid such names in new versions.",
	}
)

// checkLookalikePaths needs only the root inventory, which has every path.
func checkLookalikePaths(inv *ocfl.Inventory, r *check.Reporter) {
	if inv.Dir != nil {
		return
	}
	var reported map[[2]string]bool
	report := func(kind string, first, second ocfl.Path, pair [2]string) {
		if reported == nil {
			reported = map[[2]string]bool{}
		}
		if slices.Sort(pair[:]); !reported[pair] {
			reported[pair] = true
			r.Report(por001, inv.At(second.Offset), "the %s paths %+q and %+q differ only in %s",
				kind, first.Text, second.Text, cause.Difference(first.Text, second.Text)).Identify(pair[:]...)
		}
	}
	for first, second := range lookalikes(&inv.Manifest) {
		report("content", first, second, [2]string{withinContent(first.Text), withinContent(second.Text)})
	}
	for _, version := range inv.Versions {
		for first, second := range lookalikes(&version.State) {
			report("logical", first, second, [2]string{first.Text, second.Text})
		}
	}
}

// withinContent drops the version and content directories, after which a content
// path is mostly the logical one.
func withinContent(path string) string {
	elements := strings.SplitN(path, "/", 3)
	return elements[len(elements)-1]
}

// lookalikes yields the pairs of files or directories in a block that fold to one name.
func lookalikes(block *ocfl.PathMap) iter.Seq2[ocfl.Path, ocfl.Path] {
	return func(yield func(first, second ocfl.Path) bool) {
		if !slices.ContainsFunc(block.Paths, func(p ocfl.Path) bool { return cause.Fold(p.Text) != p.Text }) {
			return
		}
		seen := make(map[string]ocfl.Path, len(block.Paths))
		previous := ""
		for _, path := range block.Sorted() {
			for name := range newNames(path.Text, previous) {
				folded, this := cause.Fold(name), ocfl.Path{Text: name, Offset: path.Offset}
				if first, found := seen[folded]; !found {
					seen[folded] = this
				} else if first.Text != name && slash.Parent(first.Text) == slash.Parent(name) && !yield(first, this) {
					return
				}
			}
			previous = path.Text
		}
	}
}

// newNames yields the directories of a path that the path before it lacks, and then the path.
func newNames(path, previous string) iter.Seq[string] {
	const longestDirectory = 4096 // no file system goes further, and it bounds the work
	return func(yield func(string) bool) {
		for i := range min(len(path), longestDirectory) {
			if path[i] == '/' && !strings.HasPrefix(previous, path[:i+1]) && !yield(path[:i]) {
				return
			}
		}
		yield(path)
	}
}
