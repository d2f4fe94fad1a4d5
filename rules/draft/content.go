package draft

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	dft009 = trait.With(trait.ReadsContent, &rules.Rule{
		Code: "DFT009", Severity: rules.Error, Citation: section("Version Immutability"),
		Title: "A file in an early-draft manifest is missing or has changed, or its path leaves the object",
		Explanation: "The manifest gives, for each digest, the paths from the base directory of the files that have " +
			"it. A file that is missing or has another digest is lost or damaged content. A path that leaves the " +
			"object is never followed.",
		Remedy: "Restore the file from a replica, or from the intact copy that the hint names. Do not change " +
			"the manifest to match a damaged file.",
	})
	dft010 = &rules.Rule{
		Code: "DFT010", Severity: rules.Error, Citation: section("Object Versioning"),
		Title: "A file in an early-draft version folder is not in the manifest",
		Explanation: "The manifest lists every file in the version folders, the copies of the inventory included. " +
			"Only files named .keep need not be listed. An unlisted file has no digest, and is part of no version.",
		Remedy: "Remove a stray file. If it belongs to the object, restore the inventory that listed it.",
	}
)

const placeholder = ".keep"

func checkContent(o check.DraftObject, r *check.Reporter) {
	file := &o.Draft.Inventory
	for _, path := range o.Draft.Outside {
		r.Report(dft009, file.At(path.Offset), check.Key{path.Describe()},
			"the manifest's path %s does not lead to a file within the object, and was not followed", path.Describe())
	}
	content := shared.ContentReporter{Reporter: r, Content: &o.Content}
	damaged := map[string][]*check.Fault{}
	for _, listed := range o.Content.Files {
		if fault := content.Manifest(dft009, listed, "the manifest"); fault != nil {
			key := strings.ToLower(listed.Expected()[0].Value)
			damaged[key] = append(damaged[key], fault)
		}
	}
	hintAffected(o.Draft, damaged)
	if !file.Value().Get("manifest").Is(jsondoc.Object) ||
		slices.ContainsFunc(o.Draft.Manifest(),
			func(entry jsondoc.Member) bool { return wrongTypeIn(entry.Value) != nil }) {
		return
	}
	for _, folder := range versionFolders(o) {
		for node := range folder.Descendants() {
			if node.IsFile() && node.ContentFile == nil && node.Name() != placeholder {
				shared.Stray(r.Report(dft010, node.Place(), check.Key{node.Path},
					"%s is not in the manifest", node.Path), node)
			}
		}
	}
}

// hintAffected adds the versions that have each damaged file as a member.
func hintAffected(draft *ocfl.Draft, damaged map[string][]*check.Fault) {
	if len(damaged) == 0 {
		return
	}
	versions := map[string][]string{}
	for i, version := range draft.Versions() {
		for _, member := range ocfl.DraftMembers(version) {
			if content := strings.ToLower(member.Text); damaged[content] != nil {
				versions[content] = append(versions[content], strconv.Itoa(i+1))
			}
		}
	}
	const shown = 6
	for content, numbers := range versions {
		if numbers = slices.Compact(numbers); len(numbers) > shown {
			numbers = append(numbers[:shown], "more")
		}
		for _, fault := range damaged[content] {
			fault.Hint("it affects %s %s", english.PluralWord(len(numbers), "version", ""),
				english.WordSeries(numbers, "and"))
		}
	}
}
