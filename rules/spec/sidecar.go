package spec

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	e058 = &rules.Rule{
		Code: "E058", Severity: rules.Error, Citation: inventoryDigest,
		Title: "An inventory has no sidecar",
		Explanation: "Beside each inventory.json is a file such as inventory.json.sha512 that states its digest. " +
			"Nothing else can show that an inventory is damaged. It is written last, so its absence may mean that an " +
			"update did not finish.",
		Remedy: "Restore it from a replica. Make a new one only if you know that the inventory is correct.",
	}
	e059 = &rules.Rule{
		Code: "E059", Severity: rules.Error, Citation: inventoryDigest,
		Title:       "A sidecar is in another algorithm than its inventory",
		Explanation: "The end of a sidecar's name is the inventory's digestAlgorithm. Clients look for no other name.",
		Remedy: "Check that the inventory matches the old sidecar. Then replace the sidecar with one in the " +
			"inventory's algorithm.",
	}
	e060 = &rules.Rule{
		Code: "E060", Severity: rules.Error, Citation: inventoryDigest,
		Title: "An inventory does not match its sidecar",
		Explanation: "The inventory or its sidecar changed after the two were written. Until you know which of them " +
			"changed, you cannot trust the inventory.",
		Remedy: "Restore both from the copy that the hint names, or from a replica. Do not just compute a new " +
			"sidecar.",
	}
	e061 = &rules.Rule{
		Code: "E061", Severity: rules.Error, Citation: inventoryDigest,
		Title: "A sidecar is malformed",
		Explanation: "A sidecar is one line: the digest in hexadecimal, spaces or tabs, and the name inventory.json. " +
			"Only spaces, tabs and blank lines may follow. The output of openssl dgst, of BSD's tools, of certutil " +
			"and of Get-FileHash has another form.",
		Remedy: "Write the same digest again in that form.",
	}
	e064 = &rules.Rule{
		Code: "E064", Severity: rules.Error, Citation: versionInventory,
		Title: "The root inventory differs from the latest version's",
		Explanation: "The two must be identical, byte for byte. A difference means that one was edited or damaged, " +
			"or that an update did not finish.",
		Remedy: "Copy the one that matches its sidecar over the other, with that sidecar.",
	}
)

var inventorySidecar = shared.SidecarRules{Missing: e058, OtherAlgorithm: e059, Malformed: e061, Mismatch: e060}

func checkSidecars(o *ocfl.Object, r *check.Reporter) {
	head, hint := o.Head, restoreHint(o)
	checkSidecar(&o.SidecarCheck, hint, r)
	for dir := range o.AllVersionDirs() {
		if dir != head {
			checkSidecar(&dir.SidecarCheck, "", r)
			continue
		}
		checkSidecar(&head.SidecarCheck, hint, r)
		if !head.SameAsRoot && o.SidecarCheck.File != nil && head.SidecarCheck.File != nil {
			fault := r.Report(e064, o.Inventory.At(head.DiffersAt), check.Key{head.Inventory.Path},
				"the root inventory is not identical to %s", head.Inventory.Path).Hint("%s", hint)
			fault.Cause = max(o.SidecarCheck.Cause, head.SidecarCheck.Cause)
		}
	}
}

// checkSidecar adds the hint to the faults of a sidecar that is missing, states no digest or states a wrong one.
func checkSidecar(c *ocfl.SidecarCheck, hint string, r *check.Reporter) {
	before := len(r.Faults)
	if mismatch := shared.Sidecar(r, inventorySidecar, c); mismatch != nil {
		mismatch.Hint("%s", hint)
	} else if !c.Comparable() && len(r.Faults) > before {
		r.Faults[len(r.Faults)-1].Hint("%s", hint)
	}
}

// restoreHint says which is sound: the root inventory, or its copy in the head version.
func restoreHint(o *ocfl.Object) string {
	head := o.Head
	if head == nil || o.SidecarCheck.File == nil || head.SidecarCheck.File == nil {
		return ""
	}
	switch rootMatches, headMatches := o.SidecarCheck.Matches(), head.SidecarCheck.Matches(); {
	case rootMatches && headMatches:
		return "each matches its own sidecar, so one was written again; this is where they first differ"
	case headMatches && head.SameAsRoot:
		return "the inventory is intact, because its copy in " + head.Path +
			" is the same and matches its sidecar: restore the sidecar from there"
	case headMatches && mayLackLaterVersion(o):
		return lostVersionHint(head)
	case headMatches:
		return head.Inventory.Path + " matches its sidecar: restore the root inventory and its sidecar from there"
	case rootMatches && head.SameAsRoot:
		return "the inventory is intact, because the root inventory is the same and matches its sidecar: restore the " +
			"sidecar from there"
	case rootMatches:
		return "the root inventory matches its sidecar: restore " + head.Inventory.Path + " and its sidecar from there"
	default:
		return ""
	}
}

// mayLackLaterVersion reports whether the root's sidecar is that of an inventory which no version directory has.
func mayLackLaterVersion(o *ocfl.Object) bool {
	root := o.RootSidecar()
	return root.Read && root.Algorithm == o.Head.SidecarCheck.Sidecar.Algorithm &&
		root.Algorithm.WellFormed(root.Digest) &&
		!slices.ContainsFunc(o.Versions,
			func(dir *ocfl.VersionDir) bool { return dir.SidecarCheck.Sidecar.SameDigest(root) })
}

func lostVersionHint(head *ocfl.VersionDir) string {
	return head.Inventory.Path +
		" matches its own sidecar but not the root's, so a later version may be lost: compare with a replica before " +
		"you restore from there"
}
