package versionproperties

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	ovp010 = trait.With(trait.NeedsRegistry, &rules.Rule{
		Code: "OVP010", Severity: rules.Error, Citation: registry,
		Title: "A property is not in the property registry",
		Explanation: "Where the storage root has a property registry, that declares every property, also those inside " +
			"another. A later reader has nothing else to tell what one means. Names must match exactly: " +
			"packaging-format is not packagingFormat.",
		Remedy: "Rename or remove the property and write the sidecar anew, or declare it in the registry.",
	})
	ovp011 = trait.With(trait.NeedsRegistry, &rules.Rule{
		Code: "OVP011", Severity: rules.Error, Citation: registry,
		Title: "A required property is missing",
		Explanation: "A property that the registry marks as required is in the entry of every version. A required member of " +
			"a property of type object is needed wherever that property is present.",
		Remedy: "Add the property and write the sidecar anew, or make it optional in the registry.",
	})
	ovp012 = trait.With(trait.NeedsRegistry, &rules.Rule{
		Code: "OVP012", Severity: rules.Error, Citation: registry,
		Title: "A property's value is not of the declared type",
		Explanation: "A value has the JSON type that the registry declares, and the items of an array have its itemType. " +
			"A number in quotes is a string, and null is of no type.",
		Remedy: "Mend the value, or leave out an optional property that has none, and write the sidecar anew.",
	})
	ovp014 = trait.With(trait.NeedsRegistry, &rules.Rule{
		Code: "OVP014", Severity: rules.Warning, Citation: registry,
		Title: "An object has no version properties, although some are required",
		Explanation: "The root's property registry has required properties, and this object records none. The registry does " +
			"not say where properties are kept, so the object may have them elsewhere, hence no error.",
		Remedy: "Add extensions/object-version-properties to the object, with an entry for each version.",
	})
)

var mismatchRules = [...]*rules.Rule{dans.Undeclared: ovp010, dans.Missing: ovp011, dans.WrongType: ovp012}

func checkAgainstRegistry(e *ocfl.Extension, r *check.Reporter) {
	version := dans.Property{Kind: jsondoc.Object, Members: dans.RegistriesOf(e).Properties}
	mismatches := shared.Mismatches{Reporter: r, File: &e.Index}
	for entry := range entries(e) {
		version.Compare(jsondoc.JoinKey("", entry.Key), entry, func(mismatch dans.Mismatch) { mismatches.Report(mismatchRules[mismatch.Kind], mismatch) })
	}
}

func checkHasProperties(o *ocfl.Object, r *check.Reporter) {
	const directory = ocfl.ExtensionsName + "/" + dans.VersionProperties
	registries := dans.RegistriesIn(o.Root)
	if registries == nil || registries.Properties == nil {
		return
	}
	declared := registries.Properties
	if len(declared.Required) == 0 {
		return
	}
	if node, hidden := o.Top.Find(directory); node == nil && !hidden {
		fault := r.Report(ovp014, o.Top.PlaceOfMissing(directory), check.ListKey(), "the object has no version properties, although the property registry requires %s", jsondoc.Quote(declared.Required[0]))
		shared.Lookalike(fault, o.Top.Child(ocfl.ExtensionsName), dans.VersionProperties)
	}
}

// hasWrongType reports whether OVP012 speaks of a property's value as a whole.
func hasWrongType(e *ocfl.Extension, property jsondoc.Member) bool {
	return dans.RegistriesOf(e).Properties.Lookup(property.Key).IsWrongType(property.Value)
}
