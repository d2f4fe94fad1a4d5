package packagingformat

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	pfr008 = &rules.Rule{
		Code: "PFR008", Severity: rules.Error, Citation: validation,
		Title: "A registered packaging format has no directory",
		Explanation: "Each entry of the manifest has a directory in packaging_formats, which is named by the entry's " +
			"key. It holds the documentation of the format, so that a future reader can unpack the objects without " +
			"outside help.",
		Remedy: "Restore the directory, or create it and put the format's specification in it. Note that git does " +
			"not keep an empty directory.",
	}
	pfr009 = &rules.Rule{
		Code: "PFR009", Severity: rules.Error, Citation: validation,
		Title: "Something in packaging_formats is not a registered format",
		Explanation: "packaging_formats holds one directory for each entry of the manifest, and nothing else. " +
			"Anything else is a stray file, or a format whose registration was not finished.",
		Remedy: "Remove it. Or add its entry to packaging_format_inventory.json, and then update the sidecar.",
	}
)

func checkDirectories(e *ocfl.Extension, r *check.Reporter) {
	entries, usable := entriesOf(e)
	formats := e.Dir.Child(dans.FormatsDirectory)
	switch {
	case !usable, formats.IsSpecial(), formats.IsDir() && formats.Unread:
	case formats.IsDir():
		checkEachHasDirectory(e, entries, formats, r)
		checkEachHasEntry(entries, formats, r)
	case formats.IsFile():
		r.Report(pfr008, formats.Place(), check.Key{dans.FormatsDirectory},
			"%s is a file, not the directory that documents the registered formats", dans.FormatsDirectory)
	case len(entries) > 0:
		fault := r.Report(pfr008, e.Dir.PlaceOfMissing(dans.FormatsDirectory), check.Key{dans.FormatsDirectory},
			"there is no directory %s, so no registered format is documented", dans.FormatsDirectory)
		shared.Lookalike(fault, e.Dir, dans.FormatsDirectory)
	}
}

// directoryOf also accepts a directory with the right key if the entry has a wrong one. PFR007 reports that.
func directoryOf(e entry, formats *ocfl.Node) *ocfl.Node {
	if dir := formats.Child(e.Key); dir != nil || e.keyIsRight() {
		return dir
	}
	return formats.Child(e.rightKey)
}

func checkEachHasDirectory(e *ocfl.Extension, entries []entry, formats *ocfl.Node, r *check.Reporter) {
	for _, entry := range entries {
		switch dir := directoryOf(entry, formats); {
		case entry.duplicate:
		case dir == nil:
			format, wanted := entry.describe(), jsondoc.Quote(dans.FormatsDirectory+"/"+entry.Key)
			fault := r.Report(pfr008, e.Index.At(entry.Offset), check.Key{format, wanted},
				"%s has no directory %s", format, wanted)
			if formats.Child(strings.ToUpper(entry.Key)) != nil || formats.Child(strings.ToLower(entry.Key)) != nil {
				fault.Hint("there is a directory whose name differs only in letter case")
			}
		case dir.IsFile():
			r.Report(pfr008, dir.Place(), check.Key{entry.describe(), dans.FormatsDirectory},
				"%s has a file in %s, not a directory", entry.describe(), dans.FormatsDirectory).
				Hint("make a directory of that name, and move the file into it")
		}
	}
}

func checkEachHasEntry(entries []entry, formats *ocfl.Node, r *check.Reporter) {
	listed := map[*ocfl.Node]bool{}
	for _, entry := range entries {
		listed[directoryOf(entry, formats)] = true
	}
	for node := range formats.Entries() {
		if !listed[node] && !node.IsSpecial() {
			name := jsondoc.Quote(node.Name())
			fault := r.Report(pfr009, node.Place(), check.Key{name, dans.FormatsDirectory, dans.FormatInventoryFile},
				"%s in %s has no entry in %s", name, dans.FormatsDirectory, dans.FormatInventoryFile)
			shared.Stray(fault, node)
		}
	}
}
