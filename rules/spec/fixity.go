package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e056 = &rules.Rule{
		Code: "E056", Severity: rules.Error, Citation: fixitySection,
		Title: "The fixity block is not a JSON object",
		Explanation: "The fixity block maps the names of digest algorithms to blocks of digests. OCFL 1.1 calls this " +
			"E111. An algorithm that ocfl-lint does not know gives the note RUN006, since a later extension may " +
			"define it.",
		Remedy: "Make it a JSON object, or leave the key out.",
	}
	e057 = &rules.Rule{
		Code: "E057", Severity: rules.Error, Citation: fixitySection,
		Title: "A fixity block does not have the structure of the manifest",
		Explanation: "Under each algorithm is a JSON object that maps values of that algorithm to arrays of content " +
			"paths.",
		Remedy: "Rewrite the inventories with the block in that form.",
	}
	e097 = &rules.Rule{
		Code: "E097", Severity: rules.Error, Citation: fixitySection,
		Title: "A digest occurs twice in a fixity block",
		Explanation: "Digests are the same in any letter case, so a client would keep only one of the two entries. " +
			"Files that share a value go in one array.",
		Remedy: "Rewrite the inventories with all the paths of that digest in one array.",
	}
	e111 = &rules.Rule{
		Code: "E111", Severity: rules.Error, Citation: fixitySection, Versions: only11,
		Title: "The fixity block is not a JSON object",
		Explanation: "If an inventory has the key fixity, its value is a JSON object, which may be empty. The value " +
			"null is not allowed.",
		Remedy: "Make it a JSON object, or leave the key out.",
	}
)

func checkFixity(inv *ocfl.Inventory, r *check.Reporter) {
	if block := inv.FixityBlock; block.Kind != jsondoc.Absent && block.Kind != jsondoc.Object {
		r.Report(bySpec(inv.Spec, e056, e111), inv.At(block.Offset), check.Key{block.Kind},
			`"fixity" is %s, not a JSON object`, block.Kind).Blocks(unlessNull(block, e093.Code)...)
	}
	for _, fixity := range inv.Fixity {
		name := fixityName(fixity)
		if !fixity.Usable() {
			r.Report(e057, inv.At(fixity.Block.Offset), check.Key{name, fixity.Block.Kind},
				"%s is %s, not a JSON object", name, fixity.Block.Kind).Blocks(unlessNull(fixity.Block, e093.Code)...)
		}
		before := len(r.Faults)
		reportWrongTypes(inv, &fixity.PathMap, e057, "", name, r)
		checkDigestForms(inv, &fixity.PathMap, fixity.Algorithm, e057, name, r)
		for _, unusable := range r.Faults[before:] {
			unusable.BlocksUnlessIgnored(e093.Code)
		}
		for path := range fixity.Paths() {
			if isNotAContentPath(inv, path.Text) {
				r.Report(e057, inv.At(path.Offset), check.Key{name, path.Text},
					"%s lists %q, which is not a content path of this inventory", name, path.Text)
			}
		}
		reportRepeatedDigests(inv, &fixity.PathMap, fixity.Algorithm != digest.Unknown, e097, name, r)
	}
}

// isNotAContentPath is false for the paths that other rules report. A missing file gives E093, and an unlisted file in
// a content directory gives E023.
func isNotAContentPath(inv *ocfl.Inventory, path string) bool {
	if !inv.Manifest.WellTyped() || ocfl.PathFaultOf(path) != (ocfl.PathFault{}) {
		return false
	}
	if inv.Object != nil {
		version, rest, _ := strings.Cut(path, "/")
		if inv.Version(ocfl.VersionName(version)) != nil && strings.HasPrefix(rest, inv.Object.ContentName+"/") {
			return false
		}
		if node, _ := inv.Object.Top.Find(path); !node.IsFile() {
			return false
		}
	}
	_, listed := inv.Manifest.Find(path)
	return !listed
}

func fixityName(fixity *ocfl.Fixity) string { return "the " + fixity.Name.Text + " fixity block" }

// unlessNull returns no codes for null, which hides nothing that could be checked.
func unlessNull(value jsondoc.Token, blocked ...string) []string {
	if value.Kind == jsondoc.Null {
		return nil
	}
	return blocked
}
