package portability

import (
	"iter"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	por001 = &rules.Rule{
		Code: "POR001", Severity: rules.Note,
		Citation: rules.Citation{Text: "OCFL 1.1, section 4.6", URL: "https://ocfl.io/1.1/spec/#filesystem-features"},
		Title:    "Two paths differ only in letter case or Unicode form",
		Explanation: "The usual file systems of Windows and macOS treat such names as the same name. A copy of the " +
			"store there, or an export of the version, would lose a file or merge two directories without any " +
			"warning.",
		Remedy: "Keep the store on a case-sensitive file system, and avoid such names in new versions.",
	}
)

// checkSimilarPaths needs only the root inventory, which has every path.
func checkSimilarPaths(inv *ocfl.Inventory, r *check.Reporter) {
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
			r.Report(por001, inv.At(second.Offset), check.ListKey(pair[:]...),
				"the %s paths %+q and %+q differ only in %s",
				kind, first.Text, second.Text, cause.Difference(first.Text, second.Text))
		}
	}
	for first, second := range similarPaths(&inv.Manifest) {
		report("content", first, second, [2]string{withinContent(first.Text), withinContent(second.Text)})
	}
	for _, version := range inv.Versions {
		for first, second := range similarPaths(&version.State) {
			report("logical", first, second, [2]string{first.Text, second.Text})
		}
	}
}

// withinContent drops the version and content directories. What remains is usually the logical path.
func withinContent(path string) string {
	elements := strings.SplitN(path, "/", 3)
	return elements[len(elements)-1]
}

// similarPaths yields the pairs of files or directories in a block whose names differ only in case or Unicode form.
func similarPaths(block *ocfl.PathMap) iter.Seq2[ocfl.Path, ocfl.Path] {
	return func(yield func(first, second ocfl.Path) bool) {
		if allFolded(block) {
			return
		}
		open := []folder{{}}
		for path := range block.Sorted() { // the paths of one directory come together
			for !strings.HasPrefix(path.Text, open[len(open)-1].prefix) {
				open = open[:len(open)-1]
			}
			for len(open) <= ocfl.MaxDirectoryDepth {
				dir := &open[len(open)-1]
				name, _, deeper := strings.Cut(path.Text[len(dir.prefix):], "/")
				this := ocfl.Path{Text: path.Text[:len(dir.prefix)+len(name)], Offset: path.Offset}
				if first := dir.firstLike(name, this); first.Text != this.Text && !yield(first, this) {
					return
				}
				if !deeper {
					break
				}
				open = append(open, folder{prefix: path.Text[:len(this.Text)+1]})
			}
		}
	}
}

func allFolded(block *ocfl.PathMap) bool {
	for path := range block.Paths() {
		if cause.Fold(path.Text) != path.Text {
			return false
		}
	}
	return true
}

// folder is a directory in a block of paths, with its entries by their folded names.
type folder struct {
	prefix  string
	entries map[string]ocfl.Path
}

// firstLike adds an entry, and returns the first with the same folded name.
func (f *folder) firstLike(name string, entry ocfl.Path) ocfl.Path {
	folded := cause.Fold(name)
	if first, found := f.entries[folded]; found {
		return first
	}
	if f.entries == nil {
		f.entries = map[string]ocfl.Path{}
	}
	f.entries[folded] = entry
	return entry
}
