package versionproperties

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var ovp017 = trait.With(trait.NeedsRegistry, &rules.Rule{
	Code: "OVP017", Severity: rules.Note, Citation: shared.OwnRule("a lost registry", "extensions.md#a-lost-registry"),
	Title: "The storage root lacks a registry that an object's properties refer to",
	Explanation: "An object names a packaging format, but its root has no packaging format registry. Or an object " +
		"has properties, and its root has the document property-registry.md but no property registry. The " +
		"registry may be lost, and the properties were not checked against it. This is a note, because both " +
		"registries are optional.",
	Remedy: "Restore the registry from a replica. If the store never had one, ignore this code. To make the loss " +
		"of a registry fail the run, give this code the severity error in the config.",
})

func checkRegistriesExist(e *ocfl.Extension, r *check.Reporter) {
	if e.Object == nil || e.Object.Root == nil {
		return
	}
	root := e.Object.Root.Top
	reportIfMissing := func(registry string, offset int, evidence string) {
		if node, hidden := root.Find(ocfl.ExtensionsName + "/" + registry); node == nil && !hidden {
			fault := r.Report(ovp017, e.Index.At(offset), check.Key{registry},
				"the storage root has no extensions/%s, although %s", registry, evidence).
				Hint("the registry may be lost, and the properties were not checked against it")
			shared.Lookalike(fault, root.Child(ocfl.ExtensionsName), registry)
		}
	}
	// Each registry is reported once, at the first property that needs it.
	expectProperties, expectFormats := root.Child(dans.PropertyRegistryDocument) != nil, true
	for entry := range entries(e) {
		for _, property := range entry.Value.Members {
			if expectProperties {
				reportIfMissing(dans.PropertyRegistry, property.Offset, "it has "+dans.PropertyRegistryDocument)
				expectProperties = false
			}
			if expectFormats && slices.Contains(dans.FormatKeys, property.Key) {
				reportIfMissing(dans.PackagingFormatRegistry, property.Offset, "this object names a packaging format")
				expectFormats = false
			}
		}
	}
}
