package draft

import (
	"strconv"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var dft004 = &rules.Rule{
	Code: "DFT004", Severity: rules.Error, Citation: section("Structure of the Inventory File"),
	Title: "A version in an early-draft inventory is malformed",
	Explanation: "A version is a JSON object with the type ocfl:Version, an id that no other version has, a date and " +
		"time of ISO 8601 in created, and an array of digests in members. If it has a user, that is an object with a " +
		"name and an e-mail address. The versions are listed from the oldest to the newest.",
	Remedy: "Restore the version from a copy of the inventory in a version folder, or from a replica.",
}

func checkVersions(o check.DraftObject, r *check.Reporter) {
	file := &o.Draft.Inventory
	firstWith := map[string]string{}
	for i, value := range o.Draft.Versions() {
		version := block{versionName(i), value, file, dft004, r}
		if !value.Is(jsondoc.Object) {
			r.Report(dft004, file.At(value.Offset), check.Key{version.name, value.DescribeTyped()},
				"%s is %s, not a JSON object", version.name, value.DescribeTyped()).Blocks(dft008.Code)
			continue
		}
		version.requireText("type", "ocfl:Version")
		if id := version.require("id", jsondoc.String); id != nil {
			switch other := firstWith[id.Text]; {
			case id.Text == "":
				r.Report(dft004, file.At(id.Offset), check.Key{version.name}, "the id of %s is empty", version.name)
			case other != "":
				r.Report(dft004, file.At(id.Offset), check.Key{version.name, id.Describe(), other},
					"%s has the id %s, which %s has too", version.name, id.Describe(), other)
			default:
				firstWith[id.Text] = version.name
			}
		}
		if created := version.require("created", jsondoc.String); created != nil && !isDateAndTime(created.Text) {
			r.Report(dft004, file.At(created.Offset), check.Key{version.name, created.Describe()},
				"%s has the created date %s, which is not a date and time of ISO 8601", version.name,
				created.Describe()).
				Hint(`write it like "2018-05-01T10:00:00Z"`)
		}
		checkMembersAreText(version)
		checkUser(version)
	}
}

// versionName uses the position, because a version's id may be anything, and may be wrong.
func versionName(index int) string { return "version " + strconv.Itoa(index+1) }

func checkMembersAreText(version block) {
	version.require("members", jsondoc.Array, dft008.Code)
	for _, member := range ocfl.DraftMembers(version.value) {
		if !member.Is(jsondoc.String) {
			version.Report(dft004, version.file.At(member.Offset), check.Key{version.name, member.DescribeTyped()},
				"a member of %s is %s, not a digest", version.name, member.DescribeTyped())
		}
	}
}

// checkUser looks only at the values, because the draft does not name their keys.
func checkUser(version block) {
	if version.value.Get("user") == nil {
		return
	}
	user := version.require("user", jsondoc.Object)
	if user == nil {
		return
	}
	texts, addresses := 0, 0
	for _, member := range user.Members {
		if text, _ := member.Value.AsString(); text != "" {
			texts++
			addresses += strings.Count(text, "@")
		}
	}
	if texts < 2 || addresses == 0 {
		version.Report(dft004, version.file.At(user.Offset), check.Key{version.name},
			"the user of %s does not have both a name and an e-mail address", version.name)
	}
}
