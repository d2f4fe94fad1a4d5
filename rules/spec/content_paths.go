package spec

import (
	"fmt"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e014 = &rules.Rule{
		Code: "E014", Severity: rules.Error, Citation: versionDirectories,
		Title: "A content path and its version directory have different zero-padding",
		Explanation: "A content path starts with the exact name of the version directory. For example, a path that " +
			"starts with v1/ does not lead to the directory v001.",
		Remedy: "Rewrite the inventories with the exact names of the directories.",
	}
	e016 = &rules.Rule{
		Code: "E016", Severity: rules.Error, Citation: contentDirectory,
		Title: "A content path is outside the designated content directory",
		Explanation: "A version's files are stored in the directory that contentDirectory names. Clients ignore " +
			"every other directory of a version.",
		Remedy: "Rewrite the object with its files in the content directory.",
	}
	e021 = &rules.Rule{
		Code: "E021", Severity: rules.Error, Citation: contentDirectory,
		Title: `A content path is outside the directory "content"`,
		Explanation: "If the inventory has no contentDirectory, a version's files are stored in the directory named " +
			"content. Clients ignore every other directory of a version.",
		Remedy: "Rewrite the object with its files in the directory content, or set contentDirectory in all its " +
			"versions. If the files are already there, correct the paths in the inventories.",
	}
	e035 = &rules.Rule{
		Code: "E035", Severity: rules.Error, Citation: inventorySection,
		Title: "A content path is separated by backslashes",
		Explanation: "Content paths use a forward slash on every system. The software that wrote this one used the " +
			"separator of Windows.",
		Remedy: "Rewrite the inventories with forward slashes.",
	}
	e042 = &rules.Rule{
		Code: "E042", Severity: rules.Error, Citation: manifestSection,
		Title: "A content path does not start in a version directory",
		Explanation: "A content path is relative to the object's root, so it starts with one of the inventory's " +
			"versions.",
		Remedy: "Rewrite the inventories with paths like v1/content/file.txt.",
	}
	e099 = &rules.Rule{
		Code: "E099", Severity: rules.Error, Citation: manifestSection,
		Title:       "A content path has an element that is empty, . or ..",
		Explanation: "Such a path is ambiguous, and could lead a client out of the object. ocfl-lint never follows it.",
		Remedy:      "Rewrite the inventories with a path like v1/content/file.txt.",
	}
	e100 = &rules.Rule{
		Code: "E100", Severity: rules.Error, Citation: manifestSection,
		Title: "A content path begins or ends with a slash",
		Explanation: "A content path leads from the object's root to a file. One with a leading slash could lead a " +
			"client out of the object. ocfl-lint never follows it.",
		Remedy: "Rewrite the inventories with a path like v1/content/file.txt.",
	}
	e101 = &rules.Rule{
		Code: "E101", Severity: rules.Error, Citation: manifestSection,
		Title: "Content paths repeat or conflict",
		Explanation: "A stored file has one digest in each algorithm, and one name cannot be both a file and a " +
			"directory.",
		Remedy: "Restore the inventory from a version directory or a replica.",
	}
)

func checkContentPaths(inv *ocfl.Inventory, r *check.Reporter) {
	checkContentPathsIn(inv, &inv.Manifest, "the manifest", r, e092.Code)
	for _, fixity := range inv.Fixity {
		checkContentPathsIn(inv, &fixity.PathMap, fixityName(fixity), r)
	}
}

func checkContentPathsIn(inv *ocfl.Inventory, block *ocfl.PathMap, where string, r *check.Reporter, blocked ...string) {
	content := pathRules{kind: "content", badElement: e099, outerSlash: e100, conflict: e101, blocked: blocked}
	content.check(inv, block, where, r)
	for path := range block.Paths() {
		if inv.HasWindowsSeparators(path.Text) {
			r.Report(e035, inv.At(path.Offset), check.Key{path.Text, where},
				"the content path %q in %s is separated by backslashes", path.Text, where)
		}
	}
}

// checkContentPathStarts reports the paths that do not start with a version and its content directory. It reports once
// for each wrong directory, and once for all the paths that can be read as they were meant.
func checkContentPathStarts(inv *ocfl.Inventory, r *check.Reporter) {
	if inv.Latest() == "" || inv.ContentName() == "" {
		return
	}
	var lastGood string // the start of the last correct path, which the next path often shares
	var wrong []wrongStart
	for path := range inv.Manifest.Paths() {
		text := inv.WithSlashes(path.Text)
		if lastGood != "" && strings.HasPrefix(text, lastGood) || ocfl.PathFaultOf(text) != (ocfl.PathFault{}) {
			continue
		}
		if start, rule := startOf(inv, text); rule == nil {
			lastGood = start
		} else {
			wrong = append(wrong, wrongStart{path, start, rule})
		}
	}
	var reported reportedFaults
	for _, w := range wrong {
		file := inv.FileInContentDir(w.path)
		// Without files to look at, the paths are one fault if none of them is correct.
		if together := w.rule != e014 && (file != nil || inv.Object == nil && lastGood == ""); together {
			if reported.isNew(w.rule, "") {
				w.reportAll(inv, file, r)
			}
		} else if reported.isNew(w.rule, w.start) {
			w.report(inv, r)
		}
	}
}

// startOf returns the first one or two elements of a content path, and the rule that they break, if any.
func startOf(inv *ocfl.Inventory, path string) (start string, broken *rules.Rule) {
	version, rest, _ := strings.Cut(path, "/")
	switch name := ocfl.VersionName(version); {
	case inv.Dir != nil && inv.Dir.Mutable && strings.HasPrefix(path, inv.Dir.Path+"/"):
		rest = path[len(inv.Dir.Path)+1:]
	case inv.Version(name) != nil:
	case inv.VersionNumbered(name) != nil:
		return version, e014
	default:
		return version, e042
	}
	start = version
	dir, file, nested := strings.Cut(rest, "/")
	if nested {
		start = path[:len(path)-len(file)]
	}
	switch {
	case nested && dir == inv.ContentName():
		return start, nil
	case inv.ContentDirectory.Kind == jsondoc.Absent:
		return start, e021
	default:
		return start, e016
	}
}

// wrongStart is a content path whose start breaks a rule.
type wrongStart struct {
	path  ocfl.Path
	start string
	rule  *rules.Rule
}

func (w wrongStart) report(inv *ocfl.Inventory, r *check.Reporter) {
	problem := fmt.Sprintf("is not within its version's directory %q", inv.ContentName())
	switch w.rule {
	case e014:
		name := inv.VersionNumbered(ocfl.VersionName(w.start)).Name
		problem = fmt.Sprintf("starts with %s, but that version is named %s", w.start, name)
	case e042:
		problem = "does not start with one of the inventory's versions"
	}
	r.Report(w.rule, inv.At(w.path.Offset), check.ListKey(w.start),
		"the content path %q %s", inv.WithSlashes(w.path.Text), problem)
}

// reportAll names no path in the message, so that earlier inventories with the same fault add no finding.
func (w wrongStart) reportAll(inv *ocfl.Inventory, file *ocfl.Node, r *check.Reporter) {
	problem := fmt.Sprintf("leave out the directory %q", inv.ContentName())
	if w.rule == e042 {
		problem = "do not start with one of the inventory's versions"
	}
	fault := r.Report(w.rule, inv.At(w.path.Offset), check.ListKey(w.start),
		"content paths in the manifest %s", problem)
	if file != nil {
		fault.Hint("for example, %q must be %q; the files were checked at their right paths", w.path.Text, file.Path)
	}
}
