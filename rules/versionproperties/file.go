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
		Title: "The version properties file is missing",
		Explanation: "An object with the directory extensions/object-version-properties has the file " +
			"object_version_properties.json in it. The directory's name has hyphens and the file's has underscores, " +
			"although the definition's examples spell it both ways.",
		Remedy: "Restore the file, or rename it and its sidecar, and mend the name inside the sidecar.",
	}
	ovp002 = &rules.Rule{
		Code: "OVP002", Severity: rules.Error, Citation: fileSection,
		Title: "The version properties file is malformed",
		Explanation: "object_version_properties.json is one JSON object in UTF-8, with no byte-order mark. No key occurs " +
			"twice in one object, since programs differ in which value they take.",
		Remedy: "Restore the file if it is damaged. Otherwise mend it, and then write its sidecar anew.",
	}
)

func checkFile(e *ocfl.Extension, r *check.Reporter) {
	const name = dans.VersionPropertiesFile
	if e.Index.Missing() {
		fault := r.Report(ovp001, e.Index.Place(), check.Key{dans.VersionProperties, name}, "the directory %s has no %s", dans.VersionProperties, name)
		shared.Lookalike(fault, e.Dir, name).Blocks(needEntries...)
	} else if found := e.Index.Node.Name(); found != name {
		r.Report(ovp001, e.Index.Place(), check.Key{found}, "the version properties are in %s, where no client looks for them", found).
			Hint("rename it to %s, with underscores, and use that name for the sidecar and in it", name).
			Hint(shared.FixCanDoThis)
	} else {
		shared.MisnamedCopies(r, ovp001, e.Dir, name)
	}
	shared.JSONObject(r, ovp002, &e.Index, needEntries...)
}
