package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e014 = &rules.Rule{
		Code: "E014", Severity: rules.Error, Citation: versionDirectories,
		Title:       "A content path spells its version otherwise than the directory",
		Explanation: "Content paths use the version directory's own name, padding included. v1/ does not lead to v001/.",
		Remedy:      "Rewrite the inventories with the directories' true names.",
	}
	e016 = &rules.Rule{
		Code: "E016", Severity: rules.Error, Citation: contentDirectory,
		Title: "A content path is outside the designated content directory",
		Explanation: "A version's files are stored in the directory that contentDirectory names. Clients ignore every other " +
			"directory of a version.",
		Remedy: "Rewrite the object with its files in the content directory.",
	}
	e021 = &rules.Rule{
		Code: "E021", Severity: rules.Error, Citation: contentDirectory,
		Title: `A content path is outside the directory "content"`,
		Explanation: "Where the inventory has no contentDirectory, a version's files are stored in the directory named " +
			"content. Clients ignore every other directory of a version.",
		Remedy: "Rewrite the object with its files in content, or with a contentDirectory from its first version on.",
	}
	e035 = &rules.Rule{
		Code: "E035", Severity: rules.Error, Citation: inventorySection,
		Title: "A content path is separated by backslashes",
		Explanation: "Content paths use a forward slash on every system. The software that wrote this one used the separator " +
			"of Windows.",
		Remedy: "Rewrite the inventories with forward slashes.",
	}
	e042 = &rules.Rule{
		Code: "E042", Severity: rules.Error, Citation: manifestSection,
		Title:       "A content path does not start in a version directory",
		Explanation: "Content paths lead from the object's root, so each begins with one of the inventory's versions.",
		Remedy:      "Rewrite the inventories with paths like v1/content/file.txt.",
	}
	e099 = &rules.Rule{
		Code: "E099", Severity: rules.Error, Citation: manifestSection,
		Title:       "A content path has an element that is empty, . or ..",
		Explanation: "Such a path is ambiguous, and could lead a client out of the object. It is never followed here.",
		Remedy:      "Rewrite the inventories with the file's plain path.",
	}
	e100 = &rules.Rule{
		Code: "E100", Severity: rules.Error, Citation: manifestSection,
		Title: "A content path begins or ends with a slash",
		Explanation: "A content path leads from the object's root to a file. One with a leading slash could lead a client out " +
			"of the object. It is never followed here.",
		Remedy: "Rewrite the inventories with the file's plain path.",
	}
	e101 = &rules.Rule{
		Code: "E101", Severity: rules.Error, Citation: manifestSection,
		Title:       "Content paths repeat or conflict",
		Explanation: "A stored file has one digest in each algorithm, and one name cannot be both a file and a directory.",
		Remedy:      "Restore the inventory from a version directory or a replica.",
	}
)

func checkContentPaths(inv *ocfl.Inventory, r *check.Reporter) {
	checkContentPathsIn(inv, &inv.Manifest, "the manifest", r, e092.Code)
	for _, fixity := range inv.Fixity {
		checkContentPathsIn(inv, &fixity.PathMap, fixityName(fixity), r)
	}
}

func checkContentPathsIn(inv *ocfl.Inventory, block *ocfl.PathMap, where string, r *check.Reporter, stops ...string) {
	content := pathRules{kind: "content", badElement: e099, outerSlash: e100, conflict: e101, stops: stops}
	content.check(inv, block, where, r)
	for _, path := range block.Paths {
		if inv.HasWindowsSeparators(path.Text) {
			r.Report(e035, inv.At(path.Offset), check.Key{path.Text, where}, "the content path %q in %s is separated by backslashes", path.Text, where)
		}
	}
}

// checkContentPathHomes reports once for each directory that wrongly holds content.
func checkContentPathHomes(inv *ocfl.Inventory, r *check.Reporter) {
	if inv.Latest() == "" || inv.ContentName() == "" {
		return
	}
	var homes contentHomes
	for _, path := range inv.Manifest.Paths {
		if text := inv.WithSlashes(path.Text); !homes.judged(text) && ocfl.PathFaultOf(text) == (ocfl.PathFault{}) {
			homes.judge(inv, text, inv.At(path.Offset), r)
		}
	}
}

// contentHomes remembers which version and content directories have been judged.
type contentHomes struct {
	lastGood string
	wrong    map[string]bool
}

func (h *contentHomes) judged(path string) bool {
	return h.lastGood != "" && strings.HasPrefix(path, h.lastGood)
}

func (h *contentHomes) judge(inv *ocfl.Inventory, path string, place ocfl.Place, r *check.Reporter) {
	version, rest, _ := strings.Cut(path, "/")
	known := inv.Version(ocfl.VersionName(version)) != nil
	if inv.Dir != nil && inv.Dir.Mutable && strings.HasPrefix(path, inv.Dir.Path+"/") {
		rest, known = path[len(inv.Dir.Path)+1:], true
	}
	dir, file, nested := strings.Cut(rest, "/")
	if known && nested && dir == inv.ContentName() {
		h.lastGood = path[:len(path)-len(file)]
		return
	}
	home := version
	if known && nested {
		home = path[:len(path)-len(file)]
	}
	if h.wrong[home] {
		return
	}
	if h.wrong == nil {
		h.wrong = map[string]bool{}
	}
	h.wrong[home] = true
	wrongHome(inv, path, ocfl.VersionName(version), known, place, check.ListKey(home), r)
}

func wrongHome(inv *ocfl.Inventory, path string, version ocfl.VersionName, known bool, place ocfl.Place, key check.Key, r *check.Reporter) *check.Fault {
	if known {
		rule := e016
		if inv.ContentDirectory.Kind == jsondoc.Absent {
			rule = e021
		}
		return r.Report(rule, place, key, "the content path %q is not within its version's directory %q", path, inv.ContentName())
	}
	if twin := inv.VersionNumbered(version); twin != nil {
		return r.Report(e014, place, key, "the content path %q starts with %s, but that version is named %s", path, version, twin.Name)
	}
	return r.Report(e042, place, key, "the content path %q does not start with one of the inventory's versions", path)
}
