package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/grammar"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	e017 = &rules.Rule{
		Code: "E017", Severity: rules.Error, Citation: contentDirectory,
		Title: "contentDirectory contains a slash",
		Explanation: "The content directory is a direct child of each version directory, so its name is one path " +
			"element. In OCFL 1.0 this code is also used for a value that is empty or is not a string.",
		Remedy: "Rewrite the object with a plain name, or without the key.",
	}
	e018 = &rules.Rule{
		Code: "E018", Severity: rules.Error, Citation: contentDirectory,
		Title:       "contentDirectory is . or ..",
		Explanation: "Such a name would put content among the inventories, or outside its version.",
		Remedy:      "Rewrite the object with a plain name, or without the key.",
	}
	e025 = &rules.Rule{
		Code: "E025", Severity: rules.Error, Citation: digests,
		Title: "The digest algorithm is not sha512 or sha256",
		Explanation: "Digests link a file's name to its content, so two different files must never have the same " +
			"digest. Only sha512 and sha256, in lower case, are allowed for that.",
		Remedy: "Rewrite the object with sha512. Older digests can be kept in the fixity block.",
	}
	e038 = &rules.Rule{
		Code: "E038", Severity: rules.Error, Citation: inventoryStructure,
		Title: "An inventory's type is wrong",
		Explanation: "The type is a URI such as https://ocfl.io/1.1/spec/#inventory. In the root inventory, it must " +
			"name the version of OCFL that the object declares.",
		Remedy: "Make the type and the declaration agree. An upgrade changes both, together with a new version.",
	}
	e040 = &rules.Rule{
		Code: "E040", Severity: rules.Error, Citation: inventoryStructure,
		Title: "An inventory's head is not its latest version",
		Explanation: "Clients open the version that head names. It must be the version with the highest number. In " +
			"the inventory of a version directory, it must be that directory's version.",
		Remedy: "Restore the inventory from the right version directory or from a replica.",
	}
	e108 = &rules.Rule{
		Code: "E108", Severity: rules.Error, Citation: contentDirectory, Versions: only11,
		Title:       "contentDirectory cannot name a directory",
		Explanation: "The value is the name of a direct child of each version directory: a string that is not empty.",
		Remedy:      `Give it a plain name, or leave the key out to mean "content".`,
	}
	w004 = &rules.Rule{
		Code: "W004", Severity: rules.Warning, Citation: digests,
		Title:       "The digest algorithm is sha256, not sha512",
		Explanation: "sha256 is allowed, but sha512 is the one that OCFL recommends.",
		Remedy:      "Write new objects with sha512. Existing ones are valid.",
	}
	w005 = &rules.Rule{
		Code: "W005", Severity: rules.Warning, Citation: inventoryStructure,
		Title: "An object's id is not a URI",
		Explanation: "A URI stays unambiguous when objects of several collections are stored together. It does not " +
			"have to be a working web address.",
		Remedy: "Give new objects ids like urn:example:1. An existing id must not change, so ignore this " +
			"warning for those.",
	}
)

func checkID(inv *ocfl.Inventory, r *check.Reporter) {
	switch id := inv.ID; {
	case id.Kind == jsondoc.Absent:
	case id.Kind != jsondoc.String || id.Text == "":
		r.Report(e037, inv.At(id.Offset), check.Key{id.Describe()},
			"the id is %s, but must be a string that is not empty", id.Describe()).Blocks(identityRules(inv)...)
	case !grammar.IsURI(id.Text):
		r.Report(w005, inv.At(id.Offset), check.Key{id.Describe()}, "the id %s is not a URI", id.Describe()).
			Hint("%s", uriHint(id.Text))
	}
}

func uriHint(text string) string {
	if scheme, _, found := strings.Cut(text, ":"); found && grammar.IsURI(scheme+":") {
		return "characters such as spaces and letters outside ASCII must be percent-encoded"
	}
	return ""
}

func checkType(inv *ocfl.Inventory, r *check.Reporter) {
	typed, place := inv.TypeSpec(), inv.At(inv.Type.Offset)
	switch {
	case inv.Type.Kind == jsondoc.Absent:
	case typed == "":
		r.Report(e038, place, check.Key{inv.Type.Describe(), inv.Spec.InventoryType()},
			"the type is %s, not %q", inv.Type.Describe(), inv.Spec.InventoryType())
	case inv.Dir == nil && typed != inv.Spec:
		r.Report(e038, place, check.Key{typed, inv.Spec},
			"the type names OCFL %s, but the object declares %s", typed, inv.Spec)
	}
}

func checkDigestAlgorithm(inv *ocfl.Inventory, r *check.Reporter) {
	name := inv.DigestAlgorithm
	switch {
	case name.Kind == jsondoc.Absent, inv.Algorithm == digest.SHA512:
	case inv.Algorithm == digest.SHA256:
		r.Report(w004, inv.At(name.Offset), check.Key{}, "the digest algorithm is sha256, but sha512 is recommended")
	default:
		fault := r.Report(e025, inv.At(name.Offset), check.Key{name.Describe()},
			`the digest algorithm is %s, not "sha512" or "sha256"`, name.Describe())
		if !inv.Algorithm.IsHash() {
			shared.Suggest(fault, name.Text, []string{"sha512", "sha256"}).Blocks(e092.Code)
		}
	}
}

func checkContentDirectoryKey(inv *ocfl.Inventory, r *check.Reporter) {
	if inv.ContentName() != "" {
		return
	}
	name := inv.ContentDirectory
	rule, problem := bySpec(inv.Spec, e017, e108), "is not the name of a directory"
	if name.Text == "." || name.Text == ".." {
		rule, problem = e018, "is not a directory within the version"
	} else if strings.Contains(name.Text, "/") {
		rule, problem = e017, "contains a slash"
	}
	r.Report(rule, inv.At(name.Offset), check.ListKey(name.Text),
		"contentDirectory is %s, which %s", name.Describe(), problem).Blocks("E023", "E024")
}

func checkHead(inv *ocfl.Inventory, r *check.Reporter) {
	head, latest, place := ocfl.VersionName(inv.Head.Text), inv.Latest(), inv.At(inv.Head.Offset)
	switch {
	case inv.Head.Kind == jsondoc.Absent:
	case inv.Head.Kind == jsondoc.String && !head.Valid() &&
		inv.Version(head) != nil: // the fault is that version's name
	case inv.Head.Kind != jsondoc.String || !head.Valid():
		r.Report(e040, place, check.Key{inv.Head.Describe()},
			"the head is %s, not the name of a version", inv.Head.Describe())
	case inv.Dir != nil && head != inv.Dir.Version:
		r.Report(e040, place, check.Key{inv.Dir.Path, head}, "the inventory in %s has the head %s", inv.Dir.Path, head)
	case latest != "" && head != latest:
		r.Report(e040, place, check.Key{head, latest},
			"the head is %s, but the latest version in the inventory is %s", head, latest)
	}
}
