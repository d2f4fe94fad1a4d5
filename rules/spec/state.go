package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e050 = &rules.Rule{
		Code: "E050", Severity: rules.Error, Citation: versionSection,
		Title: "A version's state has a digest that the manifest lacks",
		Explanation: "A state is a JSON object whose keys are digests, each spelt exactly as in the manifest. A " +
			"client cannot find the content for any other digest, so it cannot return those files.",
		Remedy: "Restore the inventory from a version directory or a replica.",
	}
	e051 = &rules.Rule{
		Code: "E051", Severity: rules.Error, Citation: versionSection,
		Title: "A state's value is not an array of logical paths",
		Explanation: "Each digest in a state has an array of one or more strings, the names of the files with that " +
			"content.",
		Remedy: "Restore the inventory from a version directory or a replica.",
	}
	e052 = &rules.Rule{
		Code: "E052", Severity: rules.Error, Citation: versionSection,
		Title: "A logical path has an element that is empty, . or ..",
		Explanation: "A client that exports the version could write such a file outside its destination, or over " +
			"another file.",
		Remedy: "Add a version with the correct path. The old version stays invalid unless the object is " +
			"rewritten.",
	}
	e053 = &rules.Rule{
		Code: "E053", Severity: rules.Error, Citation: versionSection,
		Title: "A logical path begins or ends with a slash",
		Explanation: "A logical path names a file within the version. With a leading slash an export could write " +
			"anywhere, and with a final one it names no file.",
		Remedy: "Add a version with the correct path. The old version stays invalid unless the object is " +
			"rewritten.",
	}
	e095 = &rules.Rule{
		Code: "E095", Severity: rules.Error, Citation: versionSection,
		Title: "A version's logical paths repeat or conflict",
		Explanation: "A version cannot have two files with the same name, or a name that is both a file and a " +
			"directory. Such a version could not be exported.",
		Remedy: "Add a version with the correct paths. The old version stays invalid unless the object is " +
			"rewritten.",
	}
)

// stateRules are those that cannot be checked without a version's state.
var stateRules = []string{"E050", "E052", "E053", "E066", "E095", "E107"}

func checkStates(inv *ocfl.Inventory, r *check.Reporter) {
	for version := range ownVersions(inv) {
		checkStateShape(inv, version, r)
	}
	if !inv.Manifest.Usable() {
		return
	}
	var otherCase map[string]string
	var lacking reportedFaults
	lastUsedIn := make([]int32, inv.Manifest.NumEntries())
	for v := range inv.Versions {
		version := &inv.Versions[v]
		for i := range version.State.NumEntries() {
			listed := inv.ManifestEntry(version, i)
			if listed != ocfl.NoEntry && lastUsedIn[listed] != int32(v+1) {
				lastUsedIn[listed] = int32(v + 1)
				continue
			}
			switch entry := version.State.Entry(i); {
			case listed == ocfl.NoEntry && !lacking.isNew(e050, entry.Digest):
			case listed == ocfl.NoEntry:
				fault := r.Report(e050, inv.At(entry.Offset+version.Shift), check.Key{version.Name, entry.Digest},
					"the state of %s has the digest %s, which is not in the manifest", version.Name, entry.Digest)
				if otherCase == nil {
					otherCase = byLowerCase(&inv.Manifest)
				}
				if otherCase[strings.ToLower(entry.Digest)] != "" {
					fault.Hint("the manifest has it in another letter case, and the two must match exactly")
				}
			default:
				r.Report(e033, inv.At(entry.Offset+version.Shift), check.Key{version.Name, entry.Digest},
					"the state of %s has the key %s twice", version.Name, entry.Digest).
					Hint("put all its logical paths in one array")
			}
		}
	}
}

func byLowerCase(m *ocfl.PathMap) map[string]string {
	spellings := make(map[string]string, m.NumEntries())
	for entry := range m.Entries() {
		spellings[strings.ToLower(entry.Digest)] = entry.Digest
	}
	return spellings
}

func checkStateShape(inv *ocfl.Inventory, version *ocfl.Version, r *check.Reporter) {
	if block := version.State.Block; block.Kind != jsondoc.Absent && block.Kind != jsondoc.Object {
		r.Report(e050, inv.At(block.Offset), check.Key{version.Name, block.Kind},
			"the state of %s is %s, not a JSON object", version.Name, block.Kind).Blocks(stateRules...)
	}
	reportWrongTypes(inv, &version.State, e051, "the state of ", string(version.Name), r)
}

func checkLogicalPaths(inv *ocfl.Inventory, r *check.Reporter) {
	logical := pathRules{kind: "logical", badElement: e052, outerSlash: e053, conflict: e095}
	for version := range ownVersions(inv) {
		logical.check(inv, &version.State, string(version.Name), r)
	}
}

// reportedFaults lets a fault be reported once, although many versions or paths have it.
type reportedFaults map[[2]string]bool

func (c *reportedFaults) isNew(rule *rules.Rule, subject string) bool {
	key := [2]string{rule.Code, subject}
	if (*c)[key] {
		return false
	}
	if *c == nil {
		*c = reportedFaults{}
	}
	(*c)[key] = true
	return true
}
