package propertyregistry

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	prr002 = &rules.Rule{
		Code: "PRR002", Severity: rules.Error, Citation: validation,
		Title: "The property registry has an unknown key",
		Explanation: "The top level allows only the keys extensionName and propertyRegistry. An entry allows only " +
			"description, type, constraints, properties and required. The published revision also allows itemType " +
			"and default. Clients refuse or ignore any other key.",
		Remedy: "Rename, move or remove the key. If you copied the example in the draft, it has two mistakes: change " +
			`"constraint" to "constraints", and move packagingFormat into propertyRegistry.`,
	}
	prr003 = &rules.Rule{
		Code: "PRR003", Severity: rules.Error, Citation: parameters,
		Title: "The property registry lacks a required key",
		Explanation: "Each entry has the keys description and type. An entry of type object also has the key " +
			"properties. The published revision requires the key propertyRegistry, even if there are no entries.",
		Remedy: "Add the key. While an entry has no type, any value is accepted for its property.",
	}
	prr004 = &rules.Rule{
		Code: "PRR004", Severity: rules.Error, Citation: parameters,
		Title: "A value in the property registry is not allowed",
		Explanation: "The values of description and constraints are strings, and that of required is true or false. " +
			"The values of propertyRegistry and properties are objects whose keys are property names. A type is " +
			"string, number, boolean or object. The published revision adds the type array, whose items are strings, " +
			"numbers or booleans.",
		Remedy: "Correct the value. If you copied the example in the draft, change its array under properties into " +
			"an object.",
	}
)

var (
	draftSchema     = jsondoc.EmbeddedSchema("property-registry-draft.schema.json")
	publishedSchema = jsondoc.EmbeddedSchema("property-registry-published.schema.json")
)

// checkShape reports the mistakes that dans.Normalize corrects, and then validates the corrected config.
func checkShape(e *ocfl.Extension, r *check.Reporter) {
	if !e.Config.Value().Is(jsondoc.Object) {
		return
	}
	normalized := dans.Normalize(e.Config.Value())
	reportExampleMistakes(&e.Config, normalized, r)
	schema := draftSchema
	if dans.RegistriesOf(e).Revision == dans.Published {
		schema = publishedSchema
	}
	for _, v := range schema().Validate(normalized.Config) {
		if shared.AboutExtensionName(v) {
			continue
		}
		fault := shared.Violation(r, ruleFor(v), &e.Config, v).Hint("%s", hintFor(v, dans.RegistriesOf(e).Revision))
		if v.Kind == jsondoc.UnknownKey && v.Path[len(v.Path)-1] == "constraint" && v.Nearest != "" {
			fault.Hint(shared.FixCanDoThis)
		}
		if dans.RegistriesOf(e).Properties == nil && len(v.Path) == 1 {
			fault.Hint("until this is corrected, the properties of objects cannot be checked").
				Blocks(shared.NeedPropertyRegistry...)
		} else if makesEntryUnusable(v) {
			fault.Blocks(needEntry...)
		}
	}
}

// needEntry are the rules that cannot be checked for a property whose entry is broken.
var needEntry = []string{"OVP011", "OVP012"}

// makesEntryUnusable reports whether a fault makes it unclear which values an entry allows.
func makesEntryUnusable(v jsondoc.Violation) bool {
	key := v.Path[len(v.Path)-1]
	if isPublishedAddition(key, v) { // read as it was meant
		return false
	}
	if v.Kind == jsondoc.UnknownKey {
		key = v.Nearest
	}
	isWholeEntry := len(v.Path)%2 == 0 && v.Kind == jsondoc.WrongType
	limitsValues := slices.Contains([]string{"type", "itemType", "properties", "required"}, key)
	return isWholeEntry || len(v.Path) > 1 && limitsValues
}

func reportExampleMistakes(file *ocfl.Document, normalized dans.Normalized, r *check.Reporter) {
	for _, entry := range normalized.Beside {
		r.Report(prr002, file.At(entry.Offset), check.Key{jsondoc.Quote(entry.Key), dans.RegistryKey},
			"the entry %s is at the top level, not in %q", jsondoc.Quote(entry.Key), dans.RegistryKey).
			Hint("move it into %q", dans.RegistryKey).Hint(shared.FixCanDoThis)
	}
	for _, list := range normalized.Listed {
		fault := r.Report(prr004, file.At(list.Array.Offset), check.Key{list.Name},
			"%s is an array, not an object", list.Name)
		if len(list.Array.Items) == 0 {
			fault.Hint("write {} for no entries")
		} else {
			first := list.Array.Items[0].Get("name").Describe()
			fault.Hint(`make each entry's "name" its key: {%s: {"description": …}}`, first).Hint(shared.FixCanDoThis)
		}
	}
}

func ruleFor(v jsondoc.Violation) *rules.Rule {
	switch v.Kind {
	case jsondoc.UnknownKey:
		return prr002
	case jsondoc.MissingKey:
		return prr003
	default:
		return prr004
	}
}

func hintFor(v jsondoc.Violation, revision dans.Revision) string {
	key := v.Path[len(v.Path)-1]
	inEntry := len(v.Path) > 1
	switch {
	case revision == dans.Draft && inEntry && isPublishedAddition(key, v):
		return "only the published revision allows this; if the store follows that revision, " +
			"use --dans-revision published, or put its " + dans.PropertyRegistryDocument + " in the storage root"
	case v.Kind == jsondoc.ValueNotAllowed && v.Nearest == "":
		return typeHints[v.Value.Text]
	case v.Kind == jsondoc.MissingKey && key == "properties":
		return `an entry of type "object" declares its members there`
	default:
		return v.Hint
	}
}

func isPublishedAddition(key string, v jsondoc.Violation) bool {
	return v.Kind == jsondoc.UnknownKey && slices.Contains([]string{"itemType", "default"}, key) ||
		v.Kind == jsondoc.ValueNotAllowed && v.Value.Text == "array"
}

// typeHints are for the types that people bring from other schema languages.
var typeHints = map[string]string{
	"integer":  `use "number", and say in "constraints" that it is a whole number`,
	"int":      `use "number", and say in "constraints" that it is a whole number`,
	"float":    `use "number"`,
	"bool":     `use "boolean"`,
	"date":     `use "string", and give the form of the date in "constraints"`,
	"datetime": `use "string", and give the form of the date in "constraints"`,
}
