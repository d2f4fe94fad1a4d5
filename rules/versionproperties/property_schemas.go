package versionproperties

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var ovp015 = &rules.Rule{
	Code: "OVP015", Severity: rules.Error, Citation: shared.OwnRule("property schemas", "config.md#property-schemas"),
	Title: "A property's value fails the schema that the config gives for it",
	Explanation: "The constraints in a property registry are prose, which a program cannot apply. To have them " +
		"checked, give the property a JSON Schema under property-schemas in .ocfl-lint.yaml. This value fails that " +
		"schema.",
	Remedy: "Correct the value, and then update the sidecar. Or change the schema.",
}

func checkPropertySchemas(e *ocfl.Extension, r *check.Reporter) {
	registries := dans.RegistriesOf(e)
	for entry := range entries(e) {
		registries.PropertySchemas.Validate(entry, registries.Properties, func(name string, v jsondoc.Violation) {
			// The path may hold an array index. It stays in the key, because users' baselines depend on it.
			key := check.ListKey(append([]string{name, v.Keyword}, v.Path...)...)
			r.Report(ovp015, e.Index.At(v.Offset), key, "%s", v.Message).
				Hint("%s", v.Hint).Hint("the schema is under property-schemas in the config")
		})
	}
}
