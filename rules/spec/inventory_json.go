package spec

import (
	"iter"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	e033 = &rules.Rule{
		Code: "E033", Severity: rules.Error, Citation: inventorySection,
		Title: "An inventory is not well-formed JSON",
		Explanation: "An inventory is one JSON object in UTF-8, with no byte-order mark and no key twice. Clients " +
			"refuse anything else, or read it in different ways.",
		Remedy: "Restore it from a version directory or a replica. If only the encoding is wrong, save it as " +
			"UTF-8 and check it against its sidecar.",
	}
	e036 = &rules.Rule{
		Code: "E036", Severity: rules.Error, Citation: inventoryStructure,
		Title: "An inventory lacks id, type, digestAlgorithm or head",
		Explanation: "These four keys say which object this is, which rules it follows, how its digests are made and " +
			"which version is current. Keys are case-sensitive.",
		Remedy: "Add the key, or restore the inventory from a version directory or a replica.",
	}
	e041 = &rules.Rule{
		Code: "E041", Severity: rules.Error, Citation: inventoryStructure,
		Title: "An inventory lacks manifest or versions",
		Explanation: "The manifest says where content is stored, and versions says which files each version has. In " +
			"OCFL 1.0 this code is also used for a manifest that is not a JSON object.",
		Remedy: "Restore the inventory from a version directory or a replica.",
	}
	e102 = &rules.Rule{
		Code: "E102", Severity: rules.Error, Citation: inventorySection,
		Title: "An inventory has a key that OCFL does not describe",
		Explanation: "Clients may refuse such an inventory, or drop the key at the next update. Keys are " +
			"case-sensitive.",
		Remedy: "Correct a misspelt key. Keep data of your own in content, in logs or in an extension.",
	}
)

func checkJSON(inv *ocfl.Inventory, r *check.Reporter) {
	before := len(r.Faults)
	shared.Text(r, e033, &inv.Document, inv.Top, allOfAnObject...)
	if !inv.Usable() && inv.Doc.Excess == "" && inv.Object != nil && len(r.Faults) > before {
		r.Faults[len(r.Faults)-1].Hint("%s", unusableHint(inv))
	}
	reportKeyProblems(inv, &inv.KeyProblems, "", r)
	for version := range ownVersions(inv) {
		reportKeyProblems(inv, &version.KeyProblems, " in "+string(version.Name), r)
	}
}

// unusableHint says where to get an inventory that is not JSON again.
func unusableHint(inv *ocfl.Inventory) string {
	switch o := inv.Object; {
	case inv.Dir == nil && o.Head != nil && o.Head.SameAsRoot:
		return o.Head.Inventory.Path + " has the same fault, so restore both from a replica"
	case inv.Dir == nil && o.Current != inv:
		return "the copy in " + o.Head.Path + " is sound, and was used for the other checks"
	case inv.Dir != nil && inv.Dir == o.Head && o.Inventory.Usable() && o.SidecarCheck.Matches():
		return "restore it from the root inventory"
	default:
		return "restore it from a replica"
	}
}

func reportKeyProblems(inv *ocfl.Inventory, problems *ocfl.KeyProblems, where string, r *check.Reporter) {
	for _, key := range problems.Unknown {
		shared.Suggest(r.Report(e102, inv.At(key.Offset), check.Key{key.Describe(), where},
			"the key %s%s is not one that OCFL describes", key.Describe(), where), key.Text, key.Allowed)
	}
	for _, key := range problems.Repeated {
		shared.RepeatedKey(r, e033, inv.At(key.Offset), key.Text)
	}
}

// ownVersions skips the version blocks that have the same bytes in the root inventory. Their faults are reported there.
func ownVersions(inv *ocfl.Inventory) iter.Seq[*ocfl.Version] {
	return func(yield func(*ocfl.Version) bool) {
		for i := range inv.Versions {
			if version := &inv.Versions[i]; !version.Shared && !yield(version) {
				return
			}
		}
	}
}

func checkRequiredKeys(inv *ocfl.Inventory, r *check.Reporter) {
	if !inv.Usable() {
		return
	}
	require := func(rule *rules.Rule, key string, value jsondoc.Token, blocked ...string) {
		if value.Kind == jsondoc.Absent {
			r.Report(rule, inv.At(inv.Top.Offset), check.Key{key}, "the inventory lacks the key %q", key).
				Blocks(blocked...)
		}
	}
	require(e036, "id", inv.ID, identityRules(inv)...)
	require(e036, "type", inv.Type)
	require(e036, "digestAlgorithm", inv.DigestAlgorithm, e092.Code)
	require(e036, "head", inv.Head)
	require(e041, "manifest", inv.Manifest.Block, contentRules...)
	require(e041, "versions", inv.VersionsBlock, allOfAnObject...)
}

// identityRules are those that cannot be checked without an id.
func identityRules(inv *ocfl.Inventory) []string {
	if inv.Object == nil || inv.Object.Root == nil {
		return nil
	}
	return []string{"E037", "E083"}
}
