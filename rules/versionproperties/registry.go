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
		Explanation: "If the storage root has a property registry, every property must be declared there, including " +
			"the members of other properties. The registry is how a future reader learns what a property means. " +
			"Names must match exactly: packaging-format is not packagingFormat.",
		Remedy: "Declare the property in the registry. Or rename or remove it, and then update the sidecar.",
	})
	ovp011 = trait.With(trait.NeedsRegistry, &rules.Rule{
		Code: "OVP011", Severity: rules.Error, Citation: registry,
		Title: "A required property is missing",
		Explanation: "A property that the registry marks as required must be in the entry of every version. A " +
			"required member of a property of type object must be there wherever that property is.",
		Remedy: "Add the property, and then update the sidecar. Or make it optional in the registry.",
	})
	ovp012 = trait.With(trait.NeedsRegistry, &rules.Rule{
		Code: "OVP012", Severity: rules.Error, Citation: registry,
		Title: "A property's value is not of the declared type",
		Explanation: "A value must have the JSON type that the registry declares, and the items of an array must " +
			"have its itemType. A number in quotes is a string. The value null fits no type.",
		Remedy: "Correct the value. If an optional property has no value, leave it out. Then update the sidecar.",
	})
	ovp014 = trait.With(trait.NeedsRegistry, &rules.Rule{
		Code: "OVP014", Severity: rules.Warning, Citation: registry,
		Title: "An object has no version properties, although some are required",
		Explanation: "The root's property registry has required properties, but this object records none. This is a " +
			"warning, because the registry does not say where properties are kept, and the object may have them " +
			"elsewhere.",
		Remedy: "Add extensions/object-version-properties to the object, with an entry for each version.",
	})
)

var mismatchRules = [...]*rules.Rule{dans.Undeclared: ovp010, dans.Missing: ovp011, dans.WrongType: ovp012}

func checkAgainstRegistry(e *ocfl.Extension, r *check.Reporter) {
	version := dans.Property{Kind: jsondoc.Object, Members: dans.RegistriesOf(e).Properties}
	mismatches := shared.Mismatches{Reporter: r, File: &e.Index}
	for entry := range entries(e) {
		version.Compare(jsondoc.JoinKey("", entry.Key), entry, func(mismatch dans.Mismatch) {
			mismatches.Report(mismatchRules[mismatch.Kind], mismatch)
		})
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
		fault := r.Report(ovp014, o.Top.PlaceOfMissing(directory), check.ListKey(),
			"the object has no version properties, although the property registry requires %s",
			jsondoc.Quote(declared.Required[0]))
		shared.Lookalike(fault, o.Top.Child(ocfl.ExtensionsName), dans.VersionProperties)
	}
}

// hasWrongType reports whether OVP012 reports the whole value of a property.
func hasWrongType(e *ocfl.Extension, property jsondoc.Member) bool {
	return dans.RegistriesOf(e).Properties.Lookup(property.Key).IsWrongType(property.Value)
}
