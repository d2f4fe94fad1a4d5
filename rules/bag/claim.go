package bag

import (
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var bag001 = optional(&rules.Rule{
	Code: "BAG001", Severity: rules.Error, Citation: rfc("2"),
	Title: "A version is not the bag that its packaging format says",
	Explanation: "A version must be a bag if the name of its packaging format contains \"bag\", or if that format " +
		"has a BagIt Profile. It is one if bagit.txt is at the top of its logical state, or in its only " +
		"top-level folder. Otherwise a later reader cannot unpack the version as the registry describes.",
	Remedy: "If the version was never meant to be a bag, correct its packaging format in the version properties. " +
		addVersion,
})

func checkIsBag(v *versionbag.Version, r *check.Reporter) {
	if v.Bag != nil {
		return
	}
	r.Report(bag001, v.Place, check.Key{v.Format},
		"the packaging format is %q, but there is no bagit.txt at the top or in the only top-level folder", v.Format).
		Hint("%s", whyNoBag(v.State))
}

func whyNoBag(state *ocfl.PathMap) string {
	var last string
	for logical := range state.Sorted() {
		last = logical.Text
		switch name := path.Base(logical.Text); {
		case name == bagit.DeclarationName && strings.Count(logical.Text, "/") == 1:
			return "there is " + check.Clip(logical.Text) + ", but there are other top-level folders too"
		case name == bagit.DeclarationName:
			return "there is " + check.Clip(logical.Text) + ", which is too deep"
		case strings.EqualFold(name, bagit.DeclarationName):
			return "there is " + check.Clip(logical.Text) + ", but the name must be in lower case"
		}
	}
	switch archives := []string{".zip", ".tar", ".tgz", ".gz", ".7z"}; {
	case state.NumPaths() == 0:
		return "the version has no files"
	case state.NumPaths() == 1 && slices.Contains(archives, strings.ToLower(path.Ext(last))):
		return "its only file is an archive, which is not opened; a bag must be stored unpacked"
	default:
		return ""
	}
}

// checkClaimedVersion compares bagit.txt with a packaging format such as BagIt/v1.0.
func checkClaimedVersion(v *versionbag.Version, r *check.Reporter) {
	name, version := v.FormatParts()
	claimed := claimedVersion(version)
	declaration := &v.Bag.Declaration
	if strings.EqualFold(name, "BagIt") && claimed.WellFormed() && declaration.Version.Known() &&
		declaration.Version != claimed {
		at := v.At(&declaration.TagFile, declaration.VersionOffset)
		r.Report(bag002, at, check.Key{"claim", declaration.Version, v.Format},
			"bagit.txt gives the version %s, but the packaging format is %q", declaration.Version, v.Format)
	}
}

// claimedVersion reads "v1.0", "1" and "1.0.0" as 1.0.
func claimedVersion(text string) bagit.Version {
	text = strings.TrimLeft(text, "vV")
	switch strings.Count(text, ".") {
	case 0:
		text += ".0"
	case 2:
		text = strings.TrimSuffix(text, ".0")
	}
	return bagit.Version(text)
}
