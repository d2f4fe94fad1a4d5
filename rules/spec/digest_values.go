package spec

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e029 = &rules.Rule{
		Code: "E029", Severity: rules.Error, Citation: digests,
		Title: "A sha1 digest is not in hexadecimal",
		Explanation: "A sha1 digest is written as 40 hexadecimal digits. No file can be checked against anything " +
			"else, such as base64.",
		Remedy: "Rewrite the inventories with the digest in hexadecimal.",
	}
	e030 = &rules.Rule{
		Code: "E030", Severity: rules.Error, Citation: digests,
		Title: "A sha256 digest is not in hexadecimal",
		Explanation: "A sha256 digest is written in full, as 64 hexadecimal digits. No file can be checked against " +
			"anything else, such as base64.",
		Remedy: "Rewrite the inventories with the full digest in hexadecimal.",
	}
	e031 = &rules.Rule{
		Code: "E031", Severity: rules.Error, Citation: digests,
		Title: "A sha512 digest is not in hexadecimal",
		Explanation: "A sha512 digest is written in full, as 128 hexadecimal digits. No file can be checked against " +
			"anything else, such as base64.",
		Remedy: "Rewrite the inventories with the full digest in hexadecimal.",
	}
	e032 = &rules.Rule{
		Code: "E032", Severity: rules.Error, Citation: digests,
		Title: "A blake2b-512 digest is not in hexadecimal",
		Explanation: "A blake2b-512 digest is written in full, as 128 hexadecimal digits. No file can be checked " +
			"against anything else, such as base64.",
		Remedy: "Rewrite the inventories with the full digest in hexadecimal.",
	}
	e039 = &rules.Rule{
		Code: "E039", Severity: rules.Error, Citation: inventoryStructure,
		Title: "The manifest's digests are not in the inventory's algorithm",
		Explanation: "digestAlgorithm says how the digests in the manifest and the states were made. Content cannot " +
			"be verified against digests of another kind.",
		Remedy: "Rewrite the inventories so that the algorithm and the digests agree.",
	}
)

var encodingRules = map[digest.Algorithm]*rules.Rule{digest.SHA1: e029, digest.SHA256: e030, digest.SHA512: e031,
	digest.BLAKE2b512: e032}

// checkDigestForms reports the digests that no file could have. The rule otherwise is for algorithms that have no rule
// of their own.
func checkDigestForms(inv *ocfl.Inventory, block *ocfl.PathMap, algorithm digest.Algorithm, otherwise *rules.Rule,
	where string, r *check.Reporter, blocked ...string) {
	if algorithm == digest.Unknown {
		return
	}
	for entry := range block.Entries() {
		if algorithm.WellFormed(entry.Digest) {
			continue
		}
		form := fmt.Sprintf("%d hexadecimal digits", algorithm.HexLen())
		if algorithm == digest.Size {
			form = "a whole number without padding"
		}
		r.Report(cmp.Or(encodingRules[algorithm], otherwise), inv.At(entry.Offset),
			check.ListKey(entry.Digest, algorithm.String()),
			"%q in %s is not a valid %s value (%s), so its files cannot be verified",
			entry.Digest, where, algorithm, form).Blocks(blocked...)
	}
}

// algorithmOfAll returns another algorithm if all of a block's digests have its length, and else "".
func algorithmOfAll(block *ocfl.PathMap, stated digest.Algorithm) string {
	if block.NumEntries() == 0 || !stated.IsHash() {
		return ""
	}
	for _, other := range []digest.Algorithm{digest.SHA512, digest.SHA256, digest.SHA1, digest.MD5} {
		if other.HexLen() != stated.HexLen() && allWellFormed(block, other) {
			return other.String()
		}
	}
	return ""
}

func allWellFormed(block *ocfl.PathMap, algorithm digest.Algorithm) bool {
	for entry := range block.Entries() {
		if !algorithm.WellFormed(entry.Digest) {
			return false
		}
	}
	return true
}

// reportRepeatedDigests ignores letter case only in hexadecimal values.
func reportRepeatedDigests(inv *ocfl.Inventory, block *ocfl.PathMap, isHex bool, rule *rules.Rule, where string,
	r *check.Reporter) {
	seen := make(map[string]string, block.NumEntries())
	for entry := range block.Entries() {
		key := entry.Digest
		if isHex {
			key = strings.ToLower(key)
		}
		if first, repeated := seen[key]; !repeated {
			seen[key] = entry.Digest
		} else if fault := r.Report(rule, inv.At(entry.Offset), check.Key{entry.Digest, where},
			"the digest %s occurs twice in %s", entry.Digest, where); first != entry.Digest {
			fault.Hint("the two differ only in letter case")
		}
	}
}
