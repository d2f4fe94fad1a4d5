package versionproperties

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	ovp001 = &rules.Rule{
		Code: "OVP001", Severity: rules.Error, Citation: overview,
		Title: "The version properties file is missing or misnamed",
		Explanation: "The directory extensions/object-version-properties must hold the file " +
			"object_version_properties.json. The directory's name has hyphens, and the file's name has underscores. " +
			"The examples in the definition also spell the file with hyphens, but clients do not read such a file.",
		Remedy: "Restore the file. If it is misnamed, rename it and its sidecar, and correct the name inside the " +
			"sidecar. If there are two files, merge them into the one with the right name.",
	}
	ovp002 = &rules.Rule{
		Code: "OVP002", Severity: rules.Error, Citation: fileSection,
		Title: "The version properties file is malformed",
		Explanation: "object_version_properties.json is one JSON object in UTF-8, with no byte-order mark. No key " +
			"may occur twice in one object, because programs differ in which value they use.",
		Remedy: "If the file is damaged, restore it. Otherwise correct it, and then update its sidecar.",
	}
)

func checkFile(e *ocfl.Extension, r *check.Reporter) {
	const name = dans.VersionPropertiesFile
	if e.Index.Missing() {
		fault := r.Report(ovp001, e.Index.Place(), check.Key{dans.VersionProperties, name},
			"the directory %s has no %s", dans.VersionProperties, name)
		shared.Lookalike(fault, e.Dir, name).Blocks(needEntries...)
	} else if found := e.Index.Node.Name(); found != name {
		r.Report(ovp001, e.Index.Place(), check.Key{found},
			"the version properties are in %s, a name that clients do not read", found).
			Hint("rename it to %s, with underscores, and also change the name of the sidecar and the name inside it",
				name).
			Hint(shared.FixCanDoThis)
	} else {
		shared.MisnamedCopies(r, ovp001, e.Dir, name)
	}
	shared.JSONObject(r, ovp002, &e.Index, needEntries...)
}
