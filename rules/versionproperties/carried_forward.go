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
	Explanation: "An entry applies only to its own version, so a property that is still true must be copied into " +
		"each new entry. This is a warning, because the property may have been dropped on purpose. By default it is " +
		"not given for deaccessioned and external-large-objects, which describe a single version.",
	Remedy: "Copy the property, and then update the sidecar. If the property describes a single version, list it " +
		"under per-version-properties in .ocfl-lint.yaml.",
}

func checkCarriedForward(e *ocfl.Extension, r *check.Reporter) {
	registry, perVersion := dans.RegistriesOf(e).Properties, dans.RegistriesOf(e).PerVersionProperties()
	for entry := range entries(e) {
		next := successor(e, ocfl.VersionName(entry.Key))
		if next == nil {
			continue
		}
		for _, property := range entry.Value.Members {
			name, quoted := property.Key, jsondoc.Quote(property.Key)
			if next.Value.Member(name) == nil && !leftToRegistry(registry, name) && !slices.Contains(perVersion, name) {
				r.Report(ovp009, e.Index.At(next.Offset), check.Key{next.Key, quoted, entry.Key},
					"%s lacks the property %s, which %s has", next.Key, quoted, entry.Key).
					Hint("a version does not inherit properties; copy it if it still applies")
			}
		}
	}
}

// leftToRegistry reports whether the registry's rules cover a dropped property. OVP011 reports a required one, and a
// misspelling of a declared one should not be copied.
func leftToRegistry(registry *dans.Properties, name string) bool {
	if registry == nil || registry.Has(name) {
		return registry.Lookup(name).Required
	}
	return registry.HasSimilar(name)
}

// successor returns the entry of the next version, if there is a valid one.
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
