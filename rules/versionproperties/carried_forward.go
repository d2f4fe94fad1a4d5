package versionproperties

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var ovp009 = &rules.Rule{
	Code: "OVP009", Severity: rules.Warning, Citation: fileSection,
	Title: "A property is not carried into the next version",
	Explanation: "An entry speaks for its own version only, so a property that still holds must be copied into each new " +
		"one. The files cannot show whether one was dropped on purpose, hence no error.",
	Remedy: "Copy the property, and write the sidecar anew. If it belongs to single versions, as deaccessioned does, list " +
		"it under per-version-properties in .ocfl-lint.yaml.",
}

func checkCarriedForward(e *ocfl.Extension, r *check.Reporter) {
	perVersion := dans.RegistriesOf(e).PerVersionProperties()
	for entry := range entries(e) {
		next := successor(e, ocfl.VersionName(entry.Key))
		if next == nil {
			continue
		}
		for _, property := range entry.Value.Members {
			if next.Value.Member(property.Key) == nil && !leftToRegistry(dans.RegistriesOf(e).Properties, property.Key) && !slices.Contains(perVersion, property.Key) {
				r.Report(ovp009, e.Index.At(next.Offset), check.Key{next.Key, jsondoc.Quote(property.Key), entry.Key}, "%s lacks the property %s, which %s has", next.Key, jsondoc.Quote(property.Key), entry.Key).
					Hint("properties are not inherited: copy it if it still holds")
			}
		}
	}
}

// leftToRegistry reports whether OVP011 has the word on a property, or it is only
// a wrong spelling of a declared one, which is not to be copied.
func leftToRegistry(registry *dans.Properties, name string) bool {
	if registry == nil || registry.Has(name) {
		return registry.Lookup(name).Required
	}
	return registry.HasSimilar(name)
}

// successor returns the entry of the next version, if there is a sound one.
func successor(e *ocfl.Extension, version ocfl.VersionName) *jsondoc.Member {
	if !version.Valid() {
		return nil
	}
	next := e.Index.Value().Member(string(version.Next()))
	if next == nil || !next.Value.Is(jsondoc.Object) || !namesVersion(e.Object, next.Key) {
		return nil
	}
	return next
}
