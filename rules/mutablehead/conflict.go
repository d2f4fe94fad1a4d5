package mutablehead

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/mutablehead"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var mut002 = &rules.Rule{
	Code: "MUT002", Severity: rules.Error, Citation: section("Version Conflicts", "version-conflicts"),
	Title: "The root inventory changed after the mutable head was made",
	Explanation: "A mutable head keeps a copy of the sidecar of the root inventory that it started from. A client " +
		"that does not know the extension may add a version later. The object then has two different versions with " +
		"the same number, and clients refuse to commit the head.",
	Remedy: "Save the head's files elsewhere, and purge the head. Then make its changes again on top of the current " +
		"version.",
}

func checkRootIsUnchanged(o *ocfl.Object, r *check.Reporter) {
	head := mutablehead.Of(o)
	if head == nil || !head.Active() {
		return
	}
	var version ocfl.VersionName
	if head.Dir != nil {
		version = head.Dir.Version
	}
	latest, copied := o.Inventory.Latest(), &head.RootSidecar
	changed := differsFromRoot(copied, &o.SidecarCheck)
	rootHasVersion := version != "" && latest != "" && latest.Compare(version) >= 0
	checkSidecarCopy(o, r)
	switch {
	case changed && (rootHasVersion || copied.Algorithm == o.SidecarCheck.Sidecar.Algorithm):
		fault := r.Report(mut002, copied.Place(), check.ListKey(copied.Digest),
			"the mutable head was made when the root inventory had the digest %s, but now it has %s",
			copied.Digest, o.SidecarCheck.Sums.Hex(o.SidecarCheck.Sidecar.Algorithm))
		if rootHasVersion {
			fault.Hint("another client has added %s to the object since then", version)
		}
		return
	case copied.Node != nil && o.SidecarCheck.Matches() && o.Algorithm.IsHash() && copied.Algorithm != o.Algorithm:
		r.Report(mut001, copied.Place(), check.Key{copied.Algorithm, o.Algorithm},
			"the copy of the root inventory's sidecar is named for %s, but that inventory uses %s", copied.Algorithm,
			o.Algorithm).
			Blocks(mut002.Code)
	}
	if version != "" && latest != "" && !latest.Precedes(version) && !o.SidecarCheck.Mismatches() {
		r.Report(mut001, head.Dir.Inventory.Place(), check.Key{version, latest.Next()},
			"the mutable head is %s, but must be %s, the version after the root inventory's head", version,
			latest.Next())
	}
}

// differsFromRoot compares the copy with both the root inventory and its sidecar,
// so that damage to one of them is not also reported as a conflict.
func differsFromRoot(copied *ocfl.Sidecar, root *ocfl.SidecarCheck) bool {
	return copied.Read && digest.IsHex(copied.Digest) && root.Comparable() &&
		!strings.EqualFold(copied.Digest, root.Sidecar.Digest) && !root.Sums.Matches(copied.Algorithm, copied.Digest)
}

func checkSidecarCopy(o *ocfl.Object, r *check.Reporter) {
	head := mutablehead.Of(o)
	copied := &head.RootSidecar
	if copied.Node == nil {
		name := mutablehead.RootInventoryName + "." + cmp.Or(o.Algorithm, digest.SHA512).String()
		r.Report(mut001, head.PlaceOfMissing(name), check.Key{name},
			"the mutable head has no %s, so a change to the root inventory cannot be detected", name).
			Blocks(mut002.Code)
		return
	}
	if len(copied.Text) > 0 && bytes.Equal(copied.Text, o.SidecarCheck.Sidecar.Text) {
		return // E061 reports a malformed original
	}
	fault := shared.SidecarForm(r, mut001, copied, ocfl.InventoryName)
	if fault != nil && !digest.IsHex(copied.Digest) {
		fault.Blocks(mut002.Code)
	}
}
