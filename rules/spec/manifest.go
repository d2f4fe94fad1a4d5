package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e096 = &rules.Rule{
		Code: "E096", Severity: rules.Error, Citation: manifestSection,
		Title: "A digest occurs twice in the manifest",
		Explanation: "Digests are the same in any letter case, so a client would keep only one of the two entries " +
			"and lose the other's files.",
		Remedy: "Rewrite the inventories with all the paths of that digest in one array.",
	}
	e106 = &rules.Rule{
		Code: "E106", Severity: rules.Error, Citation: manifestSection, Versions: only11,
		Title: "The manifest is not a JSON object",
		Explanation: "The manifest maps each digest to the files that have it. An object with no content has an " +
			"empty one.",
		Remedy: "Restore the inventory from a version directory or a replica.",
	}
	e107 = &rules.Rule{
		Code: "E107", Severity: rules.Error, Citation: manifestSection, Versions: only11,
		Title: "A digest in the manifest is in no version's state",
		Explanation: "Content that no version uses has no logical path, so no client will ever return it. OCFL 1.0 " +
			"allows this.",
		Remedy: "Restore the state that used it. If the file was stored by mistake, rewrite the object without " +
			"it.",
	}
)

func checkManifest(inv *ocfl.Inventory, r *check.Reporter) {
	manifest := &inv.Manifest
	if block := manifest.Block; block.Kind != jsondoc.Absent && block.Kind != jsondoc.Object {
		r.Report(bySpec(inv.Spec, e041, e106), inv.At(block.Offset), check.Key{block.Kind},
			"the manifest is %s, not a JSON object", block.Kind).Blocks(contentRules...)
	}
	reportWrongTypes(inv, manifest, e092, "the ", "manifest", r, contentRules...)
	if other := algorithmOfAll(manifest, inv.Algorithm); other != "" {
		r.Report(e039, inv.At(inv.DigestAlgorithm.Offset), check.Key{inv.Algorithm, other},
			"digestAlgorithm is %s, but the digests in the manifest have the length of %s", inv.Algorithm, other).
			Blocks(e092.Code)
	} else if inv.Algorithm.IsHash() {
		checkDigestForms(inv, manifest, inv.Algorithm, e039, "the manifest", r, e092.Code)
	}
	if !inv.DigestsAreDistinct() {
		reportRepeatedDigests(inv, manifest, true, e096, "the manifest", r)
	}
}

// checkManifestIsUsed skips an inventory from before the object was upgraded to OCFL 1.1.
func checkManifestIsUsed(inv *ocfl.Inventory, r *check.Reporter) {
	if len(inv.Versions) == 0 || inv.Dir != nil && inv.TypeSpec() == ocfl.Spec10 {
		return
	}
	used := make([]bool, inv.Manifest.NumEntries())
	var misspelt map[string]bool // E050 and E096 report those
	for v := range inv.Versions {
		version := &inv.Versions[v]
		if !version.State.Usable() {
			return
		}
		for i := range version.State.NumEntries() {
			if listed := inv.ManifestEntry(version, i); listed != ocfl.NoEntry {
				used[listed] = true
			}
		}
	}
	for entry := range inv.Manifest.Entries() {
		if used[entry.Index] {
			continue
		}
		if misspelt == nil {
			misspelt = stateDigestsInLowerCase(inv)
		}
		if !misspelt[strings.ToLower(entry.Digest)] {
			r.Report(e107, inv.At(entry.Offset), check.Key{entry.Digest},
				"the manifest has the digest %s, which no version's state uses", entry.Digest)
		}
	}
}

func stateDigestsInLowerCase(inv *ocfl.Inventory) map[string]bool {
	found := map[string]bool{}
	seen := make([]bool, inv.Manifest.NumEntries())
	for v := range inv.Versions {
		version := &inv.Versions[v]
		for i := range version.State.NumEntries() {
			if listed := inv.ManifestEntry(version, i); listed == ocfl.NoEntry {
				found[strings.ToLower(version.State.Entry(i).Digest)] = true
			} else if !seen[listed] {
				found[strings.ToLower(version.State.Entry(i).Digest)], seen[listed] = true, true
			}
		}
	}
	return found
}
