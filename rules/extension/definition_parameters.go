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
	Title: "A definition's parameter lacks a name, a description or a JSON type",
	Explanation: "Each parameter has a Name, a Description and a Type, so that all clients write it in the same way. " +
		"The type is string, number, boolean, array or object, in any letter case. Parameters are read from lists, " +
		"from headings with fields beneath them, and from tables.",
	Remedy: `Write each parameter as a list item "Name: ...", with the items "Description: ..." and "Type: ..." ` +
		`beneath it. Put details such as "an integer" under Constraints.`,
}

var parameterTypes = []string{"string", "number", "boolean", "array", "object"}

const parameterForm = `write each parameter as "* **Name:** width", with its other fields indented beneath that`

func checkDefinedParameters(d *ocfl.Definition, r *check.Reporter) {
	if section := d.UnreadSection; section != nil {
		r.Report(ext008, d.At(section.Offset), check.Key{},
			"no parameter could be read in the section %q", section.Value).
			Hint(parameterForm).Hint(`if there are none, write "This extension has no parameters."`)
	}
	for _, parameter := range d.Parameters {
		checkParameterName(d, parameter, r)
		checkParameterFields(d, parameter, r)
	}
}

func checkParameterName(d *ocfl.Definition, parameter definition.Parameter, r *check.Reporter) {
	at := d.At(parameter.Name.ValueOffset)
	switch name := parameter.Name; {
	case name.Value == "":
		description, _ := parameter.Fields.Get(definition.Description)
		r.Report(ext008, at, check.Key{definition.Name, description.Value}, "a parameter has no Name").
			Hint(parameterForm)
	case name.Label != definition.Name:
		r.Report(ext008, at, check.Key{jsondoc.Quote(name.Value), definition.Name},
			"the parameter %s has no field Name", jsondoc.Quote(name.Value)).
			Hint(`write "* **Name:** %s"`, name.Value)
	}
}

func checkParameterFields(d *ocfl.Definition, parameter definition.Parameter, r *check.Reporter) {
	name := jsondoc.Quote(parameter.Name.Value)
	subject := "the parameter " + name
	if parameter.Name.Value == "" {
		subject = "the parameter with no name"
	}
	for _, label := range []string{definition.Description, definition.Type} {
		if field, _ := parameter.Fields.Get(label); field.Value == "" {
			at := d.At(parameter.Name.ValueOffset)
			fault := r.Report(ext008, at, check.Key{name, label}, "%s has no %s", subject, label)
			hintLookalike(fault, parameter.Fields, label)
		}
	}
	field, _ := parameter.Fields.Get(definition.Type)
	kind, quoted := strings.ToLower(field.Value), jsondoc.Quote(field.Value)
	if kind == "" || slices.Contains(parameterTypes, kind) {
		return
	}
	fault := r.Report(ext008, d.At(field.ValueOffset), check.Key{name, quoted},
		"%s has the type %s, not string, number, boolean, array or object", subject, quoted)
	if meant := jsondoc.TypeMeant(kind); meant != "" {
		fault.Hint("write %q", meant)
	} else {
		shared.Suggest(fault, kind, parameterTypes)
	}
}
