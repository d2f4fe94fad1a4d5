package propertyregistry

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var prr001 = &rules.Rule{
	Code: "PRR001", Severity: rules.Error, Citation: parameters,
	Title: "The property registry has no config.json",
	Explanation: "The file config.json in extensions/property-registry is the whole registry. It says which " +
		"properties an object version may or must have. Without it, the properties of objects cannot be checked.",
	Remedy: "Restore the file. If the root should have no property registry, remove the directory.",
}

func checkConfigExists(e *ocfl.Extension, r *check.Reporter) {
	if !e.Config.Missing() {
		return
	}
	fault := r.Report(prr001, e.Config.Place(), check.Key{ocfl.ConfigName},
		"the property registry has no %s, so the properties of objects cannot be checked", ocfl.ConfigName).
		Blocks("PRR").Blocks(shared.NeedPropertyRegistry...)
	files := e.Dir.Children()
	if len(files) == 1 && files[0].IsFile() && strings.Contains(strings.ToLower(files[0].Name()), ".json") {
		fault.Hint("there is %q, but the name must be %q", files[0].Name(), ocfl.ConfigName)
	}
}
