package extension

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/definition"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var ext008 = &rules.Rule{
	Code: "EXT008", Severity: rules.Error, Citation: conventions("Parameters", "parameters"),
	Title: "A definition's parameter lacks a description or a JSON type",
	Explanation: "Each parameter has a Description and a Type, so that all clients write it alike. The type is string, " +
		"number, boolean, array or object, in any letter case.",
	Remedy: `Add the field beneath the parameter's Name. Put finer points, such as "an integer", under Constraints.`,
}

var parameterTypes = []string{"string", "number", "boolean", "array", "object"}

// typesMeant translates the types of programming languages.
var typesMeant = map[string]string{
	"bool": "boolean", "int": "number", "integer": "number", "float": "number", "str": "string", "text": "string",
	"enum": "string", "list": "array", "map": "object", "dict": "object",
}

func checkDefinedParameters(d *ocfl.Definition, r *check.Reporter) {
	for _, parameter := range d.Parameters {
		name := jsondoc.Quote(parameter.Name.Value)
		for _, label := range []string{definition.Description, definition.Type} {
			if field, _ := parameter.Fields.Get(label); field.Value == "" {
				fault := r.Report(ext008, d.At(parameter.Name.ValueOffset), check.Key{name, label}, "the parameter %s has no %s", name, label)
				hintLookalike(fault, parameter.Fields, label)
			}
		}
		field, _ := parameter.Fields.Get(definition.Type)
		kind := strings.ToLower(field.Value)
		if kind == "" || slices.Contains(parameterTypes, kind) {
			continue
		}
		fault := r.Report(ext008, d.At(field.ValueOffset), check.Key{name, jsondoc.Quote(field.Value)}, "the parameter %s has the type %s, not string, number, boolean, array or object",
			name, jsondoc.Quote(field.Value))
		if meant := typesMeant[kind]; meant != "" {
			fault.Hint("write %q", meant)
		} else {
			shared.Suggest(fault, kind, parameterTypes)
		}
	}
}
