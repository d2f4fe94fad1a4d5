package draft

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	dft005 = &rules.Rule{
		Code: "DFT005", Severity: rules.Error, Citation: section("SHA512 Digests"),
		Title: "A digest in an early-draft inventory is not a full SHA-512",
		Explanation: "The draft allows only SHA-512, in all its 128 hexadecimal digits. A file that is listed with " +
			"any other value cannot be verified.",
		Remedy: "Restore the digest from a copy of the inventory. Compute it again only from a file that is " +
			"known to be intact.",
	}
	dft008 = &rules.Rule{
		Code: "DFT008", Severity: rules.Error, Citation: section("Object Versioning"),
		Title: "A member of an early-draft version is not in the manifest, or is stored only later",
		Explanation: "A version is rebuilt by looking up each of its members in the manifest. A member that is not " +
			"there leads to no file. A member must also be stored in the folder of that version or of an earlier one.",
		Remedy: "Restore the manifest's entry from a copy of the inventory, or from a replica.",
	}
)

func checkDigests(o check.DraftObject, r *check.Reporter) {
	file := &o.Draft.Inventory
	canLookUp := file.Value().Get("manifest").Is(jsondoc.Object)
	// known has the manifest's keys, and the malformed members already reported.
	known := map[string]bool{}
	for _, entry := range o.Draft.Manifest() {
		known[strings.ToLower(entry.Key)] = true
		if !digest.SHA512.WellFormed(entry.Key) {
			reportDigest(file.At(entry.Offset), entry.Key, r).Blocks(dft008.Code, dft009.Code)
			canLookUp = false // any member may be what this key should have been
		}
	}
	for i, version := range o.Draft.Versions() {
		for _, member := range ocfl.DraftMembers(version) {
			switch key := strings.ToLower(member.Text); {
			case !member.Is(jsondoc.String), known[key]:
			case !digest.SHA512.WellFormed(key):
				reportDigest(file.At(member.Offset), member.Text, r)
				known[key] = true
			case canLookUp:
				r.Report(dft008, file.At(member.Offset), check.Key{versionName(i), member.Text},
					"%s has the member %s, which is not in the manifest", versionName(i), member.Text)
			}
		}
	}
}

func reportDigest(at ocfl.Place, value string, r *check.Reporter) *check.Fault {
	fault := r.Report(dft005, at, check.Key{jsondoc.Quote(value)},
		"%s is not a full SHA-512 digest", jsondoc.Quote(value))
	if digest.IsHex(value) {
		fault.Hint("it has %d hexadecimal digits, not %d", len(value), digest.SHA512.HexLen())
	}
	return fault
}
