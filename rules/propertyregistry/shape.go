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
		Explanation: "The top level has only extensionName and propertyRegistry. An entry has only description, type, " +
			"constraints, properties and required, and in the published revision also itemType and default. Clients " +
			"refuse or overlook any other key, so what it was meant to say has no effect.",
		Remedy: "Rename, move or remove the key. The draft's own example is wrong here: write constraints for its " +
			"constraint, and put its packagingFormat inside propertyRegistry.",
	}
	prr003 = &rules.Rule{
		Code: "PRR003", Severity: rules.Error, Citation: parameters,
		Title: "The property registry lacks a required key",
		Explanation: "Each entry has a description and a type, and one of type object also has properties. The published " +
			"revision requires propertyRegistry itself, even if that is empty.",
		Remedy: "Add the key. Until an entry has a type, any value passes for its property.",
	}
	prr004 = &rules.Rule{
		Code: "PRR004", Severity: rules.Error, Citation: parameters,
		Title: "A value in the property registry is not allowed",
		Explanation: "description and constraints are strings, and required is true or false. propertyRegistry and " +
			"properties are objects whose keys are the names of properties. A type is string, number, boolean or " +
			"object; the published revision adds array, with items of one of the first three.",
		Remedy: "Mend the value. The draft's own example is wrong here: turn its array under properties into an object.",
	}
)

var (
	draftSchema     = jsondoc.EmbeddedSchema("property-registry-draft.schema.json")
	publishedSchema = jsondoc.EmbeddedSchema("property-registry-published.schema.json")
)

// checkShape reports the slips that dans.Normalize undoes, and then holds what was
// meant against the schema.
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
			fault.Hint("until then, the properties of objects are not held against the registry").Blocks(shared.NeedPropertyRegistry...)
		} else if makesEntryUnusable(v) {
			fault.Blocks(needEntry...)
		}
	}
}

// needEntry are the rules that cannot be checked for a property whose entry is broken.
var needEntry = []string{"OVP011", "OVP012"}

// makesEntryUnusable reports whether a fault leaves unknown what an entry asks of a value.
func makesEntryUnusable(v jsondoc.Violation) bool {
	key := v.Path[len(v.Path)-1]
	if isPublishedAddition(key, v) { // read as it was meant
		return false
	}
	if v.Kind == jsondoc.UnknownKey {
		key = v.Nearest
	}
	isWholeEntry := len(v.Path)%2 == 0 && v.Kind == jsondoc.WrongType
	return isWholeEntry || len(v.Path) > 1 && slices.Contains([]string{"type", "itemType", "properties", "required"}, key)
}

func reportExampleMistakes(file *ocfl.Document, normalized dans.Normalized, r *check.Reporter) {
	for _, entry := range normalized.Beside {
		r.Report(prr002, file.At(entry.Offset), check.Key{jsondoc.Quote(entry.Key), dans.RegistryKey}, "the entry %s stands beside %q, not in it", jsondoc.Quote(entry.Key), dans.RegistryKey).
			Hint("move it into %q", dans.RegistryKey).Hint(shared.FixCanDoThis)
	}
	for _, list := range normalized.Listed {
		fault := r.Report(prr004, file.At(list.Array.Offset), check.Key{list.Name}, "%s is an array, not an object", list.Name)
		if len(list.Array.Items) == 0 {
			fault.Hint("write {} for no entries")
		} else {
			fault.Hint(`make each entry's "name" its key: {%s: {"description": …}}`, list.Array.Items[0].Get("name").Describe()).Hint(shared.FixCanDoThis)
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
		return "only the published revision has that: if the store follows it, use --dans-revision published, or put that " +
			"revision's " + dans.PropertyRegistryDocument + " in the storage root"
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
	"integer":  `use "number", and say in "constraints" that it is whole`,
	"int":      `use "number", and say in "constraints" that it is whole`,
	"float":    `use "number"`,
	"bool":     `use "boolean"`,
	"date":     `use "string", and give the form of the date in "constraints"`,
	"datetime": `use "string", and give the form of the date in "constraints"`,
}
